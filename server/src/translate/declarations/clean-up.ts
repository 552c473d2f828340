import { isObject } from "../../analysis/kinds.js";
import type { Scope, Variable } from "../../semantics/model/index.js";
import { NULL } from "../../tree/build/expressions.js";
import type { Context } from "../emit/context.js";
import { slotOf } from "../expressions/places.js";
import { ownsStorage, variablesOf } from "../plan/facts.js";
import { reference } from "../plan/holders.js";
import { keepsHistory, writeExit, writeSiteAt } from "../emit/tracing.js";
import { isDeclared } from "./specification.js";

/** The garbage collector frees storage; only a final procedure, the profiler or the kernels' memory can tell when. */
function isReleaseSeen({ plan }: Context, variable: Variable): boolean {
  const { type, allocatable, pointer, rank } = variable;
  if (pointer || variable.crayPointer) return false;
  if (plan.isFinalizable(type) || plan.isResident(variable)) return true;
  // A pointer to it dangles from then on.
  if (variable.target && allocatable && keepsHistory(plan)) return true;
  return ownsStorage(type)
    ? plan.options.trace || plan.hasResidents
    : Boolean(allocatable && (plan.options.trace || (plan.hasResidents && rank > 0)));
}

/** The variables that each run of a procedure or a block declares for itself. */
export function localsOf(ctx: Context, scope: Scope): Variable[] {
  return variablesOf(scope).filter(
    (variable) =>
      variable.role !== "dummy" &&
      !ctx.plan.isHoisted(variable) &&
      !ctx.bound.has(variable) &&
      isDeclared(ctx, variable),
  );
}

/** Releases the local variables of a procedure or a block that ends. */
export function writeCleanUp(ctx: Context, scope: Scope): void {
  if (scope.kind === "program") return;
  const locals = variablesOf(scope).filter(
    (variable) =>
      variable.role === "local" &&
      !variable.saved &&
      !ctx.plan.isHoisted(variable) &&
      isReleaseSeen(ctx, variable) &&
      isDeclared(ctx, variable),
  );
  if (locals.length > 0) writeSiteAt(ctx, scope.footer);
  // gfortran keeps a scope's names in a sorted tree, and finalises from the last to the first.
  for (const variable of locals.sort((a, b) => (a.key < b.key ? 1 : -1))) {
    const slot = slotOf(ctx, reference(variable));
    if (variable.rank !== 0 || !variable.allocatable) ctx.statement(ctx.call("release", slot.value()));
    else ctx.statement(isObject(variable.type) ? ctx.call("releaseScalar", slot.value()) : slot.store(NULL));
  }
  if (scope.kind === "block") writeExit(ctx, scope);
}
