import type { FortranArray } from "./fortran-array.js";
import { Integer32Array } from "./integer-arrays.js";
import { isProjected } from "./storage.js";

const assumedSizes = new WeakSet<FortranArray>();

/** @internal Marks an array of assumed size that goes to a dummy of assumed rank. */
export function assumedSize<A extends FortranArray>(array: A): A {
  const view = array.view(array.offset, array.present().fromOne());
  assumedSizes.add(view);
  return view;
}

/** @internal `rank(*)` in `select rank`. */
export function isAssumedSize(array: FortranArray): boolean {
  return assumedSizes.has(array);
}

function alongEach(array: FortranArray, value: (dim: number) => number): Integer32Array {
  return Integer32Array.from(array.present().extents.map((_, d) => value(d + 1)));
}

/** @internal `shape(array)`. */
export function shapeOf(array: FortranArray): Integer32Array {
  return alongEach(array, (dim) => (dim === array.rank && isAssumedSize(array) ? -1 : array.extent(dim)));
}

/** @internal `lbound(array)`. */
export function lbounds(array: FortranArray): Integer32Array {
  return alongEach(array, (dim) => array.lbound(dim));
}

/** @internal `ubound(array)`. */
export function ubounds(array: FortranArray): Integer32Array {
  return alongEach(array, (dim) => array.ubound(dim));
}

/** @internal Whether the elements lie side by side in memory. */
export function isContiguous(array: FortranArray): boolean {
  return array.present().contiguous && !isProjected(array.data);
}
