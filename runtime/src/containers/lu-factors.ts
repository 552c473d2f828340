import { allocated, deallocate } from "../arrays/allocation.js";
import type { FortranArray } from "../arrays/fortran-array.js";
import type { Storage } from "../arrays/storage.js";
import { FortranError } from "../errors.js";
import { arithmeticOf } from "../intrinsics/arrays/arithmetic.js";
import { Complex } from "../values/complex.js";
import { allocatedArray, checkSameType, type Scalar } from "./array-kind.js";

type Field = number | Complex;
type Elements = FortranArray<Field>;

function magnitude(x: Field): number {
  return x instanceof Complex ? Math.abs(x.re) + Math.abs(x.im) : Math.abs(x);
}

function divide(array: Elements, index: number, by: Field): void {
  const x = array.load(index);
  array.store(index, x instanceof Complex ? x.over(by as Complex) : x / (by as number));
}

function swap(array: Elements, a: number, b: number): void {
  const first = array.load(a);
  array.store(a, array.load(b));
  array.store(b, first);
}

/** Takes `factor` times a run of `source` from a run of `target`. */
function subtractRun(
  target: Elements,
  to: number,
  source: Elements,
  from: number,
  length: number,
  factor: Field,
): void {
  const y = target.data as Storage<number>;
  const x = source.data as Storage<number>;
  if (typeof factor === "number") {
    for (let i = 0; i < length; i++) y[to + i] -= x[from + i] * factor;
    return;
  }
  const { re, im } = factor;
  for (let i = 0; i < length; i++) {
    const a = x[2 * (from + i)];
    const b = x[2 * (from + i) + 1];
    y[2 * (to + i)] -= a * re - b * im;
    y[2 * (to + i) + 1] -= a * im + b * re;
  }
}

/** A square matrix as P L U, by elimination with partial pivoting. `Matrix.lu` makes it. */
export class LuFactors<T extends Scalar, A extends FortranArray<T> = FortranArray<T>> {
  /** U, and below its diagonal L. */
  private readonly factors: Elements;
  /** At step k, row k was exchanged with row `pivots[k]`. */
  private readonly pivots: number[] = [];
  private readonly name: string;
  /** The first column without a pivot, or 0. */
  private singularAt = 0;

  /** @internal */
  constructor(matrix: A) {
    const { name, shape, type } = matrix;
    if (type.category === "integer") throw new FortranError(`cannot factor '${name}': it holds integers`);
    if (shape[0] !== shape[1]) throw new FortranError(`cannot factor '${name}': it is ${shape.join(" by ")}`);
    this.name = name;
    this.factors = allocatedArray<T, A>(matrix, shape, `lu(${name})`).assign(matrix) as unknown as Elements;
    for (let k = 0; k < shape[0]; k++) this.eliminate(k, shape[0]);
  }

  /** Whether a pivot is exactly zero. A matrix that is nearly singular is not found out. */
  get singular(): boolean {
    return this.singularAt > 0;
  }

  get determinant(): T {
    const { factors } = this;
    const { one, times } = arithmeticOf(factors.type);
    let product = one;
    this.pivots.forEach((row, k) => {
      product = times(product, factors.get(k + 1, k + 1));
      if (row !== k) product = product instanceof Complex ? product.negated() : -product;
    });
    return product as T;
  }

  /** Solves for a vector, or for each column of a rank-2 array. */
  solve(b: A): A {
    const { factors, pivots, name } = this;
    const order = factors.extent(1);
    checkSameType(factors, b);
    if (b.extent(1) !== order)
      throw new FortranError(`'${name}' has ${order} rows, but '${b.name}' has ${b.extent(1)}`);
    if (this.singular) throw new FortranError(`'${name}' is singular: column ${this.singularAt} has no pivot`);
    const solution = b.copy();
    const x = solution as unknown as Elements;
    for (let top = 0; top < x.size; top += order) {
      pivots.forEach((row, k) => swap(x, top + k, top + row));
      for (let k = 0; k < order; k++) {
        subtractRun(x, top + k + 1, factors, k * order + k + 1, order - k - 1, x.load(top + k));
      }
      for (let k = order - 1; k >= 0; k--) {
        divide(x, top + k, factors.load(k * order + k));
        subtractRun(x, top, factors, k * order, k, x.load(top + k));
      }
    }
    return solution;
  }

  release(): void {
    if (allocated(this.factors)) deallocate(this.factors);
  }

  private eliminate(k: number, order: number): void {
    const { factors } = this;
    const column = k * order;
    let row = k;
    for (let i = k + 1; i < order; i++) {
      if (magnitude(factors.load(column + i)) > magnitude(factors.load(column + row))) row = i;
    }
    this.pivots.push(row);
    const pivot = factors.load(column + row);
    if (magnitude(pivot) === 0) {
      this.singularAt ||= k + 1;
      return;
    }
    for (let j = 0; j < order; j++) swap(factors, j * order + k, j * order + row);
    for (let i = k + 1; i < order; i++) divide(factors, column + i, pivot);
    for (let j = k + 1; j < order; j++) {
      subtractRun(factors, j * order + k + 1, factors, column + k + 1, order - k - 1, factors.load(j * order + k));
    }
  }
}
