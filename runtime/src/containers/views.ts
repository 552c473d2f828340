// The same memory under the descriptors of other libraries. Nothing here copies an element.
import type { Complex32Array, Complex64Array } from "../arrays/complex-arrays.js";
import { allocatable, type FortranArray, type Shape } from "../arrays/fortran-array.js";
import type { Integer16Array, Integer32Array, Integer64Array, Integer8Array } from "../arrays/integer-arrays.js";
import { type Bound, Layout } from "../arrays/layout.js";
import type { LogicalArray } from "../arrays/logical-array.js";
import type { Real32Array, Real64Array } from "../arrays/real-arrays.js";
import { isTyped, markShared, sourceOf } from "../arrays/storage.js";
import { FortranError } from "../errors.js";

/**
 * The typed arrays that Fortran arrays lie on. Logicals take a `Uint8Array`, and complex numbers two reals each.
 * @internal
 */
export type NumberStorage =
  Int8Array | Uint8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

/** @internal The typed array under an array class. */
export type StorageOf<A> = A extends Real64Array | Complex64Array
  ? Float64Array
  : A extends Real32Array | Complex32Array
    ? Float32Array
    : A extends Integer32Array
      ? Int32Array
      : A extends Integer64Array
        ? BigInt64Array
        : A extends Integer16Array
          ? Int16Array
          : A extends Integer8Array
            ? Int8Array
            : A extends LogicalArray
              ? Uint8Array
              : NumberStorage;

/** @internal The fields of an array of the npm package `ndarray`. Subscripts count from 0 there. */
export interface NdarrayLayout<Data = NumberStorage> {
  data: Data;
  shape: number[];
  stride: number[];
  offset: number;
}

type ArrayClass<A> = new (shape: Shape, name?: string) => A;

/** Notes the buffer, so that an assignment between two views of it sees that they may overlap. */
function shared(data: NumberStorage): NumberStorage {
  return sourceOf(data) === data ? markShared(data, data.buffer) : data;
}

function storageOf(array: FortranArray): NumberStorage {
  array.present();
  if (isTyped(array.data)) return shared(array.data as NumberStorage);
  throw new FortranError(`the elements of '${array.name}' do not lie in a typed array`);
}

function moldFor<A extends FortranArray>(Class: ArrayClass<A>, data: NumberStorage, name: string | undefined): A {
  const mold = new Class(allocatable(1), name);
  const needed = mold.data.constructor;
  if (isTyped(mold.data) && data instanceof needed) return mold;
  throw new FortranError(`an array of ${mold.type.name} cannot lie on a ${data.constructor.name}`);
}

/** A Fortran array over a typed array, in column-major order. Without bounds, it is a vector of all the elements. */
export function fromTypedArray<A extends FortranArray>(
  Class: ArrayClass<A>,
  data: NumberStorage,
  bounds?: readonly Bound[],
  name?: string,
): A {
  const mold = moldFor(Class, data, name);
  const layout = Layout.of(bounds ?? [Math.floor(data.length / mold.width)], mold.name);
  if (layout.size * mold.width !== data.length) {
    const needed = `${mold.name}${layout.describe()} needs ${layout.size * mold.width} numbers`;
    throw new FortranError(`${needed}, but the ${data.constructor.name} has ${data.length}`);
  }
  return mold.view(0, layout, shared(data));
}

/** The elements of a contiguous array as a typed array. Valid until the array is resized or released. */
export function toTypedArray<A extends FortranArray>(array: A): StorageOf<A>;
export function toTypedArray(array: FortranArray): NumberStorage {
  const data = storageOf(array);
  const { offset, width, layout, name } = array;
  if (!layout.contiguous) throw new FortranError(`'${name}' is not contiguous: use toNdarray, or copy it first`);
  return markShared(data.subarray(offset * width, (offset + layout.size) * width), sourceOf(data));
}

/** Any section, for `ndarray(data, shape, stride, offset)`. A complex array gains a last dimension of 2. */
export function toNdarray<A extends FortranArray>(array: A): NdarrayLayout<StorageOf<A>>;
export function toNdarray(array: FortranArray): NdarrayLayout {
  const data = storageOf(array);
  const { offset, width, layout } = array;
  const [shape, stride] = [[...layout.extents], layout.strides.map((step) => step * width)];
  return width === 1
    ? { data, shape, stride, offset }
    : { data, shape: [...shape, 2], stride: [...stride, 1], offset: offset * width };
}

/** A Fortran array with lower bounds 1 over an `ndarray` of any strides. For complex numbers, see `toNdarray`. */
export function fromNdarray<A extends FortranArray>(Class: ArrayClass<A>, source: NdarrayLayout, name?: string): A {
  const { data, offset } = source;
  const mold = moldFor(Class, data, name);
  const { width } = mold;
  const [shape, stride] = [[...source.shape], [...source.stride]];
  const paired = width === 1 || (shape.pop() === 2 && stride.pop() === 1);
  if (!paired || ![offset, ...stride].every((distance) => distance % width === 0)) {
    throw new FortranError(`'${mold.name}': the ndarray does not hold whole elements of ${mold.type.name}`);
  }
  const reach = (pick: typeof Math.max): number =>
    shape.reduce((index, extent, d) => index + pick(0, (extent - 1) * stride[d]), offset);
  const { lower, extents, size } = Layout.of(shape, mold.name);
  if (size > 0 && !(reach(Math.min) >= 0 && reach(Math.max) + width <= data.length)) {
    throw new FortranError(`'${mold.name}': the ndarray reaches outside its ${data.length} numbers`);
  }
  const steps = stride.map((step) => step / width);
  return mold.view(offset / width, new Layout(lower, extents, steps), shared(data));
}
