import { FortranError } from "../errors.js";
import type { FortranArray } from "./fortran-array.js";
import { type Bound, Layout } from "./layout.js";
import { isProjected, sourceOf } from "./storage.js";

/** `pointer => target`, with the target's bounds, or with these lower bounds. */
export function pointTo<T>(pointer: FortranArray<T>, target: FortranArray<T>, ...lower: number[]): void {
  if (target.absence) return pointer.detach();
  pointer.adoptType(target);
  pointer.attach(
    target.data,
    target.offset,
    lower.length > 0 ? target.layout.withLower(lower) : target.layout,
    target.block,
  );
}

/** @internal `pointer(bounds) => target`, which gives the target's elements in order another shape. */
export function remap<T>(pointer: FortranArray<T>, target: FortranArray<T>, ...bounds: Bound[]): void {
  const dense = Layout.of(bounds, pointer.name);
  if (dense.size > target.size) {
    throw new FortranError(`'${pointer.name}' needs ${dense.size} elements, but its target has ${target.size}`);
  }
  if (target.rank !== 1) return pointTo(pointer, target.shaped(...bounds));
  const step = target.layout.strides[0];
  const layout = new Layout(
    dense.lower,
    dense.extents,
    dense.strides.map((stride) => stride * step),
  );
  pointTo(pointer, target.view(target.offset, layout));
}

export function nullify(pointer: FortranArray): void {
  pointer.detach();
}

/** Whether an array pointer has a target, or has that target. */
export function associated(pointer: FortranArray, target?: FortranArray): boolean {
  if (pointer.absence || target === undefined) return !pointer.absence;
  const [mine, theirs] = [pointer.layout, target.layout];
  if (target.absence || mine.size === 0 || !mine.sameShape(theirs)) return false;
  const projected = isProjected(pointer.data) || isProjected(target.data);
  const sameStorage = pointer.data === target.data || (projected && sourceOf(pointer.data) === sourceOf(target.data));
  const sameSteps = mine.strides.every((stride, d) => stride === theirs.strides[d] || mine.extents[d] === 1);
  return sameStorage && pointer.offset === target.offset && sameSteps;
}

/** @internal Aims a new pointer, and returns it. */
export function pointing<T, A extends FortranArray<T>>(pointer: A, target: FortranArray<T>): A {
  pointTo(pointer, target);
  return pointer;
}

/** @internal What a pointer points to now, with its bounds, wherever it is aimed later. */
export function targetOf<A extends FortranArray>(pointer: A): A {
  return pointer.view(pointer.offset, pointer.present());
}
