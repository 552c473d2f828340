import type { FortranArray } from "../../arrays/fortran-array.js";
import { FortranError } from "../../errors.js";
import { Complex } from "../../values/complex.js";
import { arithmeticOf } from "./arithmetic.js";
import { checkShape, elementAt, wholeLine } from "./lines.js";
import { multiplyDoubles, multiplySingles } from "./matrix-kernels.js";

/** The sum of the products of two vectors of one type. A complex `a` is conjugated. */
export function dotProduct<T>(a: FortranArray<T>, b: FortranArray<T>): T {
  const left = wholeLine(a);
  const right = wholeLine(b);
  if (left.length !== right.length) checkShape("dot_product", "the second vector", b, a.layout.extents);
  const x = a.data;
  const y = b.data;
  if (a.width === 1 && x instanceof Float64Array && y instanceof Float64Array) {
    let total = 0;
    for (let n = left.length, i = left.start, j = right.start; n > 0; n--, i += left.stride, j += right.stride) {
      total += x[i] * y[j];
    }
    return total as T;
  }
  if (a.width === 1 && x instanceof Float32Array && y instanceof Float32Array) {
    let total = 0;
    for (let n = left.length, i = left.start, j = right.start; n > 0; n--, i += left.stride, j += right.stride) {
      total = Math.fround(total + Math.fround(x[i] * y[j]));
    }
    return total as T;
  }
  const { zero, plus, times } = arithmeticOf(a.type);
  let total = zero;
  for (let i = 0; i < left.length; i++) {
    const factor = elementAt(left, i);
    total = plus(total, times(factor instanceof Complex ? factor.conjugate() : factor, elementAt(right, i)));
  }
  return total;
}

/** The product of two matrices, or of a matrix and a vector, of one type. Each sum runs in the order of its terms. */
export function matmul<A extends FortranArray>(a: A, b: A): A {
  const [left, right] = [a.packed(), b.packed()];
  const inner = left.layout.extents[left.rank - 1];
  const rows = left.rank === 2 ? left.layout.extents[0] : 1;
  const columns = right.rank === 2 ? right.layout.extents[1] : 1;
  if (inner !== right.layout.extents[0]) {
    throw new FortranError(`matmul: shapes (${a.shape.join(", ")}) and (${b.shape.join(", ")}) do not fit`);
  }
  const result = a.like(left.rank === 1 ? [columns] : right.rank === 1 ? [rows] : [rows, columns]);
  const [x, y, z] = [left.data, right.data, result.data];
  const sizes = { rows, inner, columns, aStart: left.offset, bStart: right.offset };
  if (a.width === 1 && x instanceof Float64Array && y instanceof Float64Array) {
    multiplyDoubles(x, y, z as Float64Array, sizes);
  } else if (a.width === 1 && x instanceof Float32Array && y instanceof Float32Array) {
    multiplySingles(x, y, z as Float32Array, sizes);
  } else {
    const { zero, plus, times } = arithmeticOf(a.type);
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < rows; i++) {
        let total = zero;
        for (let k = 0; k < inner; k++) {
          total = plus(total, times(left.load(left.offset + i + k * rows), right.load(right.offset + k + j * inner)));
        }
        result.store(i + j * rows, total);
      }
    }
  }
  return result;
}
