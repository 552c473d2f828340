// Allocating, releasing and moving storage.
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Allocate, Allocation, Deallocate, Expr } from "../../../semantics/model/index.js";
import { checkConformance } from "../checks/bounds.js";
import { setUnset, unsetOf } from "../checks/growth.js";
import {
  checkLeaks,
  redirect,
  type Reference,
  referencesOf,
  referencesWithin,
  release,
  releaseTargetOf,
} from "../checks/lifetimes.js";
import { checkOrder } from "../checks/scope-end.js";
import { noteStatSet } from "../checks/stat.js";
import { checkStatus } from "../checks/status.js";
import { type Fact, isZero, not } from "../domain/facts.js";

import { anyNumber, ONE, tick, unknownNumber } from "../domain/quantities.js";
import { captureTargets, forget, forgetParts, resetParts, write } from "../domain/memory.js";
import { mayBeFinalised, Place } from "../domain/places.js";
import { type Bound, Cell, isLive, NEW, NOTHING, type Unallocated, UNKNOWN, type Value } from "../domain/values.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";
import { copiedCell, copyParts, counterpart, snapshotOf } from "./copying.js";
import { containerOf, hasStatus, placeOf, storageOf } from "../queries/designators.js";
import { define, evaluate, evaluateAll, evaluateCopied, locate, mayChange, reach } from "./evaluate.js";
import { numberOf } from "../queries/numbers.js";
import { inheritedBounds } from "../queries/shapes.js";

/** The place of an allocatable or a pointer that a statement changes. One that has none is forgotten. */
export function changedPlace(run: Run, object: Expr): Place | undefined {
  const place = hasStatus(object) ? placeOf(run, object) : undefined;
  if (place) return place;
  mayChange(run, object);
  const container = containerOf(run, object);
  if (container) forgetParts(run.state, container);
  return undefined;
}

/** The cell after an allocation that may fail. */
function outcome(succeeds: Fact, value: Value, failure: Value): Cell {
  const since = tick();
  return new Cell([
    { value, guard: [succeeds], since, vague: false },
    { value: failure, guard: [not(succeeds)], since, vague: true },
  ]);
}

/** Sets a `stat=` variable, and returns the fact that it is 0. */
export function setStat(run: Run, stat: Expr | undefined): Fact | undefined {
  if (!stat) return undefined;
  const number = unknownNumber({ isStat: true });
  reach(run, stat);
  define(run, stat, { kind: "number", number });
  return isZero(number);
}

function requestedBounds(run: Run, { object, bounds }: Allocation, model: Expr | undefined): Bound[] | undefined {
  if (bounds.length === 0) return model?.rank === object.rank ? inheritedBounds(run, model, anyNumber) : undefined;
  if (bounds.length !== object.rank) return undefined;
  return bounds.map(({ lower, upper }) => ({
    lower: lower ? numberOf(run, lower) : ONE,
    upper: upper ? numberOf(run, upper) : anyNumber(),
  }));
}

/** A local allocatable that is no part of another, which would take it along. */
const isOwnAllocation = (place: Place): boolean => {
  const isPlain = (parent: Place | undefined): boolean =>
    !parent || (!parent.entity?.allocatable && !mayBeFinalised(parent.entity!.type) && isPlain(parent.parent));
  return (
    (place.home.local || place.home.entity?.scope.kind === "program") &&
    !place.home.global &&
    !place.inElement &&
    isPlain(place.parent)
  );
};

function allocateOne(
  run: Run,
  statement: Allocate,
  object: Expr,
  bounds: Bound[] | undefined,
  succeeds: Fact | undefined,
  time: number,
): void {
  const { state, site } = run;
  const place = changedPlace(run, object);
  if (!place) return;
  const before = state.casesOf(place);
  const isPointer = place.entity!.pointer;
  if (succeeds && !isPointer && before.length > 0 && before.every(({ value }) => isLive(value))) return;
  const lost = isPointer ? referencesOf(state, place) : [];
  const source = statement.source?.rank === object.rank ? storageOf(run, statement.source) : undefined;
  const copied = source && object.type.category === "derived" ? snapshotOf(run, source) : undefined;
  const storage = isPointer ? run.newObject() : place;
  const explicit = isOwnAllocation(place) ? { site, time } : undefined;
  const value: Value = isPointer
    ? { kind: "associated", target: storage, whole: true, bounds, site }
    : { kind: "allocated", bounds, site, explicit };
  const empty = statement.allocations.length === 1 && before.every((own) => isLive(own.value) === false);
  write(state, place, succeeds ? outcome(succeeds, value, { kind: "failed", empty, site }) : Cell.of(value));
  captureTargets(state, resetParts(state, storage, Cell.of(statement.source ? UNKNOWN : NEW)));
  if (copied) copyParts(run, copied, storage);
  if (explicit && !isPointer) watch(run.localAllocations, place);
  const hasDefault = object.type.category === "derived" || object.type.category === "unlimited";
  const replaced = before.some(({ value }) => value.kind === "unallocated" && value.site) || undefined;
  if (!statement.source && object.rank > 0 && !hasDefault)
    setUnset(run, storage, { kind: "unset", site, object, replaced });
  checkLeaks(run, lost, "allocated", new Map([[place, run.textOf(object)]]));
}

