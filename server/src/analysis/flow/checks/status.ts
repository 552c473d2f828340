// Whether an allocatable or a pointer has the status that a statement needs.
import type { Expr } from "../../../semantics/model/index.js";
import type { Need } from "../summary.js";
import type { Place } from "../domain/places.js";
import { everyUnknown } from "../domain/facts.js";
import { type Case, ENTRY, isLive, type StatusValue, type Value } from "../domain/values.js";
import type { Access, StatusFault } from "../faults.js";
import { MAX_GUARD_FACTS, MAX_NEEDS } from "../limits.js";
import type { Run } from "../run.js";
import { hasStatus, placeOf } from "../queries/designators.js";

function faultOf(access: Access, value: Value): StatusFault["kind"] | undefined {
  if (access === "allocate") return value.kind === "allocated" ? "double-allocate" : undefined;
  if (value.kind === "undefined") return "undefined-pointer";
  if (value.kind === "dangling") return "dangling-use";
  if (access === "inquire" || isLive(value) !== false) return undefined;
  return access === "use" ? "use-unallocated" : "deallocate-unallocated";
}

/** A branch in a loop that sets something up is often taken on the first pass, by a test that we cannot work out. */
function awaitsFirstPass({ unrolledLoops: [start] }: Run, { value, since, guard }: Case): boolean {
  const isInitial = value.kind === "undefined" || (value.kind === "unallocated" && value.cause !== "released");
  const isByArguments = guard.length > 0 && guard.every((fact) => everyUnknown(fact, ({ age }) => age === 0));
  return isInitial && since > (start ?? Infinity) && !isByArguments;
}

/** Leaves it to the callers, who may know the status. */
function remember(run: Run, place: Place, need: Need): void {
  const steps = run.state.path.since(0).filter(({ kind }) => kind === "test" || kind === "loop");
  const known = run.needs.get(place) ?? [];
  if (steps.length > MAX_GUARD_FACTS || place.inElement || run.needs.size >= MAX_NEEDS) return;
  if (known.some(({ access }) => access === need.access)) return;
  const conditions = steps.map(({ kind, fact }) => ({ fact, isLoop: kind === "loop" }));
  run.needs.set(place, [...known, { ...need, conditions: [...need.conditions, ...conditions] }]);
}

/** The need is that of the current statement, or of one in a procedure that it calls. */
export function checkNeed(run: Run, place: Place, need: Need): void {
  const { state } = run;
  const { access, site, object } = need;
  const cases = state.casesOf(place);
  if (cases.length === 1 && cases[0].value === ENTRY) return remember(run, place, need);
  const isFaulty = (value: Value): boolean => faultOf(access, value) !== undefined;
  const found = state.witness(cases, isFaulty);
  const certain = cases.every(({ value }) => isFaulty(value));
  if (!found || (!certain && (need.onlyIfCertain || awaitsFirstPass(run, found)))) return;
  const value = found.value as StatusValue;
  const call = site === run.site ? undefined : run.site;
  const fault = { kind: faultOf(access, value)!, site, access, object, entity: place.entity!, value, certain, call };
  run.report(fault, found.guard, value);
}

export function checkStatus(run: Run, object: Expr, access: Access, onlyIfCertain = false): void {
  const place = hasStatus(object) ? placeOf(run, object) : undefined;
  if (place) checkNeed(run, place, { access, object, site: run.site, conditions: [], onlyIfCertain });
}
