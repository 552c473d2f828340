// Elements are always combined in their order, so that rounding is gfortran's.
import type { FortranArray } from "../../arrays/fortran-array.js";
import { Integer32Array } from "../../arrays/integer-arrays.js";
import { FortranError } from "../../errors.js";
import { unobserved } from "../../memory/block.js";
import type { Complex } from "../../values/complex.js";
import type { CharacterType, ElementType } from "../../values/element-type.js";
import { arithmeticOf } from "./arithmetic.js";
import {
  countTrue,
  elementAt,
  type ElementOf,
  gathered,
  type Line,
  type Mask,
  reduceAlong,
  reduceWhole,
  wholeLine,
} from "./lines.js";
import { extremePosition } from "./locations.js";

/** @internal Gives one value for a whole array, or with `dim` an array of one rank less. */
export interface Reduction<E> {
  <A extends FortranArray<E>>(array: A, options: { dim: number; mask?: Mask }): A;
  <A extends FortranArray<E>>(array: A, options?: { mask?: Mask }): ElementOf<A>;
}

type Numeric = number | bigint | Complex;

function reduction<E>(name: string, ofLine: (line: Line<E>) => E): Reduction<E> {
  const reducer = (line: Line<E>, mask: Line<boolean> | undefined): E => ofLine(mask ? gathered(line, mask) : line);
  return ((array: FortranArray<E>, options?: { dim?: number; mask?: Mask }) =>
    options === undefined
      ? ofLine(wholeLine(array))
      : options.dim === undefined
        ? reduceWhole(name, array, options.mask, reducer)
        : reduceAlong(name, array, { ...options, dim: options.dim }, reducer, (extents) =>
            array.like(extents),
          )) as Reduction<E>;
}

function fold<T>(line: Line<T>, value: T, combine: (a: T, b: T) => T, from = 0): T {
  for (let i = from; i < line.length; i++) value = combine(value, elementAt(line, i));
  return value;
}

function sumOf(line: Line<Numeric>): Numeric {
  const { array, start, stride, length } = line;
  const { data } = array;
  let total = 0;
  // One loop for each class of storage keeps each loop monomorphic.
  if (array.width === 1 && data instanceof Float64Array) {
    for (let i = 0; i < length; i++) total += data[start + i * stride];
  } else if (array.width === 1 && data instanceof Float32Array) {
    for (let i = 0; i < length; i++) total = Math.fround(total + data[start + i * stride]);
  } else if (data instanceof Int32Array) {
    for (let i = 0; i < length; i++) total = (total + data[start + i * stride]) | 0;
  } else {
    const { zero, plus } = arithmeticOf(array.type);
    return fold(line, zero, plus);
  }
  return total;
}

export const sum = reduction("sum", sumOf);

export const product = reduction<Numeric>("product", (line) => {
  const { one, times } = arithmeticOf(line.array.type);
  return fold(line, one, times);
});

type Ordered = number | bigint | string;

/** The largest value of a type, or with direction -1 the smallest. */
function limitOf(type: ElementType<Ordered>, direction: number): Ordered {
  const { category, kind } = type;
  if (category === "real") return direction * (kind === 4 ? 3.4028234663852886e38 : Number.MAX_VALUE);
  if (category === "character") {
    return (direction < 0 ? "\0" : kind === 1 ? "\xff" : "\uffff").repeat((type as CharacterType).length);
  }
  const limit = BigInt(direction) * (1n << BigInt(8 * kind - 1)) - (direction > 0 ? 1n : 0n);
  return kind <= 4 ? Number(limit) : limit;
}

function extremeOfDoubles(data: Float64Array, { start, stride, length }: Line<Ordered>, direction: number): number {
  let best = data[start];
  for (let i = 1; i < length; i++) {
    const x = data[start + i * stride];
    if (direction * x > direction * best || best !== best) best = x;
  }
  return best;
}

