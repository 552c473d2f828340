// The calls that tell the profiler where the program is and what it holds.
import { allComponents } from "../../semantics/index.js";
import type { Statement, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { list, method, quote } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { isDeferred, isModule, isObject, ownsStorage, routineOf, somePart, unitOf, wholeOf } from "../plan/facts.js";
import { effectsOf } from "../plan/writes.js";

export function traceCall(ctx: Context, name: string, ...args: string[]): void {
  if (ctx.plan.options.trace) ctx.statement(method(ctx.runtime("trace"), name, ...args));
}

export function writeSiteAt(ctx: Context, span: Span): void {
  if (!ctx.plan.options.trace) return;
  const { file, start } = ctx.scope.source.locate(span);
  const [routine, unit] = [routineOf(ctx.scope), unitOf(ctx.scope)];
  const name = ctx.file.names.reserve(`site${ctx.sites.length}`);
  const args = [
    quote(file.path),
    String(file.positionAt(start).line),
    quote(routine.name || "main"),
    quote(isModule(unit) ? unit.name : ""),
  ];
  ctx.sites.push(`const ${name} = ${method(ctx.runtime("trace"), "site", ...args)};`);
  traceCall(ctx, "at", name);
}

function mayAllocate(statement: Statement): boolean {
  if (["allocate", "deallocate", "intrinsic-call"].includes(statement.kind) || effectsOf(statement).calls.length > 0)
    return true;
  if (statement.kind !== "assignment") return false;
  const { target, value } = statement;
  return (
    ownsStorage(target.type) ||
    Boolean(wholeOf(target)?.allocatable) ||
    (value.kind === "intrinsic" && value.name.startsWith("mem_profiler")) ||
    (value.kind === "intrinsic" && value.name.endsWith("allocate_array"))
  );
}

/** Before a statement that can allocate or release, or call something that can. */
export function writeSite(ctx: Context, statement: Statement, always = false): void {
  if (ctx.plan.options.trace && (always || mayAllocate(statement)))
    writeSiteAt(ctx, "header" in statement ? statement.header : statement);
}

/** Whether allocated storage can be reached from a variable. */
export function canHoldStorage(variable: Variable): boolean {
  if (variable.role === "parameter" || variable.type.category === "procedure") return false;
  const { type } = variable;
  return (
    isDeferred(variable) ||
    (isObject(type) && (ownsStorage(type) || somePart(type, (symbol) => allComponents(symbol).some(isDeferred))))
  );
}

/** A function that gives the values of those variables that can hold storage. */
export function rootsOf(ctx: Context, variables: readonly Variable[]): string {
  const names = variables.filter(canHoldStorage).map((variable) => ctx.nameOf(variable));
  return names.length === 0 ? "undefined" : `() => ${list(names)}`;
}
