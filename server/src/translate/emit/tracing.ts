// The calls that tell the runtime where the program is and what it holds. With `trace` the profiler gets all of them.
// With `history`, only those are written that let an error name the lines of an allocation and a release.
import { mentionsOf } from "../../analysis/accesses.js";
import { isModule, isObject } from "../../analysis/kinds.js";
import type { Scope, Statement, Variable } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import type { Span } from "../../source/source.js";
import { arrow, assignTo, list, member, method, named, parameter, quote, THIS } from "../../tree/build/expressions.js";
import { declaration, returning, statementOf } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "./context.js";
import { isDeferred, ownsStorage, routineOf, unitOf, variablesOf, wholeOf } from "../plan/facts.js";
import { typeFootprint } from "../plan/memory-layout.js";
import { fieldName } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";

function hasDeferredVariables({ usage }: Plan): boolean {
  const variables = [...usage.referenced, ...usage.types.flatMap(({ components }) => components)];
  return variables.some((symbol) => symbol.kind === "variable" && isDeferred(symbol));
}

/** Whether blocks know their lines. A program with no allocatable and no pointer has none, and pays nothing. */
export function keepsHistory(plan: Plan): boolean {
  const { trace, history } = plan.options;
  if (trace || !history) return Boolean(trace);
  return plan.memo.get(hasDeferredVariables);
}

function traceCall(ctx: Context, name: string, ...args: (Expression | undefined)[]): void {
  ctx.statement(method(ctx.runtime("trace"), name, ...args));
}

export function writeSiteAt(ctx: Context, span: Span): void {
  if (!keepsHistory(ctx.plan)) return;
  const { file, start } = ctx.scope.source.locate(span);
  const [routine, unit] = [routineOf(ctx.scope), unitOf(ctx.scope)];
  const name = named(ctx.file.names.reserve(`site${ctx.sites.length}`));
  const args = [
    quote(file.path),
    file.positionAt(start).line,
    quote(routine.name || "main"),
    quote(isModule(unit) ? unit.name : ""),
  ];
  ctx.sites.push(declaration("const", name, method(ctx.runtime("trace"), "site", ...args)));
  traceCall(ctx, "at", name);
}

const ALLOCATING_INTRINSIC = /^mem_profiler|allocate|^move_alloc$/;

function mayAllocate(statement: Statement): boolean {
  if (statement.kind === "allocate" || statement.kind === "deallocate") return true;
  if (mentionsOf(statement).invocations.length > 0) return true;
  if (statement.kind === "intrinsic-call") return ALLOCATING_INTRINSIC.test(statement.name);
  if (statement.kind !== "assignment") return false;
  const { target, value } = statement;
  return (
    ownsStorage(target.type) ||
    Boolean(wholeOf(target)?.allocatable) ||
    (value.kind === "intrinsic" && ALLOCATING_INTRINSIC.test(value.name))
  );
}

/** Before a statement that can allocate or release, or call something that can. */
export function writeSite(ctx: Context, statement: Statement, always = false): void {
  if (keepsHistory(ctx.plan) && (always || mayAllocate(statement)))
    writeSiteAt(ctx, "header" in statement ? statement.header : statement);
}

/** Whether allocated storage may be reached from a variable. */
function canHoldStorage(variable: Variable): boolean {
  const { role, type } = variable;
  if (variable.crayPointer) return false;
  return role !== "parameter" && type.category !== "procedure" && (isDeferred(variable) || isObject(type));
}

/** A function that gives the values of those variables that can hold storage. Only the profiler asks for them. */
function rootsOf(ctx: Context, variables: readonly Variable[]): Expression | undefined {
  const names = ctx.plan.options.trace ? variables.filter(canHoldStorage).map((each) => ctx.nameOf(each)) : [];
  return names.length === 0 ? undefined : arrow([], list(names));
}

/** For variables that last as long as the program. */
export function writeRoots(ctx: Context, variables: readonly Variable[]): void {
  const roots = rootsOf(ctx, variables);
  if (roots) traceCall(ctx, "roots", roots);
}

/** The same for the object that holds a common block. */
export function writeCommonRoot(ctx: Context, name: string): void {
  if (ctx.plan.options.trace) traceCall(ctx, "roots", arrow([], list([named(name)])));
}

const noScopes = (): Map<Scope, boolean> => new Map();

/** A procedure that neither allocates nor calls, and holds nothing, need not say that it runs. */
function needsFrame(ctx: Context, scope: Scope): boolean {
  if (!keepsHistory(ctx.plan)) return false;
  const framedScopes = ctx.plan.memo.get(noScopes);
  if (!framedScopes.has(scope)) {
    let needed = variablesOf(scope).some(
      (variable) => variable.role !== "dummy" && (canHoldStorage(variable) || ctx.plan.isResident(variable)),
    );
    walkStatements(scope.body, (statement) => void (needed ||= statement.kind === "block" || mayAllocate(statement)));
    framedScopes.set(scope, needed);
  }
  return framedScopes.get(scope) as boolean;
}

/** After the declarations of a procedure or a block construct, with the variables that those declare. */
export function writeEntry(ctx: Context, scope: Scope, locals: readonly Variable[]): void {
  if (scope.kind !== "block") {
    if (needsFrame(ctx, scope)) traceCall(ctx, "enter", rootsOf(ctx, locals));
  } else if (ctx.plan.options.trace) {
    traceCall(ctx, "open", rootsOf(ctx, locals) ?? arrow([], list([])));
  }
}

/** On each way out of it. */
export function writeExit(ctx: Context, scope: Scope): void {
  if (scope.kind !== "block") {
    if (needsFrame(ctx, scope)) traceCall(ctx, "leave");
  } else if (ctx.plan.options.trace) {
    traceCall(ctx, "close");
  }
}

/** A pointer, checked to have a target that still exists. */
export function livePointer(ctx: Context, code: Expression, name: string, rank: number): Expression {
  if (!ctx.plan.options.checks || !keepsHistory(ctx.plan)) return code;
  return method(ctx.runtime("trace"), rank === 0 ? "live" : "liveArray", code, quote(name));
}

/** The field through which the profiler sees a component: for an allocatable scalar of intrinsic type, another. */
export function observedField(ctx: Context, component: Variable): string {
  return `${ctx.plan.isObservedScalar(component) ? "_" : ""}${fieldName(component)}`;
}

/** Declares such a scalar as accessors of that field. */
export function writeObservedComponent(ctx: Context, component: Variable): void {
  const [name, field, { type }] = [fieldName(component), observedField(ctx, component), component];
  const unitBytes = type.category === "character" ? type.kind : typeFootprint(type).bytes;
  const observer = ctx.call("observedScalar", quote(component.name), unitBytes);
  const [held, value] = [member(member(THIS, field), "value"), named("value")];
  ctx.out.add({ kind: "field", name: field, modifiers: ["readonly"], value: observer });
  ctx.out.add({ kind: "get", name, parameters: [], body: [returning(held)] });
  ctx.out.add({ kind: "set", name, parameters: [parameter(value)], body: [statementOf(assignTo(held, value))] });
}
