// Statements that leave the loop or end the program are run by JavaScript, after the compiled code has handed back.
import type { Binding } from "../../tree/bindings.js";
import type { Statement } from "../../tree/nodes.js";
import { someNode, walk } from "../../tree/walk.js";
import type { Compilation, Supplied } from "./compilation.js";
import { variableIn } from "./frames.js";
import { describe, unsuited, type Value } from "./values.js";

const ENDINGS = ["stop", "errorStop", "exitProgram"];

/** Whether these statements always end in `throw` or `stop`, and never jump anywhere else. */
export function endsProgram(k: Compilation, statements: readonly Statement[]): boolean {
  const last = statements.findLast(({ kind }) => kind !== "empty");
  const callee = last?.kind === "expression" && last.expression.kind === "call" ? last.expression.callee : undefined;
  const meaning = callee?.kind === "name" ? k.world.program.meaningOf(k.frame.unit, callee) : undefined;
  if (last?.kind !== "throw" && !(meaning?.kind === "runtime" && ENDINGS.includes(meaning.name))) return false;
  return !statements.some((statement) =>
    someNode(statement, ({ kind }) => kind === "return" || kind === "break" || kind === "continue"),
  );
}

/** What each name in the statements refers to, without those that they declare themselves. */
function namesUsedBy(k: Compilation, statements: readonly Statement[]): Map<Binding, Value | Supplied[1]> {
  const { unit } = k.frame;
  const used = new Map<Binding, Value | Supplied[1]>();
  const [start, end] = [statements[0].span?.start ?? 0, statements.at(-1)?.span?.end ?? 0];
  for (const statement of statements) {
    walk(statement, (node) => {
      if (
        node.kind === "foreign" ||
        node.kind === "function" ||
        node.kind === "class" ||
        (node.kind === "this" && k.frame.caller)
      )
        unsuited("it leaves the loop by a statement outside the optimiser's subset");
      const binding = node.kind === "name" ? unit.bindings.of(node) : undefined;
      if (!binding || node.kind !== "name") return;
      const own = variableIn(k.frame, binding)?.get();
      const isVisible = unit === k.unit && unit.bindings.visibleAt(k.anchor, binding.name) === binding;
      const isDeclaredHere =
        binding.uses.every(({ span }) => span && span.start >= start && span.end <= end) && !binding.isTopLevel;
      if (own) used.set(binding, own);
      else if (binding.isTopLevel && !isVisible) used.set(binding, k.world.program.meaningOf(unit, node));
      else if (!isVisible && !isDeclaredHere) unsuited(`'${binding.name}' is hidden by another of that name`);
    });
  }
  return used;
}

export function escape(k: Compilation, statements: Statement[]): void {
  const { replay, unit } = k.frame;
  if (unit.isRuntime) {
    if (!replay) return unsuited(`it calls '${k.frame.name}', which can throw`);
    const { name, args } = replay;
    return k.leave((record) => {
      // A function that is given a value which may be absent, such as `defined`, throws because it is.
      const recorded = args.map((arg) =>
        "absence" in arg && arg.absence ? { absence: record(arg.absence) } : record(arg),
      );
      return { kind: "call", name, args: recorded, sites: k.sites };
    });
  }
  const used = namesUsedBy(k, statements);
  k.at(statements[statements.length - 1]);
  k.leave((record) => {
    const supplied = [...used].map(([{ name }, value]): Supplied => {
      if ("recorded" in value || value.kind === "declared" || value.kind === "runtime") return [name, value];
      if (value.kind === "global" || value.kind === "unknown")
        return unsuited(`it leaves the loop with '${name}', which comes from another package`);
      const known = value as Value;
      const isPlain =
        known.kind === "constant" || ((known.kind === "number" || known.kind === "boolean") && !known.absence);
      return isPlain
        ? [name, { recorded: record(known), isBoolean: known.kind === "boolean" }]
        : unsuited(`it leaves the loop with '${name}', ${describe(known)}`);
    });
    return { kind: "statements", statements, supplied, sites: k.sites };
  });
}
