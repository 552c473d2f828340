// Each result is a new array with lower bounds 1: a temporary, which the profiler does not count.
import { CharacterArray } from "../../arrays/character-array.js";
import { copyRun } from "../../arrays/copying.js";
import { FortranArray } from "../../arrays/fortran-array.js";
import { Layout } from "../../arrays/layout.js";
import { ObjectArray } from "../../arrays/object-array.js";
import { FortranError } from "../../errors.js";
import { unobserved } from "../../memory/block.js";
import type { DerivedType } from "../../objects/derived-type.js";
import { checkDim, checkShape, elementAt, type ElementOf, gathered, type Line, Lines, wholeLine } from "./lines.js";

type Integer = number | bigint;

/** A view with any extents and strides, which may meet an element more than once. */
function strided<A extends FortranArray>(array: A, extents: readonly number[], strides?: readonly number[]): A {
  return array.view(
    array.offset,
    new Layout(
      extents.map(() => 1),
      extents,
      strides,
    ),
  );
}

export function transpose<A extends FortranArray>(matrix: A): A {
  const { extents, strides } = matrix.present();
  return strided(matrix, [extents[1], extents[0]], [strides[1], strides[0]]).copy();
}

/** Copies of an array, along a new dimension `dim`. */
export function spread<A extends FortranArray>(source: A, dim: number, copies: number): A {
  const { extents, strides, rank } = source.present();
  checkDim("spread", dim, rank + 1);
  const inserted = (list: readonly number[], value: number): number[] => [
    ...list.slice(0, dim - 1),
    value,
    ...list.slice(dim - 1),
  ];
  return strided(source, inserted(extents, Math.max(0, copies)), inserted(strides, 0)).copy();
}

/** @internal A vector of copies of a string or an object. */
export function copiesOf(value: string, copies: number): CharacterArray;
/** @internal */
export function copiesOf<T extends DerivedType>(value: T, copies: number): ObjectArray<T>;
export function copiesOf(value: string | DerivedType, copies: number): FortranArray {
  if (typeof value === "string") return new CharacterArray(value.length, [copies]).fill(value);
  return unobserved(() => new ObjectArray(value, [copies]).fill(value));
}

/** @internal */
export interface ReshapeOptions<A> {
  /** Repeated as needed after the source runs out. */
  pad?: A | undefined;
  /** The dimensions in the order in which they are filled. */
  order?: Iterable<Integer> | undefined;
}

/** The elements in order, in an array of another shape. */
export function reshape<A extends FortranArray>(
  source: A,
  shape: Iterable<Integer>,
  { pad, order }: ReshapeOptions<A> = {},
): A {
  const extents = Array.from(shape, Number);
  if (extents.some((extent) => extent < 0))
    throw new FortranError(`reshape: the shape (${extents.join(", ")}) is negative`);
  const dims = order ? Array.from(order, (dim) => Number(dim) - 1) : extents.map((_, d) => d);
  if (dims.length !== extents.length || extents.some((_, d) => !dims.includes(d))) {
    throw new FortranError(`reshape: the order is no permutation of 1 to ${extents.length}`);
  }
  const filled = source.like(dims.map((d) => extents[d]));
  unobserved(() => {
    const { size } = filled;
    for (let done = 0, from = source.packed(); done < size;) {
      const length = Math.min(from.size, size - done);
      copyRun(filled, done, from, from.offset, length);
      done += length;
      if (done === size) break;
      if (!pad?.size) throw new FortranError(`reshape: ${size} elements are needed, but the source has ${done}`);
      from = pad.packed();
    }
  });
  if (!order) return filled;
  return strided(
    filled,
    extents,
    extents.map((_, d) => filled.layout.strides[dims.indexOf(d)]),
  ).copy();
}

/** The selected elements in order, followed by the rest of `vector` if it is given. */
export function pack<A extends FortranArray>(array: A, mask: FortranArray<boolean> | boolean, vector?: A): A {
  if (typeof mask === "boolean") {
    const size = mask ? array.size : 0;
    return vector ? overlaid(vector, mask ? wholeLine(array) : undefined) : reshape(array, [size]);
  }
  checkShape("pack", "the mask", mask, array.present().extents);
  const selected = unobserved(() => gathered(wholeLine(array), wholeLine(mask)));
  return vector ? overlaid(vector, selected) : (selected.array as A);
}

