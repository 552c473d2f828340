import { AllocationError, alreadyAllocated, cannotDeallocate, FortranError } from "../errors.js";
import { canReside, residenceFor } from "../kernels/residence.js";
import { closeBlock, isObserved, openBlock } from "../memory/block.js";
import { withHistory } from "../memory/history.js";
import { markElements } from "../memory/released-objects.js";
import { copyApart } from "./copying.js";
import type { FortranArray } from "./fortran-array.js";
import { checkElements } from "./incoming.js";
import { type Bound, Layout } from "./layout.js";
import { type Storage, storageFor } from "./storage.js";

/** Whether an allocatable array is allocated, or an array pointer associated. */
export function allocated(array: FortranArray): boolean {
  return array.absence === undefined;
}

export function checkRank(array: FortranArray, rank: number): void {
  if (rank !== array.rank) throw new FortranError(`'${array.name}' has rank ${array.rank}, not ${rank}`);
}

export function checkDeferred(array: FortranArray): void {
  if (array.role === "fixed") throw new FortranError(`'${array.name}' is neither allocatable nor a pointer`);
}

function checkFree(array: FortranArray): void {
  checkDeferred(array);
  if (array.role === "allocatable" && allocated(array)) throw withHistory(alreadyAllocated(array.name), array.block);
}

function install(array: FortranArray, layout: Layout, storage?: Storage): void {
  checkRank(array, layout.rank);
  const residence = residenceFor(array, layout.size);
  const data = residence?.storage ?? storage ?? storageFor(array, layout.size);
  const block = openBlock(array.name, layout.size * array.type.bytes, array.role === "pointer", data);
  block.residence = residence;
  array.attach(data, 0, layout, block);
}

/** Undoes a change that failed half way. `previous` is a view that was taken before it. */
function restore(array: FortranArray, previous: FortranArray, absence: string | undefined): void {
  if (array.data !== previous.data) discard(array);
  array.attach(previous.data, previous.offset, previous.layout, previous.block);
  array.type = previous.type;
  array.absence = absence;
}

/** Gives an array storage: `allocate(a, n, [0, m])` is `allocate(a(n, 0:m))`. The elements start as zero. */
export function allocate<A extends FortranArray>(array: A, ...bounds: Bound[]): A {
  checkFree(array);
  install(array, Layout.of(bounds, array.name));
  return array;
}

/**
 * `allocate(array, mold=mold)`: the bounds, unless they are given, and any deferred length or dynamic type.
 * @internal
 */
export function allocateLike<T, A extends FortranArray<T>>(array: A, mold: FortranArray<T>, ...bounds: Bound[]): A {
  checkFree(array);
  const layout = bounds.length > 0 ? Layout.of(bounds, array.name) : mold.present().dense();
  const { type } = array;
  array.adoptType(mold);
  try {
    install(array, layout);
  } catch (error) {
    array.type = type;
    throw error;
  }
  return array;
}

/** @internal `allocate(array, source=source)`. */
export function allocateFrom<T, A extends FortranArray<T>>(array: A, source: FortranArray<T>, ...bounds: Bound[]): A {
  const before = source.view(source.offset, source.present());
  checkElements(array, source);
  const [previous, { absence }] = [array.view(array.offset, array.layout), array];
  allocateLike(array, before, ...bounds);
  try {
    return array.assign(before);
  } catch (error) {
    restore(array, previous, absence);
    throw error;
  }
}

/** Gives up the storage of an allocated array, without running finalisers. */
export function discard(array: FortranArray): void {
  if (!allocated(array)) return;
  array.releaseElements();
  const { block } = array;
  if (block) closeBlock(block);
  if (block && isObserved()) markElements(array, block);
  array.detach();
  array.block = block;
}

/** Releases the storage of an allocated array, or the target of a pointer, after finalising its elements. */
export function deallocate(array: FortranArray): void {
  const { name, absence, block } = array;
  checkDeferred(array);
  if (absence) throw withHistory(cannotDeallocate(name, `it is ${absence}`), block);
  if (!block) throw cannotDeallocate(name, "its target does not come from allocate");
  if (block.released) throw withHistory(cannotDeallocate(name, "its target is already released"), block);
  array.finalizeElements();
  discard(array);
}

/** Moves the storage of `from` to `to`, without a copy. `from` becomes unallocated. */
export function moveAlloc<T>(from: FortranArray<T>, to: FortranArray<T>): void {
  checkDeferred(from);
  checkDeferred(to);
  checkRank(to, from.rank);
  if (from === to) return;
  if (allocated(to)) deallocate(to);
  if (!allocated(from)) return;
  to.adoptType(from);
  to.attach(from.data, from.offset, from.layout, from.block);
  from.detach();
}

/** @internal Assignment to a whole allocatable array, which takes the bounds of the source where the shapes differ. */
export function reassign<T>(array: FortranArray<T>, source: FortranArray<T>): void {
  if (array === source) return;
  const layout = source.present();
  const previous = array.view(array.offset, array.layout);
  const { absence } = array;
  const wasAllocated = allocated(array);
  checkElements(array, source);
  const sameShape = wasAllocated && array.layout.sameShape(layout);
  array.adoptType(source);
  const sameType = array.type === previous.type || (array.type.name === previous.type.name && array.type.kind > 0);
  if (sameShape && sameType) {
    array.assign(source);
    return;
  }
  const kept = sameShape ? previous.layout : layout.dense();
  const from = source.view(source.offset, layout);
  try {
    install(array, kept);
    copyApart(array, from);
  } catch (error) {
    restore(array, previous, absence);
    throw error;
  }
  if (wasAllocated) discard(previous);
}

/** Copies an allocatable component, with its bounds and whether it is allocated. */
export function copyAllocatable<T>(array: FortranArray<T>, source: FortranArray<T>): void {
  if (!allocated(source)) return discard(array);
  const layout = source.layout.dense();
  reassign(array, source);
  array.layout = layout;
}

/**
 * Prepares an allocatable array for a value of these extents: it keeps its storage and bounds if they fit.
 * @internal
 */
export function ensureShape(array: FortranArray, ...extents: number[]): void {
  if (allocated(array) && array.layout.sameShape({ extents })) return;
  checkDeferred(array);
  checkRank(array, extents.length);
  const layout = Layout.of(extents, array.name);
  // In the kernels' memory the new elements take the place of the old, which must therefore go first.
  const storage = canReside() ? undefined : storageFor(array, layout.size);
  discard(array);
  install(array, layout, storage);
}

/** What `stat=` and `errmsg=` receive. `errmsg` is undefined on success. */
export interface AllocationStatus {
  stat: number;
  errmsg?: string;
}

/** Runs allocations or releases, and reports a failure instead of throwing it. */
export function attempt(action: () => void): AllocationStatus {
  try {
    action();
    return { stat: 0 };
  } catch (error) {
    if (error instanceof AllocationError) return { stat: error.stat, errmsg: error.errmsg };
    throw error;
  }
}
