// Changing a place, with all that this means for its parts and for other names of it.
import { MAX_ELEMENTS, watch } from "../limits.js";
import { holdsStorage, Place } from "./places.js";
import type { State } from "./state.js";
import { type Case, Cell, ENTRY, UNKNOWN, type Value } from "./values.js";

/** A place and the cell that it had. */
export type Holding = [Place, Cell];

/** The parts of a place that have a cell, outermost first. */
export function partsOf(state: State, place: Place, found: Holding[] = []): Holding[] {
  for (const part of place.written ?? []) {
    const cell = state.stored(part);
    if (cell) found.push([part, cell]);
    for (const inner of cell?.elements ?? [part]) partsOf(state, inner, found);
  }
  return found;
}

/** Some pointer that is not followed may lead to a place, and so to all that it leads to. */
export function capture(state: State, { home }: Place): void {
  if (home.captured) return;
  home.captured = true;
  state.places.captured.add(home.root);
  home.aliased ||= home.kind === "object";
  captureTargets(state, partsOf(state, home));
}

export function captureTargets(state: State, holdings: Holding[]): void {
  for (const [, cell] of holdings) {
    for (const { value } of cell.cases) if (value.kind === "associated") capture(state, value.target);
  }
}

/** What a place or its parts point at may be kept by others. */
export function share(state: State, place: Place): void {
  const own: Holding[] = place.entity?.pointer ? [[place, state.stored(place) ?? state.read(place)]] : [];
  captureTargets(state, [...own, ...partsOf(state, place)]);
  state.places.captured.add(place.root);
}

/** Takes the cells from the parts of a place. A status that nothing has read stays. */
export function clearParts(state: State, place: Place): Holding[] {
  const parts = partsOf(state, place).filter(([part]) => part.kind !== "stat");
  for (const [part] of parts) state.put(part, undefined);
  return parts;
}

/** Lists the elements that a place lies in, and forgets those that may be the same. */
function enterElements(state: State, place: Place): void {
  if (!place.inElement || place === place.home) return;
  enterElements(state, place.parent!);
  if (place.kind !== "element") return;
  const note = place.parent!.note("elements");
  let listed = state.stored(note)?.elements ?? [];
  if (listed.at(-1) === place) return;
  listed = listed.filter((other) => other !== place);
  for (const other of listed) if (state.mayBeSame(other, place)) captureTargets(state, clearParts(state, other));
  if (listed.length >= MAX_ELEMENTS) {
    forgetParts(state, place.parent!);
    listed = [];
  }
  const cell = Cell.of(UNKNOWN);
  cell.elements = [...listed, place];
  state.put(note, cell);
}

const isForeign = ({ home }: Place): boolean => home.kind !== "variable" && !home.birth;

function forgetAliases(state: State, place: Place): void {
  if (place.kind !== "component" || !place.home.aliased) return;
  const byComponent = state.places.aliasedComponents;
  let others = byComponent.get(place.entity!);
  if (!others) byComponent.set(place.entity!, (others = new Set()));
  const dropped = watch(others, place);
  for (const other of dropped ? [dropped, ...others] : others) {
    const cell = state.stored(other);
    if (!cell || cell.only === UNKNOWN || other.home === place.home || !(isForeign(other) || isForeign(place)))
      continue;
    captureTargets(state, [[other, cell]]);
    state.put(other, Cell.of(UNKNOWN));
  }
}

export function write(state: State, place: Place, cell: Cell): void {
  enterElements(state, place);
  forgetAliases(state, place);
  state.put(place, cell);
  for (const { value } of cell.cases) if (value.kind === "associated") addReferrer(state, value.target, place);
}

function addReferrer(state: State, target: Place, pointer: Place): void {
  if (watch((target.home.referrers ??= new Set()), pointer)) capture(state, target);
}

/** Gives all the parts of a place one origin, and returns what they held. */
export function resetParts(state: State, place: Place, contents: Cell): Holding[] {
  const held = clearParts(state, place);
  if (!place.entity || place.entity.type.category === "derived" || place.entity.type.category === "unlimited") {
    write(state, place.note("contents"), contents);
  }
  return held;
}

export function forgetParts(state: State, place: Place): void {
  captureTargets(state, resetParts(state, place, Cell.of(UNKNOWN)));
}

/** Its own value or status too. */
export function forget(state: State, place: Place): void {
  const { entity } = place;
  if (entity?.pointer) share(state, place);
  else forgetParts(state, place);
  if (
    entity &&
    (holdsStorage(entity) || (entity.rank === 0 && entity.type.category !== "derived" && !place.inElement))
  ) {
    write(state, place, Cell.of(UNKNOWN));
  }
}

/** Storage that nothing is known about. */
export function foreignObject(): Place {
  const object = new Place("object");
  object.aliased = true;
  return object;
}

/** Stands for whatever a pointer leads to, for as long as it has this cell. */
function unnamedTarget(state: State, pointer: Place, cell: Cell): Place {
  let target = (cell.targets ??= new Map<Place, Place>()).get(pointer);
  if (!target) {
    cell.targets.set(pointer, (target = foreignObject()));
    target.age = Math.max(cell.time, pointer.age);
    addReferrer(state, target, pointer);
  }
  return target;
}

/** What one value of a pointer leads to. */
export function targetOf(state: State, pointer: Place, cell: Cell, value: Value): Place | undefined {
  if (value.kind === "associated") return value.target;
  if (value === UNKNOWN) return unnamedTarget(state, pointer, cell);
  if (value !== ENTRY) return undefined;
  const original = pointer.note("original");
  addReferrer(state, original, pointer);
  return original;
}

/** The place whose parts a pointer names. */
export function dereference(state: State, pointer: Place): Place {
  const cell = state.read(pointer);
  const cases: readonly Case[] = state.possible(cell);
  const targets = new Set(cases.flatMap(({ value }) => targetOf(state, pointer, cell, value) ?? []));
  const [first] = targets;
  const partial = cases.some(({ value }) => value.kind === "associated" && !value.whole);
  if (targets.size === 1 && !partial && !first.home.many) return first;
  for (const target of targets) {
    target.home.aliased = true;
    if (target.written || state.contentsOf(target).only !== UNKNOWN) forgetParts(state, target);
  }
  return unnamedTarget(state, pointer, cell);
}
