// Assignment, pointer assignment and `nullify`.
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Assignment, Expr, Nullify, PointerAssignment } from "../../../semantics/model/index.js";
import { allComponents } from "../../../semantics/types.js";
import { invoke } from "./invoke.js";
import { checkConformance, extentsDiffer } from "../checks/bounds.js";
import { arrayOf, forgetUnset, setUnset, unsetOf } from "../checks/growth.js";
import { checkLeaks, referencesOf, release } from "../checks/lifetimes.js";
import { noteStatOverwritten } from "../checks/stat.js";
import { everyUnknown } from "../domain/facts.js";
import { type Quantity, sameNumber, unknownNumber } from "../domain/quantities.js";
import { forget, forgetParts, targetOf, write } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import { type Bound, type Case, Cell, extentOf, isLive, sameBounds, UNKNOWN, type Value } from "../domain/values.js";
import type { Leak } from "../faults.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";
import { changedPlace } from "./allocation.js";
import { copyParts, snapshotOf } from "./copying.js";
import {
  boundsFrom,
  containerOf,
  currentBounds,
  hasStatus,
  isPointer,
  placeOf,
  storageOf,
} from "../queries/designators.js";
import {
  define,
  evaluate,
  evaluateAll,
  evaluateCopied,
  isDesignator,
  keepPointerTo,
  locate,
  markRead,
  reach,
} from "./evaluate.js";
import { factOf, followedPlace, numberOf } from "../queries/numbers.js";
import { inheritedBounds } from "../queries/shapes.js";

const someExtent = (): Quantity => unknownNumber({ isExtent: true });

function scalarValueOf(run: Run, expr: Expr): Value {
  if (expr.type.category === "logical") {
    const fact = factOf(run, expr);
    return everyUnknown(fact, ({ once }) => !once) ? { kind: "truth", fact } : UNKNOWN;
  }
  const number = numberOf(run, expr);
  return number.terms.some(({ unknown }) => unknown.once) ? UNKNOWN : { kind: "number", number };
}

/** An allocatable keeps its storage and its bounds where the value has the same shape, and otherwise gets new ones. */
function reallocateFor(run: Run, place: Place, value: Expr): void {
  const { state, site } = run;
  const cases = state.casesOf(place);
  const wanted = value.rank === place.entity!.rank ? inheritedBounds(run, value, someExtent) : undefined;
  const old = currentBounds(run, place).bounds;
  const pairs = wanted?.map((bound, i) => [extentOf(bound), extentOf(old[i])]) ?? [];
  const isAllocated = cases.length > 0 && cases.every((own) => isLive(own.value));
  const isSame = value.rank === 0 || (wanted && pairs.every(([a, b]) => a && b && sameNumber(a, b)));
  if (isAllocated && isSame) return;
  const differs = pairs.some(([a, b]) => a && b && extentsDiffer(run, a, b));
  if (differs) release(run, place);
  const isNew = differs || cases.every((own) => isLive(own.value) === false);
  const bounds = wanted?.map((bound, i): Bound => {
    const keepsLower = isNew || sameNumber(bound.lower, old[i].lower);
    return keepsLower ? bound : boundsFrom(isSame ? old[i].lower : unknownNumber(), extentOf(bound));
  });
  const [first] = cases;
  const explicit = first?.value.kind === "allocated" && isAllocated ? first.value.explicit : undefined;
  write(state, place, Cell.of({ kind: "allocated", bounds, site, explicit }));
}

/** A constructor allocates each allocatable component that it gives a value, and leaves out the rest. */
function noteComponents(run: Run, target: Expr, { symbol, values }: Expr & { kind: "structure" }): void {
  const storage = storageOf(run, target);
  if (!storage || run.masked || values.some(({ component }) => component.isParent)) return;
  const { site } = run;
  for (const component of allComponents(symbol).filter(({ allocatable }) => allocatable)) {
    const given = values.find((each) => each.component === component)?.value;
    const isLeftOut = !given || (given.kind === "intrinsic" && given.name === "null");
    if (!isLeftOut && (hasStatus(given) || given.type.category === "unknown")) continue;
    const status: Value = isLeftOut ? { kind: "unallocated", cause: "left-out", site } : { kind: "allocated", site };
    write(run.state, storage.component(component), Cell.of(status));
  }
}

