// Forgetting what a loop may change.
import { baseVariableOf } from "../../../semantics/designators.js";
import type { Expr, Invocation, Variable } from "../../../semantics/model/index.js";
import { calleeOf } from "../queries/callee.js";
import { runUnseen } from "../transfer/invoke.js";
import { forgetUnset } from "../checks/growth.js";
import { forget, forgetParts } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import type { Run } from "../run.js";
import { containerOf, hasStatus, placeOf } from "../queries/designators.js";
import { forgetValue } from "../transfer/evaluate.js";
import type { Changes } from "./changes.js";

/** A designator may name another object on each pass, so it stands for the array or the selector that it lies in. */
function forgetDesignator(run: Run, expr: Expr, withStatus: boolean): void {
  const base = baseVariableOf(expr);
  let steady = expr;
  for (let part = expr; "base" in part; part = part.base) if (part.kind === "subscripted") steady = part.base;
  if (base?.selector && !run.aliases.has(base)) return forgetDesignator(run, base.selector, false);
  if (steady !== expr) {
    const container = withStatus || expr.type.category === "derived" ? containerOf(run, steady) : undefined;
    if (container) forgetParts(run.state, container);
    return;
  }
  forgetValue(run, expr);
  const place = withStatus && hasStatus(expr) ? placeOf(run, expr) : undefined;
  if (place) forget(run.state, place);
}

function forgetGlobalEffects(run: Run, call: Invocation): void {
  const summary = calleeOf(run, call);
  if (!summary) return runUnseen(run, call);
  run.places.exposed ||= summary.exposes && summary.procedure.origin === "internal";
  if (summary.clobbers || summary.effects.some(([{ home }]) => home.kind === "original")) run.clobber();
  const ownPlace = ({ entity, parent }: Place): Place =>
    parent ? ownPlace(parent).component(entity!) : run.places.of(entity!);
  for (const [place] of summary.effects) {
    if (!place.home.global || place.kind === "unset") continue;
    if (place.kind === "contents") forgetParts(run.state, ownPlace(place.parent!));
    else forget(run.state, ownPlace(place));
  }
}

/** Makes the current state hold at the start of every pass. */
export function forgetChanges(run: Run, changes: Changes, keepsUnset: boolean): void {
  for (const variable of changes.variables) if (variable.role !== "index") forget(run.state, run.places.of(variable));
  for (const value of changes.values) forgetDesignator(run, value, false);
  for (const object of changes.statuses) forgetDesignator(run, object, true);
  for (const call of changes.calls) forgetGlobalEffects(run, call);
  if (changes.isWild || changes.aims) run.clobber();
  forgetUnset(
    run,
    ({ entity }) =>
      (!keepsUnset && (!entity || changes.arrays.has(entity))) ||
      (changes.calls.length > 0 && !(entity && onlyReads(run, changes, entity))),
  );
}

function onlyReads(run: Run, changes: Changes, array: Variable): boolean {
  return !changes.arrays.has(array) && array.scope === run.scope && run.scope.procedures.length === 0;
}
