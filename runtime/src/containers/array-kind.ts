import { allocate } from "../arrays/allocation.js";
import { CharacterArray } from "../arrays/character-array.js";
import { allocatable, type FortranArray, type Shape } from "../arrays/fortran-array.js";
import { ObjectArray } from "../arrays/object-array.js";
import { FortranError } from "../errors.js";
import type { DerivedClass, DerivedType } from "../objects/derived-type.js";
import type { Complex } from "../values/complex.js";

/** @internal What a matrix holds. */
export type Scalar = number | bigint | Complex;

/** @internal What a container holds: an array class such as `Real64Array`, or any array whose element type it takes. */
export type ArrayKind<T, A> =
  | (new (shape: Shape, name?: string) => A & FortranArray<T>)
  | { like(shape: Shape, name?: string): A & FortranArray<T> };

/** The kind of a container of strings, which are cut or padded to this length. */
export function stringsOf(length: number): CharacterArray {
  return new CharacterArray(length, [0]);
}

/** The kind of a container of a derived type. */
export function objectsOf<T extends DerivedType>(Class: DerivedClass<T>): ObjectArray<T> {
  return new ObjectArray(Class, [0]);
}

export function unallocated<T, A>(kind: ArrayKind<T, A>, rank: number, name: string): A & FortranArray<T> {
  return typeof kind === "function" ? new kind(allocatable(rank), name) : kind.like(allocatable(rank), name);
}

/** A new allocatable array, which the profiler sees. */
export function allocatedArray<T, A>(kind: ArrayKind<T, A>, extents: number[], name: string): A & FortranArray<T> {
  for (const extent of extents) checkCount(name, extent);
  return allocate(unallocated<T, A>(kind, extents.length, name), ...extents);
}

export function checkCount(name: string, count: number): void {
  if (!Number.isInteger(count) || count < 0) throw new FortranError(`'${name}': ${count} is no valid size`);
}

/** `count` places from `first` must lie within 1 to `last`. `what` is such as "row". */
export function checkRange(name: string, what: string, first: number, count: number, last: number): void {
  checkCount(name, count);
  if (Number.isInteger(first) && first >= 1 && first + count - 1 <= last) return;
  const asked = count > 1 ? `${what}s ${first}:${first + count - 1} are` : `${what} ${first} is`;
  throw new FortranError(`'${name}': ${asked} outside 1:${last}`);
}

export function checkSameType(a: FortranArray, b: FortranArray): void {
  if (a.constructor === b.constructor) return;
  throw new FortranError(`'${a.name}' holds ${a.type.name}, but '${b.name}' holds ${b.type.name}`);
}
