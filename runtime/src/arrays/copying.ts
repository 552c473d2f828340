import { FortranError } from "../errors.js";
import type { FortranArray } from "./fortran-array.js";
import { checkValues } from "./incoming.js";
import { isTyped, mayOverlap } from "./storage.js";

/** Below this length a loop beats the call into a typed array's own methods. */
const SHORT_RUN = 24;

/** Copies elements that lie side by side, between arrays of one type. The two runs must not overlap. */
export function copyRun<T>(
  target: FortranArray<T>,
  to: number,
  source: FortranArray<T>,
  from: number,
  length: number,
): void {
  if (length > SHORT_RUN && isTyped(target.data) && isTyped(source.data)) {
    const { width } = target;
    target.data.set(source.data.subarray(from * width, (from + length) * width), to * width);
  } else {
    for (let i = 0; i < length; i++) target.store(to + i, source.load(from + i));
  }
}

export function checkConformable(target: FortranArray, source: FortranArray): void {
  if (target.layout.sameShape(source.layout)) return;
  const [mine, theirs] = [target, source].map((array) => `(${array.shape.join(", ")})`);
  throw new FortranError(`cannot assign an array of shape ${theirs} to '${target.name}' of shape ${mine}`);
}

/** Copies between arrays of one shape, as if through a temporary. */
export function copyElements<T>(target: FortranArray<T>, source: FortranArray<T>): void {
  const into = target.layout;
  const from = source.layout;
  if (into.size === 0) return;
  if (mayOverlap(target.data, source.data)) {
    if (target.data === source.data && target.offset === source.offset && into === from) return;
    source = source.copy();
  }
  copyApart(target, source);
}

/**
 * Visits two arrays of one shape together, by runs of evenly spaced elements. Leading dimensions that continue the
 * run in both arrays are taken in one.
 */
export function forEachRun(
  target: FortranArray,
  source: FortranArray,
  visit: (to: number, toStep: number, from: number, fromStep: number, length: number) => void,
): void {
  const { rank, extents, size, strides: into } = target.layout;
  const { strides: outOf } = source.layout;
  const [toStep, fromStep] = rank === 0 ? [1, 1] : [into[0], outOf[0]];
  let length = 1;
  let outer = 0;
  while (outer < rank && into[outer] === length * toStep && outOf[outer] === length * fromStep) {
    length *= extents[outer++];
  }
  const counters = new Array<number>(rank).fill(0);
  for (let done = 0, to = target.offset, from = source.offset; done < size; done += length) {
    visit(to, toStep, from, fromStep, length);
    for (let d = outer; d < rank; d++) {
      to += into[d];
      from += outOf[d];
      if (++counters[d] < extents[d]) break;
      to -= into[d] * extents[d];
      from -= outOf[d] * extents[d];
      counters[d] = 0;
    }
  }
}

/** The same as `copyElements`, for arrays that share no storage. */
export function copyApart<T>(target: FortranArray<T>, source: FortranArray<T>): void {
  const into = target.layout;
  const from = source.layout;
  if (into.contiguous && from.contiguous) return copyRun(target, target.offset, source, source.offset, into.size);
  forEachRun(target, source, (to, toStep, start, fromStep, length) => {
    if (toStep === 1 && fromStep === 1) copyRun(target, to, source, start, length);
    else for (let i = 0; i < length; i++) target.store(to + i * toStep, source.load(start + i * fromStep));
  });
}

/** Moves elements within storage of their own, or to other such storage. Objects are not copied, but change places. */
export function moveRun<T>(
  target: FortranArray<T>,
  to: number,
  source: FortranArray<T>,
  from: number,
  length: number,
): void {
  const { data, width } = target;
  if (data === source.data) (data as unknown[]).copyWithin(to * width, from * width, (from + length) * width);
  else if (isTyped(data)) copyRun(target, to, source, from, length);
  else for (let i = 0; i < length; i++) data[to + i] = source.data[from + i];
}

/** Puts initial values in a run of an array's own storage. The objects that were there are left as they are. */
export function clearRun(array: FortranArray, first: number, length: number): void {
  const { data, width } = array;
  if (!isTyped(data)) return moveRun(array, first, array.view(0, array.layout, array.newStorage(length)), 0, length);
  const zero = typeof data[0] === "bigint" ? 0n : 0;
  if (length > SHORT_RUN) data.fill(zero, first * width, (first + length) * width);
  else for (let at = first * width; at < (first + length) * width; at++) data[at] = zero;
}

export function fillElements<T>(array: FortranArray<T>, value: T): void {
  const { contiguous, size } = array.present();
  const { data, offset } = array;
  if (!contiguous) return array.forEachIndex((index) => array.store(index, value));
  if (size > SHORT_RUN && array.width === 1 && isTyped(data)) {
    array.store(offset, value);
    data.fill(data[offset], offset, offset + size);
  } else {
    for (let i = 0; i < size; i++) array.store(offset + i, value);
  }
}

export function storeValues<T>(array: FortranArray<T>, values: ArrayLike<T>): void {
  const layout = array.present();
  const count = Math.min(layout.size, values.length);
  checkValues(array, values, count);
  for (let i = 0; i < count; i++) array.store(array.offset + (layout.contiguous ? i : layout.distanceOf(i)), values[i]);
}
