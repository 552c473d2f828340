// What a slot leads to, and how it gets and gives up that storage.
import { isObject } from "../../../analysis/kinds.js";
import type { Type } from "../../../semantics/model/index.js";
import { ownsStorage } from "../../plan/facts.js";
import { forEachPosition } from "../array-expressions.js";
import { type Compilation, EXIT } from "../compilation.js";
import {
  type Allocating,
  type Allocation,
  type ArrayView,
  type Bounds,
  type Contents,
  denseDimensions,
  type Dimension,
  type Entity,
  isText,
  locationOf,
  sizeOf,
  type Slot,
  unsuited,
  upperOf,
  withoutAllocation,
} from "../entities.js";
import { applyDefaults, copy, releaseParts } from "../structures.js";
import { textCell } from "../text.js";
import {
  add,
  apply,
  atLeastZero,
  int,
  type Local,
  multiply,
  type Node,
  select,
  subtract,
} from "../../../optimise/wasm/nodes.js";
import { byDynamicType } from "./dynamic-types.js";
import { bytesOf, clear, giveBack, hasRoom, take } from "./heap.js";
import { elementsAt, recordAt, unitOf, valueAt } from "./records.js";

export const isSet = ({ address }: Contents): Node => apply("ne", address, int(0));

export function keptContents({ builder }: Compilation, { address, detail, dimensions, history }: Contents): Contents {
  const keep = (word: Node): Node => builder.keep(word);
  return {
    address: keep(address),
    detail: detail && keep(detail),
    dimensions: dimensions.map((own) => ({
      lower: keep(own.lower),
      extent: keep(own.extent),
      stride: keep(own.stride),
    })),
    history: history.map(keep),
  };
}

function arrayIn(k: Compilation, { variable }: Slot, contents: Contents): ArrayView {
  const storage = elementsAt(k, variable.type, contents.address);
  const allocated = isSet(contents);
  if (variable.pointer) return { ...storage, dimensions: contents.dimensions, allocated, requireContiguous: unsuited };
  const startsAtOne = k.ctx.plan.lowerBounds.areOne(variable);
  const dimensions = contents.dimensions.map(({ lower, extent, stride }, d) => ({
    lower: startsAtOne ? int(1) : lower,
    extent,
    stride: d === 0 ? int(storage.unit) : stride,
  }));
  const last = dimensions[dimensions.length - 1];
  return { ...storage, dimensions, allocated, end: add(storage.origin, multiply(last.extent, last.stride)) };
}

/** Without the means to change the slot. */
export function valueIn(k: Compilation, slot: Slot, contents: Contents): Entity {
  const { rank, type } = slot.variable;
  const { address, detail } = contents;
  if (rank > 0) return arrayIn(k, slot, contents);
  if (!detail) return valueAt(k, type, address);
  return isText(type) ? textCell(k, [address, detail]) : { ...recordAt(k, address), tag: detail };
}

/** An array that goes on showing the slot while it is allocated through this view. */
export function arrayOfSlot(k: Compilation, slot: Slot, contents = slot.read()): ArrayView {
  const wordsOf = ({ address, dimensions, history }: Contents): Node[] => [
    address,
    ...dimensions.flatMap(({ lower, extent, stride }) => [lower, extent, stride]),
    ...history,
  ];
  const refreshing =
    <A extends unknown[]>(change: (...args: A) => void) =>
    (...args: A): void => {
      change(...args);
      const now = wordsOf(slot.read());
      wordsOf(contents).forEach((word, i) => word !== now[i] && k.builder.set(word as Local, now[i]));
    };
  const allocation: Allocation = {
    allocate: refreshing((bounds, how) => allocateArray(k, slot, bounds, how)),
    release: refreshing(() => release(k, slot)),
    resize: refreshing((limits, keepsLower, fill) => resize(k, slot, limits, keepsLower, fill)),
  };
  return { ...arrayIn(k, slot, contents), allocation, slot, history: contents.history };
}

