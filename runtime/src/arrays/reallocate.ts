import { AllocationError } from "../errors.js";
import { movedBlock, resizeBlock } from "../memory/block.js";
import { elementsPointedInto, relocateElements } from "../memory/released-objects.js";
import { allocate, allocated, checkDeferred, checkRank, discard } from "./allocation.js";
import { clearRun, copyApart, copyRun, forEachRun } from "./copying.js";
import type { FortranArray } from "./fortran-array.js";
import { checkValue, checkValues, listOf, type Values } from "./incoming.js";
import { type Bound, Layout } from "./layout.js";
import type { Selector } from "./sections.js";
import { spreadColumns } from "./spreading.js";
import { type Storage, storageFor } from "./storage.js";

export interface ReallocateOptions<T> {
  /** The value of the new elements. */
  fill?: T;
}

const GROWTH = 2;
/** Storage is given back once no more than this part of it is in use. */
const SPARSEST = 1 / 4;

/** Only the last extent differs, so that every element keeps its place in the storage. */
function keepsPlaces(before: Layout, after: Layout): boolean {
  const last = before.rank - 1;
  for (let d = 0; d <= last; d++) {
    if (before.lower[d] !== after.lower[d] || (d < last && before.extents[d] !== after.extents[d])) return false;
  }
  return true;
}

/** Room to grow where it is to be had, else the exact size. */
function roomyStorage(array: FortranArray, size: number): Storage {
  try {
    return storageFor(array, Math.max(size, GROWTH * array.layout.size));
  } catch (error) {
    if (error instanceof AllocationError) return storageFor(array, size);
    throw error;
  }
}

function dropTail(array: FortranArray, size: number): void {
  const tail = array.view(size, Layout.vector(array.layout.size - size));
  tail.finalizeElements();
  tail.releaseElements();
}

/** Changes the number of elements of an allocated array whose elements keep their places. */
function resizeInPlace<T>(array: FortranArray<T>, layout: Layout): void {
  const { data } = array;
  const [oldSize, size] = [array.layout.size, layout.size];
  if (Array.isArray(data)) {
    // Plain arrays grow by themselves, and their elements move without being copied.
    if (size < oldSize) dropTail(array, size);
    const added = storageFor(array, Math.max(0, size - oldSize));
    data.length = Math.min(size, oldSize);
    for (let i = 0; i < added.length; i++) data.push(added[i]);
  } else if (size > array.capacity || size < SPARSEST * array.capacity) {
    const moved = array.view(0, layout, size > oldSize ? roomyStorage(array, size) : storageFor(array, size));
    copyRun(moved, 0, array, 0, Math.min(size, oldSize));
    array.data = moved.data;
  } else if (size < oldSize) {
    // Spare capacity is kept at zero, so that growing into it costs nothing.
    clearRun(array, size, oldSize - size);
  }
  array.layout = layout;
}

/** Copying an object runs code of its class, which can throw after the array has grown. */
function undoGrowth(array: FortranArray, before: Layout): void {
  array.view(before.size, Layout.vector(array.layout.size - before.size)).releaseElements();
  if (Array.isArray(array.data)) array.data.length = before.size;
  array.layout = before;
}

/** The kept objects change places without a copy, so that only the rest of `whole` is finalised. */
function moveObjects<T>(into: FortranArray<T>, kept: FortranArray<T>, whole: FortranArray<T>): void {
  into.releaseElements();
  forEachRun(into, kept, (to, toStep, from, fromStep, length) => {
    for (let i = 0; i < length; i++) into.data[to + i * toStep] = kept.load(from + i * fromStep);
  });
  const moved = new Set(into);
  const dropped = whole.toArray().filter((element) => !moved.has(element));
  dropTail(whole.view(0, Layout.vector(dropped.length), dropped), 0);
}

/** Moves the elements that lie inside both shapes to new storage, and returns how many they are. */
function rearrange<T>(array: FortranArray<T>, layout: Layout, fill: T | undefined): number {
  const before = array.layout;
  const moved = array.view(0, layout, storageFor(array, layout.size));
  if (fill !== undefined) moved.fill(fill);
  const common = layout.lower.map((low, d): Selector => {
    const end = Math.min(low + layout.extents[d], before.lower[d] + before.extents[d]);
    return [Math.max(low, before.lower[d]), end - 1];
  });
  const [into, from] = [moved.section(...common), array.section(...common)];
  if (array.type.category === "derived") moveObjects(into, from, array);
  else if (fill !== undefined || !spreadColumns(into, from)) copyApart(into, from);
  array.attach(moved.data, 0, layout, array.block);
  return into.size;
}

/**
 * Gives an array new extents, one for each dimension, and allocates it if it is not allocated. Lower bounds are kept,
 * unless a dimension is given as `[lower, upper]`. An element inside both shapes keeps its subscripts and its value.
 * New elements are zero, false, blank or default-initialised, or `fill`. Growth of the last dimension takes amortised
 * constant time for each element. If it throws, as when memory runs out, the array is unchanged.
 */
export function reallocate<T>(array: FortranArray<T>, ...extents: [...Bound[], Bound | ReallocateOptions<T>]): void {
  const last = extents[extents.length - 1];
  const hasOptions = typeof last === "object" && !Array.isArray(last);
  const fill = hasOptions ? (last as ReallocateOptions<T>).fill : undefined;
  const wanted = (hasOptions ? extents.slice(0, -1) : extents) as Bound[];
  checkDeferred(array);
  checkRank(array, wanted.length);
  if (fill !== undefined) checkValue(array, fill);
  if (!allocated(array)) {
    allocate(array, ...wanted);
    try {
      if (fill !== undefined) array.fill(fill);
    } catch (error) {
      discard(array);
      throw error;
    }
    return;
  }
  const before = array.layout;
  const keepingLower = (bound: Bound, d: number): Bound =>
    typeof bound === "number" ? [before.lower[d], before.lower[d] + bound - 1] : bound;
  const layout = Layout.of(before.startsAtOne ? wanted : wanted.map(keepingLower), array.name);
  const watched = elementsPointedInto(array);
  let kept = Math.min(before.size, layout.size);
  if (array.role === "allocatable" && keepsPlaces(before, layout)) {
    resizeInPlace(array, layout);
    try {
      if (fill !== undefined) array.view(kept, Layout.vector(layout.size - kept)).fill(fill);
    } catch (error) {
      undoGrowth(array, before);
      throw error;
    }
  } else {
    kept = rearrange(array, layout, fill);
  }
  if (watched) relocateElements(array, watched);
  if (array.block) resizeBlock((array.block = movedBlock(array.block)), array.bytes, kept * array.type.bytes);
}

/** `array = [array, values]` in amortised constant time for each value. As in Fortran, the lower bound becomes 1. */
export function append<T>(array: FortranArray<T>, added: Values<T>): void {
  checkDeferred(array);
  checkRank(array, 1);
  const { size, layout: before } = array;
  const values = listOf(added);
  if (values.length === 0) return;
  checkValues(array, values);
  const watched = elementsPointedInto(array);
  resizeInPlace(array, Layout.vector(size + values.length));
  try {
    for (let i = 0; i < values.length; i++) array.store(size + i, values[i]);
  } catch (error) {
    undoGrowth(array, before);
    throw error;
  }
  if (watched) relocateElements(array, watched);
  if (array.block) resizeBlock((array.block = movedBlock(array.block)), array.bytes, size * array.type.bytes, true);
}
