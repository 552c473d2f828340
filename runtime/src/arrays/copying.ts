import type { FortranArray } from "./fortran-array.js";
import { isProjected, isTyped, sourceOf, type Storage } from "./storage.js";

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

function mayOverlap(a: Storage, b: Storage): boolean {
  if (a === b) return true;
  if (isProjected(a) || isProjected(b)) return true;
  // Asking a short typed array for its buffer is slow, and only views of shared bytes have a source.
  return sourceOf(a) === sourceOf(b);
}

/** Copies between arrays of one shape, as if through a temporary. */
export function copyElements<T>(target: FortranArray<T>, source: FortranArray<T>): void {
  const [into, from] = [target.layout, source.layout];
  if (into.size === 0) return;
  if (mayOverlap(target.data, source.data)) {
    if (target.data === source.data && target.offset === source.offset && into === from) return;
    source = source.copy();
  }
  copyApart(target, source);
}

/** The same for arrays that share no storage. */
export function copyApart<T>(target: FortranArray<T>, source: FortranArray<T>): void {
  const [into, from] = [target.layout, source.layout];
  if (into.contiguous && from.contiguous) return copyRun(target, target.offset, source, source.offset, into.size);
  const [length, toStep, fromStep] = [into.extents[0], into.strides[0], from.strides[0]];
  into.forEachColumn(target.offset, (to, position) => {
    const start = source.offset + from.distanceOf(position);
    if (toStep === 1 && fromStep === 1) copyRun(target, to, source, start, length);
    else for (let i = 0; i < length; i++) target.store(to + i * toStep, source.load(start + i * fromStep));
  });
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
