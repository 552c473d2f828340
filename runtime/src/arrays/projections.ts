// Views whose elements are parts of something else.
import type { Complex } from "../values/complex.js";
import { characterType } from "../values/element-type.js";
import type { Ref } from "../values/ref.js";
import { CharacterArray } from "./character-array.js";
import { elementsFrom, type FortranArray } from "./fortran-array.js";
import { Layout } from "./layout.js";

/** A view of the class of `mold`, shaped like `source`, whose elements are found by the indices of its storage. */
export function elementsOf<T, A extends FortranArray<T>>(
  source: FortranArray,
  mold: A & FortranArray<T>,
  read: (index: number) => T,
  write: (index: number, value: T) => void,
): A {
  const view = mold.view(source.offset, source.present(), mold.projection(source.data, source.capacity, read, write));
  view.name = source.name;
  view.block = source.block;
  return view;
}

/** @internal One part of each element of an array, such as `points%x`, as an array of the class of `mold`. */
export function partsOf<E, T, A extends FortranArray<T>>(
  array: FortranArray<E>,
  mold: A & FortranArray<T>,
  part: (element: Ref<E>) => Ref<T>,
): A {
  const source = array.view(array.offset, array.present().fromOne());
  const at = (index: number): Ref<T> => part(source.view(index, Layout.vector(1)).ref(1));
  return elementsOf<T, A>(
    source,
    mold,
    (index) => at(index).value,
    (index, value) => (at(index).value = value),
  );
}

/** @internal `array%re` or `array%im`, as an array of the class of `mold`. */
export function complexParts<A extends FortranArray<number>>(
  array: FortranArray<Complex>,
  mold: A,
  part: "re" | "im",
): A {
  const { lower, extents, strides } = array.present().fromOne();
  const layout = new Layout(
    lower,
    extents,
    strides.map((stride) => 2 * stride),
  );
  const view = mold.view(2 * array.offset + (part === "re" ? 0 : 1), layout, array.data);
  view.name = array.name;
  view.block = array.block;
  return view;
}

/** @internal A scalar as an array of the class of `mold`, of rank 0. A named element brings those that follow it. */
export function arrayOver<T, A extends FortranArray<T>>(scalar: Ref<T>, mold: A & FortranArray<T>): A {
  const storage = elementsFrom(scalar);
  if (storage?.constructor === mold.constructor) return storage.view(storage.offset, Layout.of([], "")) as A;
  const data = mold.projection(
    scalar,
    1,
    () => scalar.value,
    (_, value) => (scalar.value = value),
  );
  const view = mold.view(0, Layout.of([], ""), data);
  if (view instanceof CharacterArray)
    (view as CharacterArray).type = characterType(String(scalar.value).length, view.type.kind);
  return view;
}
