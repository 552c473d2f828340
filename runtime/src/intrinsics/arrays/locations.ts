import type { FortranArray } from "../../arrays/fortran-array.js";
import { Integer32Array } from "../../arrays/integer-arrays.js";
import { Complex } from "../../values/complex.js";
import { sameText } from "../../values/strings.js";
import { elementAt, type Line, type Mask, reduceAlong, type Reducer, reduceWhole } from "./lines.js";

/** @internal */
export interface LocationOptions {
  /** Search each line along this dimension, instead of the whole array. */
  dim?: number;
  mask?: Mask;
  /** Of several, take the last. */
  back?: boolean | undefined;
}

type Ordered = number | bigint | string;

/** The position from 1 of the largest element, or with direction -1 of the smallest; 0 if none is selected. */
export function extremePosition(
  line: Line<Ordered>,
  mask: Line<boolean> | undefined,
  direction: number,
  back: boolean,
): number {
  const { start, stride, length } = line;
  const data = line.array.data as ArrayLike<Ordered>;
  let found = 0;
  let i = 0;
  for (; i < length; i++) {
    if (mask && !elementAt(mask, i)) continue;
    if (!Number.isNaN(data[start + i * stride])) break;
    found ||= i + 1;
  }
  if (i === length) return found;
  let best = data[start + i * stride];
  for (found = ++i; i < length; i++) {
    const value = data[start + i * stride];
    const better = (direction > 0 ? value > best : value < best) || (back && value === best);
    if (better && (!mask || elementAt(mask, i))) {
      best = value;
      found = i + 1;
    }
  }
  return found;
}

function locate<T>(
  name: string,
  array: FortranArray<T>,
  { dim, mask }: LocationOptions,
  search: Reducer<T, number>,
): Integer32Array {
  if (dim !== undefined) return reduceAlong(name, array, { dim, mask }, search, (shape) => new Integer32Array(shape));
  const subscripts = new Integer32Array([array.rank]);
  let position = reduceWhole(name, array, mask, search) - 1;
  for (let d = 0; d < array.rank && position >= 0; d++) {
    subscripts.store(d, (position % array.layout.extents[d]) + 1);
    position = Math.floor(position / array.layout.extents[d]);
  }
  return subscripts;
}

/** The subscripts of the largest element, as if the lower bounds were 1; zeros if none is selected. */
export function maxloc(array: FortranArray<Ordered>, options: LocationOptions = {}): Integer32Array {
  return locate("maxloc", array, options, (line, mask) => extremePosition(line, mask, 1, options.back ?? false));
}

/** The subscripts of the smallest element, as if the lower bounds were 1; zeros if none is selected. */
export function minloc(array: FortranArray<Ordered>, options: LocationOptions = {}): Integer32Array {
  return locate("minloc", array, options, (line, mask) => extremePosition(line, mask, -1, options.back ?? false));
}

type Comparable = Ordered | boolean | Complex;

function same(a: Comparable, b: Comparable): boolean {
  if (typeof a === "string") return sameText(a, b as string);
  if (a instanceof Complex) return a.equals(b instanceof Complex ? b : a.like(Number(b), 0));
  // Loose equality compares a number with a bigint by value.
  return b instanceof Complex ? same(b, a) : a == b;
}

/** The subscripts of the first element that equals `value`, as if the lower bounds were 1; zeros if none does. */
export function findloc(
  array: FortranArray<Comparable>,
  value: Comparable,
  options: LocationOptions = {},
): Integer32Array {
  return locate("findloc", array, options, (line, mask) => {
    for (let n = 0; n < line.length; n++) {
      const i = options.back ? line.length - 1 - n : n;
      if (same(elementAt(line, i), value) && (!mask || elementAt(mask, i))) return i + 1;
    }
    return 0;
  });
}