export function allocate(run: Run, statement: Allocate): void {
  const { allocations, typeSpec, source, mold, stat } = statement;
  const allocated = new Set(allocations.map(({ object }) => run.textOf(object).toLowerCase()));
  const sightings = run.sightings.length;
  if (source) evaluateCopied(run, source);
  if (mold && mold.rank > 0) reach(run, mold);
  if (typeSpec?.category === "character" && typeof typeSpec.length === "object") evaluate(run, typeSpec.length);
  for (const { lower, upper } of allocations.flatMap(({ bounds }) => bounds)) evaluateAll(run, [lower, upper]);
  // What depends on an object of the same statement is for `allocate-self-reference` to report.
  const found = run.sightings.splice(sightings);
  run.sightings.push(
    ...found.filter(
      ({ fault }) => !(fault.kind === "use-unallocated" && allocated.has(run.textOf(fault.object).toLowerCase())),
    ),
  );
  const requested = allocations.map((allocation) => requestedBounds(run, allocation, source ?? mold));
  const succeeds = setStat(run, stat);
  const time = tick();
  allocations.forEach(({ object, bounds }, index) => {
    locate(run, object);
    if (!stat && wholeEntityOf(object)?.allocatable) checkStatus(run, object, "allocate");
    allocateOne(run, statement, object, requested[index], succeeds, time);
    if (source && bounds.length > 0) checkConformance(run, [object, source]);
  });
  if (stat) noteStatSet(run, statement);
}

/** Ends the storage of an allocatable or a pointer's target, and returns the references that go with it. */
export function discard(run: Run, place: Place, cause: Unallocated["cause"], names?: Map<Place, string>): Reference[] {
  const { state, site } = run;
  const entity = place.entity!;
  const storages = entity.pointer ? releaseTargetOf(run, place) : [place];
  if (!entity.pointer) release(run, place);
  const isSure = storages.length === 1 && !mayBeFinalised(entity.type) && !storages[0].home.many;
  const lost = isSure ? referencesWithin(state, storages[0]) : [];
  for (const storage of storages) {
    if (names?.has(place)) names.set(storage, names.get(place)!);
    if (isSure) resetParts(state, storage, NOTHING);
    else forgetParts(state, storage);
  }
  write(state, place, Cell.of({ kind: "unallocated", cause, site }));
  return lost;
}

export function deallocate(run: Run, statement: Deallocate): void {
  const lost: Reference[] = [];
  const names = new Map<Place, string>();
  if (run.localAllocations.size > 1) checkOrder(run, statement);
  for (const object of statement.objects) {
    locate(run, object);
    checkStatus(run, object, statement.stat ? "inquire" : "deallocate");
    const place = changedPlace(run, object);
    if (place) lost.push(...discard(run, place, "released", names.set(place, run.textOf(object))));
  }
  checkLeaks(run, lost, "parent", names);
  setStat(run, statement.stat);
}

export function moveAllocation(run: Run, fromObject: Expr, toObject: Expr): void {
  const { state, site } = run;
  locate(run, fromObject);
  locate(run, toObject);
  const [from, to] = [changedPlace(run, fromObject), changedPlace(run, toObject)];
  if (!from || !to || from === to || to.isWithin(from)) {
    for (const place of [from, to]) if (place) forget(state, place);
    return;
  }
  const status = copiedCell(state, state.read(from));
  const unset = unsetOf(run, from);
  const parts = snapshotOf(run, from);
  if (from.isWithin(to)) redirect(state, to, () => UNKNOWN);
  else release(run, to);
  redirect(state, from, (target, value) =>
    value.kind === "associated" && !target.inElement ? { ...value, target: counterpart(target, from, to) } : UNKNOWN,
  );
  resetParts(state, from, NOTHING);
  write(state, from, Cell.of({ kind: "unallocated", cause: "moved", site }));
  write(state, to, status);
  copyParts(run, parts, to);
  setUnset(run, to, unset && { ...unset, replaced: unset.gap && true });
}
