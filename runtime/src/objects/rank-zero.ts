// Scalars where a dummy of assumed rank expects an array.
import { reassign } from "../arrays/allocation.js";
import { CharacterArray } from "../arrays/character-array.js";
import { allocatable, type FortranArray } from "../arrays/fortran-array.js";
import { isAssumedSize, shapeOf, ubounds } from "../arrays/inquiries.js";
import { Integer32Array } from "../arrays/integer-arrays.js";
import { Layout } from "../arrays/layout.js";
import { ObjectArray } from "../arrays/object-array.js";
import { pointTo } from "../arrays/pointers.js";
import { arrayOver } from "../arrays/projections.js";
import { accessorRef, ref, type Ref } from "../values/ref.js";
import { DerivedType } from "./derived-type.js";

/** @internal An object as an array of rank 0. */
export function arrayOverObject<T extends DerivedType>(object: T): ObjectArray<T> {
  return new ObjectArray(object, allocatable(0)).view(0, Layout.of([], ""), [object]);
}

/** @internal An array pointer of rank 0 as a scalar pointer. */
export function pointerSlot<T>(array: FortranArray<T>): Ref<Ref<T> | null> {
  return accessorRef(
    () => (array.absence ? null : array.ref()),
    (target) => (target === null ? array.detach() : pointTo(array, arrayOver<T, FortranArray<T>>(target, array))),
  );
}

/** @internal An allocatable of rank 0 as an allocatable scalar; also a pointer to an object. */
export function scalarSlot<T>(array: FortranArray<T>): Ref<T | null> {
  const over = (value: T): FortranArray<T> =>
    value instanceof DerivedType ? arrayOverObject(value) : arrayOver<T, FortranArray<T>>(ref(value), array);
  return accessorRef(
    () => (array.absence ? null : array.load(array.offset)),
    (value) => (value === null ? array.detach() : pointTo(array, over(value))),
  );
}

/** @internal Gives an array of rank 0 what a slot of it is to hold, and returns the array. */
export function holding<A extends FortranArray, V>(array: A, slot: (array: A) => Ref<V>, value: V): A {
  slot(array).value = value;
  return array;
}

/** @internal Assignment of a scalar to an allocated array that takes its length or its dynamic type. */
export function refill<T>(array: FortranArray<T>, value: T): void {
  const { lower, extents } = array.present();
  const filled =
    value instanceof DerivedType ? new ObjectArray(value, extents) : new CharacterArray(String(value).length, extents);
  reassign(array, (filled as FortranArray<T>).fill(value).rebased(...lower));
}

/**
 * The characters from a place in the first string onward: what passing a substring to an array dummy means.
 * @internal
 */
export function charactersFrom(strings: CharacterArray, first: number): CharacterArray {
  return first === 1 ? strings : strings.divided(1).shaped("*").from(first);
}

/** @internal `ubound` of an array of assumed rank, which has no last bound if its size is assumed. */
export function upperBounds(array: FortranArray): Integer32Array {
  return isAssumedSize(array) ? shapeOf(array) : ubounds(array);
}
