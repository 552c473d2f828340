// Storage that is released, and storage that is lost.
import { capture, type Holding, partsOf, targetOf, write } from "../domain/memory.js";
import { mayBeFinalised, type Place } from "../domain/places.js";
import type { State } from "../domain/state.js";
import { type Case, Cell, type Dangling, isOriginal, UNKNOWN, type Value } from "../domain/values.js";
import type { Leak } from "../faults.js";
import type { Run } from "../run.js";

/** Gives a new value to each case of a pointer that leads into some storage. */
export function redirect(state: State, storage: Place, change: (target: Place, value: Value) => Value): void {
  for (const pointer of [...(storage.home.referrers ?? [])]) {
    const cell = state.read(pointer);
    const cases = cell.cases.map((own) => {
      const target = targetOf(state, pointer, cell, own.value);
      return target?.isWithin(storage) ? { ...own, value: change(target, own.value) } : own;
    });
    if (cases.some((own, i) => own !== cell.cases[i])) write(state, pointer, new Cell(cases));
  }
}

/** Storage comes to an end, or with `surely` false it may. */
export function release(run: Run, storage: Place, surely = true, cause: Dangling["cause"] = "released"): void {
  const { state, site } = run;
  const certain = surely && !storage.home.many;
  redirect(state, storage, (_, value) =>
    certain ? { kind: "dangling", cause, site, aimed: value.kind === "associated" ? value.site : undefined } : UNKNOWN,
  );
  if (!certain && storage.kind !== "variable") capture(state, storage);
  const original = storage.kind === "original" ? storage : originalOf(state, storage);
  if (original) state.put(original, Cell.of(certain ? { kind: "unallocated", cause: "released", site } : UNKNOWN));
}

/** The caller may have pointers into the storage that it left in an allocatable. */
function originalOf(state: State, place: Place): Place | undefined {
  const cases = place.entity?.allocatable && !place.inElement ? state.casesOf(place) : [];
  return cases.length > 0 && cases.every(({ value }) => isOriginal(value)) ? place.note("original") : undefined;
}

export function releaseTargetOf(run: Run, pointer: Place): Place[] {
  const { state } = run;
  const cell = state.read(pointer);
  const targets = [
    ...new Set(state.possible(cell).flatMap(({ value }) => targetOf(state, pointer, cell, value) ?? [])),
  ];
  for (const target of targets) release(run, target, targets.length === 1);
  return targets;
}

const leadsTo = (object: Place) => (value: Value) => value.kind === "associated" && value.target.home === object;

export function isReachable(
  state: State,
  object: Place,
  dies: (variable: Place) => boolean,
  seen = new Set<Place>(),
): boolean {
  if (!object.owned) return true;
  seen.add(object);
  return [...(object.referrers ?? [])].some((pointer) => {
    const cell = state.stored(pointer);
    if (!cell || !state.possible(cell).some(({ value }) => leadsTo(object)(value))) return false;
    const { home } = pointer;
    return home.kind === "variable" ? !dies(home) : !seen.has(home) && isReachable(state, home, dies, seen);
  });
}

/** A reference to storage that the procedure allocated. */
export interface Reference {
  pointer: Place;
  object: Place;
  witness: Case;
  certain: boolean;
}

function referencesIn(state: State, holdings: Holding[]): Reference[] {
  return holdings.flatMap(([pointer, cell]) => {
    const cases = state.possible(cell);
    return cases.flatMap((witness) => {
      const object = witness.value.kind === "associated" ? witness.value.target.home : undefined;
      if (!object?.owned) return [];
      const certain = cases.every(({ value }) => value.kind === "associated" && value.target.home.owned);
      return certain || state.isPlain(witness) ? { pointer, object, witness, certain } : [];
    });
  });
}

export function referencesOf(state: State, pointer: Place): Reference[] {
  const cell = state.stored(pointer);
  return cell ? referencesIn(state, [[pointer, cell]]) : [];
}

/** A final procedure may release what a component points at. */
export function hasFinalisedParent({ parent, kind }: Place): boolean {
  if (!parent || kind === "original") return false;
  return (parent.entity !== undefined && mayBeFinalised(parent.entity.type)) || hasFinalisedParent(parent);
}

/** The references are gone, or are about to go with the variables that die. */
export function checkLeaks(
  run: Run,
  lost: Reference[],
  loss: Leak["loss"],
  names?: Map<Place, string>,
  dies: (variable: Place) => boolean = () => false,
): void {
  for (const { pointer, object, witness, certain } of lost) {
    if (isReachable(run.state, object, dies)) continue;
    const name = pointer.spelled(names);
    run.report(
      { kind: "pointer-leak", site: run.site, loss, pointer, name, birth: object.birth!, certain },
      witness.guard,
      object,
    );
  }
}

/** What the pointers among the parts of a place refer to. */
export const referencesWithin = (state: State, place: Place): Reference[] => referencesIn(state, partsOf(state, place));