export function assign(run: Run, statement: Assignment): void {
  const { target, value } = statement;
  const isAllocatable = hasStatus(target) && !isPointer(target);
  const isVague = value.type.category === "unknown";
  const reallocates = isAllocatable && !run.masked && (target.rank === 0 || value.rank > 0 || isVague);
  const isFollowedCopy = target.type.category === "derived" && value.rank === target.rank && !run.masked;
  const source = isFollowedCopy && storageOf(run, target) ? storageOf(run, value) : undefined;
  // Moving elements from one allocatable to another is a step of a resize, and not yet a use of them.
  if (
    value.rank > 0 &&
    hasStatus(arrayOf(value)) &&
    hasStatus(arrayOf(target)) &&
    !source &&
    value.type.category !== "derived"
  )
    reach(run, value);
  else if (source) evaluate(run, value);
  else evaluateCopied(run, value);
  if (value.rank > 0) markRead(run, value);
  if (reallocates) locate(run, target);
  else reach(run, target);
  if (!reallocates && value.rank > 0) checkConformance(run, [target, value], statement);
  if (run.mask) checkConformance(run, [run.mask, target]);

  const parts = source && snapshotOf(run, source);
  const unset = value.rank > 0 && wholeEntityOf(value)?.allocatable ? unsetOf(run, placeOf(run, value)) : undefined;
  const place = reallocates ? changedPlace(run, target) : undefined;
  if (place && isVague) forget(run.state, place);
  else if (place) reallocateFor(run, place, value);
  const storage = parts && storageOf(run, target);
  if (storage) {
    noteStatOverwritten(run, target);
    return copyParts(run, parts, storage);
  }
  define(run, target, followedPlace(run, target) && scalarValueOf(run, value), value);
  if (value.kind === "structure" && isFollowedCopy) noteComponents(run, target, value);
  if (
    place &&
    unset?.gap &&
    sameBounds(currentBounds(run, place).bounds, currentBounds(run, placeOf(run, value)!).bounds)
  ) {
    setUnset(run, place, { ...unset, replaced: true });
  }
}

function aim(run: Run, pointer: Expr, cell: Cell, loss: Leak["loss"]): void {
  const place = changedPlace(run, pointer);
  if (!place) return;
  const lost = referencesOf(run.state, place);
  write(run.state, place, cell);
  for (const { value } of cell.cases) {
    if (value.kind === "associated" && value.target.home.local) watch(run.localTargets, value.target.home);
  }
  checkLeaks(run, lost, loss, new Map([[place, run.textOf(pointer)]]));
}

const nullified = ({ site }: Run): Cell => Cell.of({ kind: "unallocated", cause: "nullified", site });

export function nullify(run: Run, { pointers }: Nullify): void {
  for (const pointer of pointers) {
    locate(run, pointer);
    if (isPointer(pointer)) aim(run, pointer, nullified(run), "nullified");
  }
}

function copyOfPointer(run: Run, source: Place): Cell {
  const { state, site } = run;
  const cell = state.read(source);
  const { bounds } = currentBounds(run, source);
  const cases = state.possible(cell).map((own): Case => {
    if (own.value.kind === "associated")
      return { ...own, value: { ...own.value, site, call: undefined, tested: undefined } };
    const target = targetOf(state, source, cell, own.value);
    if (target) return { ...own, value: { kind: "associated", target, whole: true, unsure: true, bounds, site } };
    return own.value.kind === "unallocated" && own.value.tested
      ? { ...own, value: { ...own.value, tested: "unknown" } }
      : own;
  });
  return cases.length > 0 ? new Cell(cases) : Cell.of(UNKNOWN);
}

function pointerValue(run: Run, target: Expr): Cell {
  if (target.kind === "intrinsic" && target.name === "null") return nullified(run);
  if (target.kind === "call") return invoke(run, target) ?? Cell.of(UNKNOWN);
  if (!isDesignator(target)) {
    evaluate(run, target);
    return Cell.of(UNKNOWN);
  }
  markRead(run, target);
  if (isPointer(target)) locate(run, target);
  else reach(run, target);
  const source = isPointer(target) ? placeOf(run, target) : undefined;
  if (source) return copyOfPointer(run, source);
  const storage = storageOf(run, target);
  const container = storage ?? containerOf(run, target);
  if (!container) return Cell.of(UNKNOWN);
  forgetUnset(run, (array) => array.isWithin(container));
  const bounds = inheritedBounds(run, target, someExtent);
  return Cell.of({ kind: "associated", target: container, whole: storage !== undefined, bounds, site: run.site });
}

export function assignPointer(run: Run, { pointer, bounds, target }: PointerAssignment): void {
  evaluateAll(run, bounds?.flatMap(({ lower, upper }) => [lower, upper]) ?? []);
  locate(run, pointer);
  if (!isPointer(pointer) || !placeOf(run, pointer) || run.masked) {
    keepPointerTo(run, target);
    const container = isPointer(pointer)
      ? containerOf(run, pointer.kind === "component" ? pointer.base : pointer)
      : undefined;
    if (container) forgetParts(run.state, container);
    return;
  }
  const rebound = (own: Case): Case => {
    if (own.value.kind !== "associated") return own;
    const old = own.value.bounds;
    const given = bounds!.map(({ lower, upper }, i): Bound => {
      const first = numberOf(run, lower!);
      return upper
        ? { lower: first, upper: numberOf(run, upper) }
        : boundsFrom(first, (old?.[i] && extentOf(old[i])) ?? someExtent());
    });
    return { ...own, value: { ...own.value, whole: false, bounds: given.length === pointer.rank ? given : undefined } };
  };
  const cell = pointerValue(run, target);
  if (pointer.rank !== target.rank && !bounds && target.kind !== "intrinsic")
    return aim(run, pointer, Cell.of(UNKNOWN), "aimed");
  aim(run, pointer, bounds?.every(({ lower }) => lower) ? new Cell(cell.cases.map(rebound)) : cell, "aimed");
}
