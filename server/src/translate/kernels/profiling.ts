// Tells the profiler of the allocations inside a kernel, with the calls that were compiled away.
import type { Variable } from "../../semantics/model/index.js";
import { binary, construct, method, named, parameter, quote } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { namedType } from "../../tree/build/types.js";
import type { Expression, Name } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { writeSiteAt } from "../emit/tracing.js";
import type { Compilation } from "./compilation.js";
import { type Reporter, unsuited } from "./entities.js";
import { int, type Node } from "../../optimise/wasm/nodes.js";

/** Gives what writes some statements as if the procedures that are being compiled had been called. */
export function atCalls(k: Compilation): (ctx: Context, body: () => void) => void {
  const { trace } = k.ctx.plan.options;
  // The depth of the calls is not known.
  if (trace && k.recursions.length > 0) unsuited();
  const calls = k.activations.map(({ scope, span }) => ({ scope, span })).slice(trace ? 0 : -1);
  return (ctx, body) => {
    const tell = (what: string): void => ctx.statement(method(ctx.runtime("trace"), what));
    calls.forEach(({ scope, span }, depth) => {
      if (depth > 0) tell("enter");
      ctx.within({ scope }, () => writeSiteAt(ctx, span));
    });
    body();
    calls.slice(1).forEach(() => tell("leave"));
  };
}

export function reporterFor(k: Compilation, { name }: Variable): Reporter | undefined {
  if (!k.ctx.plan.options.trace) return undefined;
  let block: Name | undefined;
  const report = (event: "open" | "close", bytes: Node): void => {
    const traced = atCalls(k);
    const spell = (ctx: Context): Expression => {
      if (!block) {
        block = named(ctx.file.names.reserve(`${name}_block`));
        ctx.statement(declaration("const", block, construct(ctx.runtime("ReportedBlock"), quote(name))));
      }
      const size = named("_bytes");
      const told = method(block, event, event === "open" ? binary(size, ">>>", 0) : undefined);
      return ctx.arrow([parameter(size, namedType("number"))], () => traced(ctx, () => ctx.statement(told)));
    };
    const callee = k.imports.push({ parameters: ["i32"], result: "i32", spell }) - 1;
    k.builder.keep({ kind: "call", type: "i32", callee, args: [bytes] });
  };
  return { allocated: (bytes) => report("open", bytes), released: () => report("close", int(0)) };
}
