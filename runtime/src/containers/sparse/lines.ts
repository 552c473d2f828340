// The three arrays of CSR and CSC. A line is a row of the one and a column of the other.
import type { FortranArray } from "../../arrays/fortran-array.js";
import { Integer32Array } from "../../arrays/integer-arrays.js";
import { arithmeticOf } from "../../intrinsics/arrays/arithmetic.js";
import { allocatedArray } from "../array-kind.js";

export interface Lines<A> {
  readonly pointers: Integer32Array;
  readonly indices: Integer32Array;
  readonly values: A;
}

/** Entries in any order, no two at one place. `values` only gives their type. */
export interface Entries<T, A> {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly values: A;
  forEach(visit: (row: number, column: number, value: T) => void): void;
}

export function rawIntegers(array: Integer32Array): Int32Array {
  array.present();
  return array.data as Int32Array;
}

/** Lines with room for so many entries each. */
function linesOf<T, A extends FortranArray<T>>(lengths: Int32Array, mold: A, name: string): Lines<A> {
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const pointers = allocatedArray(Integer32Array, [lengths.length + 1], name);
  lengths.forEach((length, line) => pointers.store(line + 1, pointers.load(line) + length));
  return {
    pointers,
    indices: allocatedArray(Integer32Array, [total], name),
    values: allocatedArray<T, A>(mold, [total], name),
  };
}

function sortLine<T>(indices: Int32Array, values: FortranArray<T>, start: number, end: number): void {
  let at = start + 1;
  while (at < end && indices[at - 1] < indices[at]) at++;
  if (at >= end) return;
  const entries = Array.from(indices.subarray(start, end), (index, n) => ({ index, value: values.load(start + n) }));
  entries.sort((a, b) => a.index - b.index);
  entries.forEach(({ index, value }, n) => {
    indices[start + n] = index;
    values.store(start + n, value);
  });
}

export function compress<T, A extends FortranArray<T>>(
  source: Entries<T, A>,
  byRows: boolean,
  name = source.name,
): Lines<A> {
  const lengths = new Int32Array(byRows ? source.rows : source.columns);
  source.forEach((i, j) => lengths[(byRows ? i : j) - 1]++);
  const lines = linesOf<T, A>(lengths, source.values, name);
  const [pointers, indices] = [rawIntegers(lines.pointers), rawIntegers(lines.indices)];
  const next = pointers.slice();
  source.forEach((i, j, value) => {
    const at = next[(byRows ? i : j) - 1]++;
    indices[at] = (byRows ? j : i) - 1;
    lines.values.store(at, value);
  });
  for (let line = 0; line < lengths.length; line++) sortLine(indices, lines.values, pointers[line], pointers[line + 1]);
  return lines;
}

/** Adds the product with the contiguous `x` to `y`. Each element gets its terms in order, in both formats. */
export function multiplyVector<T>(
  lines: Lines<FortranArray<T>>,
  byRows: boolean,
  x: FortranArray<T>,
  y: typeof x,
): void {
  const [pointers, indices, { values }, first] = [
    rawIntegers(lines.pointers),
    rawIntegers(lines.indices),
    lines,
    x.offset,
  ];
  const [a, from, to] = [values.data, x.data, y.data] as Float64Array[];
  const doubles = x.width === 1 && a instanceof Float64Array && from instanceof Float64Array;
  const { plus, times } = arithmeticOf(values.type);
  for (let line = 0; line + 1 < pointers.length; line++) {
    const end = pointers[line + 1];
    let at = pointers[line];
    if (doubles && byRows) {
      let sum = 0;
      for (; at < end; at++) sum += a[at] * from[first + indices[at]];
      to[line] = sum;
    } else if (doubles) {
      for (const factor = from[first + line]; at < end; at++) to[indices[at]] += a[at] * factor;
    } else {
      for (; at < end; at++) {
        const [i, j] = byRows ? [line, indices[at]] : [indices[at], line];
        y.store(i, plus(y.load(i), times(values.load(at), x.load(first + j))));
      }
    }
  }
}

/** The rows of a product from the rows of its factors, by Gustavson's method. `width` is the columns of `right`. */
export function multiplyLines<T, A extends FortranArray<T>>(
  left: Lines<A>,
  right: Lines<A>,
  width: number,
  name: string,
): Lines<A> {
  const [leftPointers, leftIndices] = [rawIntegers(left.pointers), rawIntegers(left.indices)];
  const [rightPointers, rightIndices] = [rawIntegers(right.pointers), rawIntegers(right.indices)];
  const lengths = new Int32Array(leftPointers.length - 1);
  const lastRowOf = new Int32Array(width);
  const forEachTerm = (visit: (row: number, column: number, isNew: boolean, a: number, b: number) => void): void => {
    lastRowOf.fill(-1);
    for (let row = 0; row < lengths.length; row++) {
      for (let a = leftPointers[row]; a < leftPointers[row + 1]; a++) {
        for (let b = rightPointers[leftIndices[a]]; b < rightPointers[leftIndices[a] + 1]; b++) {
          const column = rightIndices[b];
          visit(row, column, lastRowOf[column] !== row, a, b);
          lastRowOf[column] = row;
        }
      }
    }
  };
  forEachTerm((row, _, isNew) => (lengths[row] += Number(isNew)));

  const product = linesOf<T, A>(lengths, left.values, name);
  const [pointers, indices, { values }] = [rawIntegers(product.pointers), rawIntegers(product.indices), product];
  const { plus, times } = arithmeticOf(values.type);
  const placeOf = new Int32Array(width);
  let filled = 0;
  forEachTerm((_, column, isNew, a, b) => {
    if (isNew) placeOf[column] = filled++;
    const at = placeOf[column];
    indices[at] = column;
    values.store(at, plus(values.load(at), times(left.values.load(a), right.values.load(b))));
  });
  for (let row = 0; row < lengths.length; row++) sortLine(indices, values, pointers[row], pointers[row + 1]);
  return product;
}
