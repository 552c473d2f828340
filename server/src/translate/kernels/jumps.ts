// Leaving a construct, or the kernel itself.
import { constantOf } from "../../semantics/index.js";
import type { Statement, Stop } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import type { Compilation, Target } from "./compilation.js";
import { unsuited } from "./entities.js";
import { int } from "../../optimise/wasm/nodes.js";

export const NO_LABELS: ReadonlySet<number> = new Set();

export function within(k: Compilation, target: Target, body: () => void): void {
  k.activation.targets.push(target);
  body();
  k.activation.targets.pop();
}

/** Ends the kernel, and leaves a statement to the TypeScript around it. */
export function escape(k: Compilation, statement: Statement): void {
  const exit = int(k.escapes.push(statement));
  // Only a `stop` gets here from a recursion, so no variable is wanted afterwards.
  if (k.recursions.length > 0) return k.builder.emit({ kind: "return", value: exit });
  k.builder.set(k.exit, exit);
  k.builder.branch(k.end);
}

function isInCallee(k: Compilation): boolean {
  return k.activations.length > 1;
}

export function jump(k: Compilation, target: number, from: Statement, next = NO_LABELS): void {
  if (next.has(target)) return;
  for (const { breaks, continues, end, again } of k.activation.targets.toReversed()) {
    if (end && breaks?.has(target)) return k.builder.branch(end);
    if (again && continues?.has(target)) return k.builder.branch(again);
  }
  let leadsInward = false;
  walkStatements(
    { statements: [k.root] },
    (inner) => void (leadsInward ||= inner !== k.root && inner.label === target),
  );
  if (isInCallee(k) || leadsInward) unsuited();
  escape(k, { kind: "goto", target, start: from.start, end: from.end });
}

/** Its code must be a constant, since the TypeScript around the kernel may not see what the code names. */
export function compileStop(k: Compilation, statement: Stop): void {
  const { form, quiet, code } = statement;
  if (form === "pause" || quiet) unsuited();
  if (!code) return escape(k, statement);
  const value = constantOf(code);
  if (typeof value !== "string" && typeof value !== "bigint") return unsuited();
  escape(k, { ...statement, code: { ...code, kind: "literal", value } });
}