function overlaid<A extends FortranArray>(vector: A, line: Line<unknown> | undefined): A {
  const result = vector.copy();
  if (!line) return result;
  if (line.length > result.size)
    throw new FortranError(`pack: ${line.length} elements are selected, but the vector has ${result.size}`);
  unobserved(() => copyLine(wholeLine(result), 0, line, 0, line.length));
  return result;
}

/** The elements of `vector` where the mask is true, and those of `field` elsewhere. */
export function unpack<A extends FortranArray>(vector: A, mask: FortranArray<boolean>, field: A | ElementOf<A>): A {
  const result = vector.like(mask.shape);
  const source = wholeLine(vector);
  let taken = 0;
  unobserved(() => {
    if (field instanceof FortranArray) result.assign(field);
    else result.fill(field);
    mask.forEachIndex((index, position) => {
      if (!mask.load(index)) return;
      if (taken === source.length)
        throw new FortranError(`unpack: the mask selects more than the ${taken} elements of the vector`);
      result.store(position, elementAt(source, taken++));
    });
  });
  return result;
}

function copyLine<T>(target: Line<T>, to: number, source: Line<T>, from: number, length: number): void {
  if (target.stride === 1 && source.stride === 1) {
    return copyRun(target.array, target.start + to, source.array, source.start + from, length);
  }
  for (let i = 0; i < length; i++)
    target.array.store(target.start + (to + i) * target.stride, elementAt(source, from + i));
}

/** One value for every line, or an array with one for each. */
function perLine<T>(
  name: string,
  what: string,
  values: T | FortranArray<T>,
  extents: readonly number[],
): (line: number) => T {
  if (!(values instanceof FortranArray)) return () => values;
  checkShape(name, what, values, extents);
  const line = wholeLine(values);
  return (n) => elementAt(line, n);
}

type Shift = Integer | FortranArray<Integer>;

/** A view of `length` steps along `dim`, from position `first`. */
function slab<A extends FortranArray>(array: A, dim: number, first: number, length: number): A {
  const { extents, strides } = array.layout;
  const view = strided(
    array,
    extents.map((extent, d) => (d === dim - 1 ? length : extent)),
    strides,
  );
  view.offset += first * strides[dim - 1];
  return view;
}

/** Copies `length` elements along the lines, from position `from` to position `to`. */
type Mover = (to: number, from: number, length: number) => void;

/** Fills `result` from `array` by calls of `move`: for all lines together where they share one shift. */
function shiftInto<A extends FortranArray>(
  name: string,
  result: A,
  array: A,
  shift: Shift,
  dim: number,
  plan: (move: Mover, by: number, length: number) => void,
): A {
  const [into, lines] = [new Lines(name, result, dim), new Lines(name, array, dim)];
  const length = array.extent(dim);
  const shifts = perLine(name, "the shift", shift, lines.across.extents);
  if (array.size === 0) return result;
  unobserved(() => {
    if (dim > 1 && typeof shift !== "object") {
      const move: Mover = (to, from, count) => slab(result, dim, to, count).assign(slab(array, dim, from, count));
      return plan(move, Number(shift), length);
    }
    for (let n = 0; n < lines.across.size; n++) {
      plan((to, from, count) => copyLine(into.at(n), to, lines.at(n), from, count), Number(shifts(n)), length);
    }
  });
  return result;
}

/** Shifts towards lower subscripts along `dim`; what leaves at one end enters at the other. */
export function cshift<A extends FortranArray>(
  array: A,
  shift: Shift,
  { dim = 1 }: { dim?: number | undefined } = {},
): A {
  return shiftInto("cshift", array.like(array.shape), array, shift, dim, (move, by, length) => {
    const first = ((by % length) + length) % length;
    move(0, first, length - first);
    move(length - first, 0, first);
  });
}

/** @internal */
export interface EoshiftOptions<A> {
  /** What enters: by default zero, false or blanks. */
  boundary?: A | ElementOf<A> | undefined;
  dim?: number | undefined;
}

/** Shifts towards lower subscripts along `dim`; what leaves is dropped. */
export function eoshift<A extends FortranArray>(
  array: A,
  shift: Shift,
  { boundary, dim = 1 }: EoshiftOptions<A> = {},
): A {
  const result = array.like(array.shape);
  checkDim("eoshift", dim, array.rank);
  unobserved(() => {
    if (boundary instanceof FortranArray) result.assign(spread(boundary, dim, array.extent(dim)));
    else if (boundary !== undefined) result.fill(boundary);
  });
  return shiftInto("eoshift", result, array, shift, dim, (move, by, length) => {
    if (Math.abs(by) < length) move(Math.max(0, -by), Math.max(0, by), length - Math.abs(by));
  });
}