/** A new block for a slot. Where there is no room, `otherwise` leaves the statement, or the kernel ends. */
export function blockFor(k: Compilation, slot: Slot, bytes: Node, otherwise?: () => void): Node {
  const { checks, trace } = k.ctx.plan.options;
  // Only TypeScript can tell that a pointer dangles, and what the profiler is to call a component.
  if ((checks && slot.variable.pointer) || (trace && !slot.reporter)) unsuited();
  const address = take(k, bytes);
  const end = (): void => k.builder.emit({ kind: "return", value: int(EXIT.outOfMemory) });
  k.builder.when(apply("eqz", address), otherwise ?? end);
  return address;
}

export function install(k: Compilation, slot: Slot, contents: Partial<Contents>): void {
  slot.write({ ...contents, history: k.ctx.plan.options.checks ? [k.place(), int(0)] : [] });
}

/** Gives elements the value that new storage has. */
export function blank(k: Compilation, array: ArrayView, type: Type): void {
  if (!isText(type)) return applyDefaults(k, array, type);
  textCell(k, [array.origin, multiply(sizeOf(array.dimensions), int(array.unit))]).set([int(0), int(0)]);
}

function newArray(k: Compilation, slot: Slot, bounds: readonly Bounds[], how: Allocating = {}): [ArrayView, Node] {
  const { type } = slot.variable;
  const unit = unitOf(k, type);
  const own = bounds.map(({ lower, extent }) => ({ lower: k.builder.keep(lower), extent: k.builder.keep(extent) }));
  const bytes = bytesOf(k, own, unit);
  const origin = blockFor(k, slot, bytes, how.otherwise);
  const array = { ...elementsAt(k, type, origin), dimensions: denseDimensions(k.builder, own, unit) };
  if (!how.isAssigned || isObject(type)) clear(k, origin, bytes);
  if (!how.isAssigned) blank(k, array, type);
  return [array, bytes];
}

function allocateArray(k: Compilation, slot: Slot, bounds: Bounds[], how?: Allocating): void {
  if (bounds.length !== slot.variable.rank) unsuited();
  const [{ origin, dimensions }, bytes] = newArray(k, slot, bounds, how);
  install(k, slot, { address: origin, dimensions });
  slot.reporter?.allocated(bytes);
}

/** A scalar that is no string of deferred length, with its default value. `tag` is for a polymorphic one. */
export function allocateScalar(k: Compilation, slot: Slot, declared: Type, tag?: Node, otherwise?: () => void): void {
  byDynamicType(k, declared, tag, (type) => {
    const unit = unitOf(k, type);
    const address = blockFor(k, slot, int(unit), otherwise);
    clear(k, address, int(unit));
    blank(k, { ...elementsAt(k, type, address), dimensions: [] }, type);
    install(k, slot, { address, detail: tag });
  });
}

function freeTarget(k: Compilation, slot: Slot, contents: Contents): void {
  const { type } = slot.variable;
  if (ownsStorage(type))
    byDynamicType(k, type, contents.detail, (own) => releaseParts(k, valueIn(k, slot, contents), own));
  giveBack(k, contents.address);
}

/** Frees the target, if there is one. */
export function release(k: Compilation, slot: Slot): void {
  const contents = slot.read();
  k.builder.when(contents.address, () => {
    freeTarget(k, slot, contents);
    slot.write({ address: int(0), history: contents.history.length > 0 ? [contents.history[0], k.place()] : [] });
    slot.reporter?.released();
  });
}

/** `move_alloc`. Either may belong to the other's target. */
export function move(k: Compilation, from: Slot, to: Slot, detail?: Node): void {
  if (from === to || k.ctx.plan.options.trace) unsuited();
  const moved = keptContents(k, from.read());
  from.write({ address: int(0), history: [int(0), int(0)] });
  release(k, to);
  to.write({ ...moved, detail: moved.detail ?? detail });
}

