// Tells the profiler of the allocations inside a kernel, with the calls that were compiled away.
import type { Scope, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { method, quote } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { writeSiteAt } from "../statements/tracing.js";
import type { Compilation } from "./compilation.js";
import { unsuited } from "./entities.js";
import { int, type Node } from "./wasm/nodes.js";

export interface Reporter {
  allocated(bytes: Node): void;
  released(): void;
}

export function reporterFor(k: Compilation, { name }: Variable): Reporter | undefined {
  if (!k.ctx.plan.options.trace) return undefined;
  // The depth of the calls is not known.
  if (k.recursion) unsuited();
  let block: string | undefined;
  const report = (event: "open" | "close", bytes: Node): void => {
    const calls: { scope: Scope; span: Span }[] = k.activations.map(({ scope, span }) => ({ scope, span }));
    const spell = (ctx: Context): string => {
      if (!block)
        ctx.statement(
          `const ${(block = ctx.file.names.reserve(`${name}_block`))} = new ${ctx.runtime("ReportedBlock")}(${quote(name)})`,
        );
      const trace = (what: string): void => ctx.statement(method(ctx.runtime("trace"), what));
      return ctx.arrow("_bytes: number", () => {
        calls.forEach(({ scope, span }, depth) => {
          if (depth > 0) trace("enter");
          ctx.within({ scope }, () => writeSiteAt(ctx, span));
        });
        ctx.statement(method(block as string, event, event === "open" ? "_bytes >>> 0" : "undefined"));
        calls.slice(1).forEach(() => trace("leave"));
        ctx.statement("return 0");
      });
    };
    const index = k.imports.push({ parameters: ["i32"], result: "i32", spell }) - 1;
    k.builder.keep({ kind: "call", type: "i32", callee: index, args: [bytes] });
  };
  return { allocated: (bytes) => report("open", bytes), released: () => report("close", int(0)) };
}