function extremeOf(line: Line<Ordered>, direction: number): Ordered {
  if (line.length === 0) return limitOf(line.array.type, -direction);
  if (line.array.data instanceof Float64Array) return extremeOfDoubles(line.array.data, line, direction);
  return elementAt(line, extremePosition(line, undefined, direction, false) - 1);
}

/** NaN is passed over, unless there is nothing else. With no elements: the most negative value of the type. */
export const maxval = reduction<Ordered>("maxval", (line) => extremeOf(line, 1));
/** NaN is passed over, unless there is nothing else. With no elements: the largest value of the type. */
export const minval = reduction<Ordered>("minval", (line) => extremeOf(line, -1));

function bitwise(name: string, start: number, combine: (a: number, b: number) => number): Reduction<number | bigint> {
  // JavaScript's bit operators take two of either representation.
  const either = combine as (a: number | bigint, b: number | bigint) => number | bigint;
  return reduction(name, (line) => fold(line, line.array.type.kind <= 4 ? start : BigInt(start), either));
}

/** @internal */
export const iall = bitwise("iall", -1, (a, b) => a & b);
/** @internal */
export const iany = bitwise("iany", 0, (a, b) => a | b);
/** @internal */
export const iparity = bitwise("iparity", 0, (a, b) => a ^ b);

function contains(line: Line<boolean>, value: boolean): boolean {
  for (let i = 0; i < line.length; i++) if (elementAt(line, i) === value) return true;
  return false;
}

export const all = reduction<boolean>("all", (line) => !contains(line, false));
export const any = reduction<boolean>("any", (line) => contains(line, true));
/** @internal */
export const parity = reduction<boolean>("parity", (line) => countTrue(line) % 2 === 1);

/** How many elements are true. */
export function count(mask: FortranArray<boolean>): number;
export function count(mask: FortranArray<boolean>, options: { dim: number }): Integer32Array;
export function count(mask: FortranArray<boolean>, options?: { dim: number }): number | Integer32Array {
  if (!options) return countTrue(wholeLine(mask));
  return reduceAlong("count", mask, options, countTrue, (extents) => new Integer32Array(extents));
}

/** The Euclidean length, scaled on the way so that it does not overflow. */
export const norm2 = reduction<number>("norm2", (line) => {
  const single = line.array.type.kind === 4;
  const round = (x: number): number => (single ? Math.fround(x) : x);
  let squares = 0;
  let unit = 1;
  for (let i = 0; i < line.length; i++) {
    const size = Math.abs(elementAt(line, i));
    if (size > unit) {
      const ratio = round(unit / size);
      squares = round(round(round(ratio * ratio) * squares) + 1);
      unit = size;
    } else {
      const ratio = round(size / unit);
      squares = round(round(ratio * ratio) + squares);
    }
  }
  return round(round(Math.sqrt(squares)) * unit);
});

type Operation<T> = (a: T, b: T) => T;

interface ReduceOptions<T> {
  mask?: Mask;
  /** The result where no element is selected. */
  identity?: T | undefined;
}

/** @internal Combines the elements from the left with a function of two. */
export function reduce<A extends FortranArray>(
  array: A,
  operation: Operation<ElementOf<A>>,
  options: ReduceOptions<ElementOf<A>> & { dim: number },
): A;
/** @internal */
export function reduce<T>(array: FortranArray<T>, operation: Operation<T>, options?: ReduceOptions<T>): T;
export function reduce<T>(
  array: FortranArray<T>,
  operation: Operation<T>,
  options: ReduceOptions<T> & { dim?: number } = {},
): unknown {
  const reduceLines = reduction<T>("reduce", (line) => {
    if (line.length > 0) return fold(line, elementAt(line, 0), operation, 1);
    if (options.identity === undefined) throw new FortranError("reduce: there are no elements, and no identity");
    return options.identity;
  });
  return unobserved(() => reduceLines(array, options));
}