/** The elements that have the same subscripts in two arrays. */
function overlapOf({ builder }: Compilation, array: ArrayView, other: readonly Dimension[]): ArrayView {
  const greater = (a: Node, b: Node): Node => builder.keep(select(apply("gt_s", a, b), a, b));
  const shared = array.dimensions.map((own, d) => {
    const lower = greater(own.lower, other[d].lower);
    const upper = subtract(int(0), greater(subtract(int(0), upperOf(own)), subtract(int(0), upperOf(other[d]))));
    return { ...own, lower, extent: builder.keep(atLeastZero(builder.keep(add(subtract(upper, lower), int(1))))) };
  });
  const skipped = shared.map(({ lower }, d) => subtract(lower, array.dimensions[d].lower));
  return { ...withoutAllocation(array), origin: builder.keep(locationOf(array, skipped)), dimensions: shared };
}

/** As the runtime's `reallocate`. The classes of the heap leave room to grow, so appending takes linear time. */
function resize(k: Compilation, slot: Slot, ...[limits, keepsLower, fill]: Parameters<Allocation["resize"]>): void {
  const { builder } = k;
  const { type, pointer } = slot.variable;
  if (pointer || k.ctx.plan.options.trace || (fill && isText(type))) unsuited();
  const contents = keptContents(k, slot.read());
  const old = arrayIn(k, slot, contents);
  const bounds = old.dimensions.map((own, d) => {
    const lower = builder.keep(keepsLower ? select(contents.address, own.lower, int(1)) : limits[2 * d]);
    const count = keepsLower ? limits[d] : builder.keep(add(subtract(limits[2 * d + 1], lower), int(1)));
    return { lower, extent: builder.keep(atLeastZero(count)) };
  });
  const start = (array: ArrayView): void => {
    if (!fill) return blank(k, array, type);
    forEachPosition(k, array.dimensions, (position) =>
      copy(k, array.at(locationOf(array, position)), { kind: "cell", get: () => fill.value, set: unsuited }, type),
    );
  };
  const last = bounds.length - 1;
  const staysInPlace = bounds.reduce(
    (all, { lower, extent }, d) =>
      apply(
        "and",
        apply("and", all, apply("eq", lower, old.dimensions[d].lower)),
        apply(d < last ? "eq" : "ge_s", extent, old.dimensions[d].extent),
      ),
    hasRoom(k, contents.address, bytesOf(k, bounds, old.unit)),
  );
  const extend = (): void => {
    const dimensions = denseDimensions(builder, bounds, old.unit);
    const count = builder.keep(subtract(sizeOf(bounds), sizeOf(old.dimensions)));
    const origin = builder.keep(old.end as Node);
    builder.opaque(() => builder.emit({ kind: "zero", address: origin, bytes: multiply(count, int(old.unit)) }));
    start({ ...elementsAt(k, type, origin), dimensions: [{ lower: int(1), extent: count, stride: int(old.unit) }] });
    install(k, slot, { dimensions });
  };
  builder.when(staysInPlace, extend, () => {
    const [array] = newArray(k, slot, bounds);
    if (fill) start(array);
    builder.when(contents.address, () => {
      copy(k, overlapOf(k, array, old.dimensions), overlapOf(k, old, array.dimensions), type);
      freeTarget(k, slot, contents);
    });
    install(k, slot, { address: array.origin, dimensions: array.dimensions });
  });
}

/** Gives a string of deferred length a value, which may be part of it. With `kept`, after so many of its characters. */
export function assignDeferredText(k: Compilation, slot: Slot, [from, length]: Node[], kept: Node = int(0)): void {
  const { builder } = k;
  const [source, count, skipped] = [from, length, kept].map((word) => builder.keep(word));
  const old = keptContents(k, slot.read());
  const total = builder.keep(add(skipped, count));
  const put = (address: Node): void => textCell(k, [add(address, skipped), count]).set([source, count]);
  const fits = hasRoom(k, old.address, total);
  const inPlace = (): void => {
    put(old.address);
    slot.write({ detail: total });
  };
  builder.when(fits, inPlace, () => {
    const address = blockFor(k, slot, total);
    if (kept.kind !== "const") textCell(k, [address, skipped]).set([old.address, skipped]);
    put(address);
    builder.when(old.address, () => giveBack(k, old.address));
    install(k, slot, { address, detail: total });
  });
}
