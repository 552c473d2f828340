import { allocated, checkDeferred, deallocate, moveAlloc } from "../arrays/allocation.js";
import { FortranArray } from "../arrays/fortran-array.js";
import { checkValues } from "../arrays/incoming.js";
import { Layout } from "../arrays/layout.js";
import { reallocate } from "../arrays/reallocate.js";
import type { Selector } from "../arrays/sections.js";
import { FortranError } from "../errors.js";
import { arithmeticOf } from "../intrinsics/arrays/arithmetic.js";
import { matmul } from "../intrinsics/arrays/products.js";
import { allocatedArray, type ArrayKind, checkCount, checkRange, checkSameType, type Scalar } from "./array-kind.js";
import { LuFactors } from "./lu-factors.js";

const [ROW, COLUMN] = [1, 2];
const NOUNS = ["", "row", "column"];

/** A dense, column-major matrix that can be resized. Subscripts count from 1. */
export class Matrix<T extends Scalar, A extends FortranArray<T> = FortranArray<T>> {
  /** The elements: the same array for as long as the matrix lives. */
  readonly array: A;

  /** A matrix of zeros, such as `new Matrix(Real64Array, 3, 4)`. */
  constructor(kind: ArrayKind<T, A>, rows: number, columns: number, name?: string);
  /** A matrix over a rank-2 array with lower bounds 1, without a copy. It can be resized if that is allocatable. */
  constructor(array: A & FortranArray<T>);
  constructor(kind: ArrayKind<T, A>, rows?: number, columns = 0, name = "matrix") {
    this.array = rows === undefined ? (kind as A) : allocatedArray<T, A>(kind, [rows, columns], name);
    const { layout } = this.array;
    if (layout.rank !== 2 || !layout.startsAtOne) {
      throw new FortranError(`a matrix needs rank 2 and lower bounds 1, not ${this.name}${layout.describe()}`);
    }
  }

  static fromRows<T extends Scalar, A extends FortranArray<T>>(
    kind: ArrayKind<T, A>,
    rows: readonly (readonly NoInfer<T>[])[],
    name = "matrix",
  ): Matrix<T, A> {
    const columns = rows[0]?.length ?? 0;
    for (const row of rows) checkLength(name, ROW, row.length, columns);
    const matrix = new Matrix<T, A>(kind, rows.length, columns, name);
    rows.forEach((row, i) => matrix.row(i + 1).setAll(row));
    return matrix;
  }

  static identity<T extends Scalar, A extends FortranArray<T>>(
    kind: ArrayKind<T, A>,
    order: number,
    name?: string,
  ): Matrix<T, A> {
    const matrix = new Matrix<T, A>(kind, order, order, name);
    matrix.diagonal().fill(arithmeticOf(matrix.array.type).one);
    return matrix;
  }

  get name(): string {
    return this.array.name;
  }

  get rows(): number {
    return this.array.extent(ROW);
  }

  get columns(): number {
    return this.array.extent(COLUMN);
  }

  get(i: number, j: number): T {
    return this.array.get(i, j);
  }

  set(i: number, j: number, value: T): void {
    this.array.set(i, j, value);
  }

  /** A view, as `column`, `diagonal` and `block` are. Views are valid until the shape changes. */
  row(i: number): A {
    return this.array.section(i, ":");
  }

  column(j: number): A {
    return this.array.section(":", j);
  }

  diagonal(): A {
    const { extents, strides } = this.array.present();
    return this.array.view(this.array.offset, new Layout([1], [Math.min(...extents)], [strides[0] + strides[1]]));
  }

  /** A view of some rows and columns, each given as ":" or `[first, last, step]`. */
  block(rows: Exclude<Selector, number>, columns: Exclude<Selector, number>): Matrix<T, A> {
    return new Matrix<T, A>(this.array.section(rows, columns));
  }

  /** Elements inside both shapes keep their subscripts. New ones are zero, or `fill`. */
  resize(rows: number, columns: number, fill?: T): void {
    for (const extent of [rows, columns]) checkCount(this.name, extent);
    reallocate(this.array, rows, columns, { fill });
  }

  /** Puts a row at a place from 1 to `rows + 1`. Without values, it is zero. */
  insertRow(i: number, values?: Iterable<T>): void {
    this.insertLine(ROW, i, values);
  }

  /** The same for a column. At the end, the cost is amortised: that of the column alone. */
  insertColumn(j: number, values?: Iterable<T>): void {
    this.insertLine(COLUMN, j, values);
  }

  removeRows(first: number, count = 1): void {
    checkRange(this.name, "row", first, count, this.rows);
    this.splice(ROW, first, count, 0);
  }

  removeColumns(first: number, count = 1): void {
    checkRange(this.name, "column", first, count, this.columns);
    this.splice(COLUMN, first, count, 0);
  }

  /** The product with a matrix, or with a vector. */
  times(other: Matrix<T, A>): Matrix<T, A>;
  times(other: A): A;
  times(other: Matrix<T, A> | A): Matrix<T, A> | A {
    const right = other instanceof FortranArray ? other : other.array;
    checkSameType(this.array, right);
    const product = matmul(this.array, right);
    return other instanceof FortranArray ? product : this.holding(product, `${this.name} * ${right.name}`);
  }

  plus(other: Matrix<T, A>): Matrix<T, A> {
    checkSameType(this.array, other.array);
    if (!this.array.present().sameShape(other.array.present())) {
      throw new FortranError(`cannot add ${other.array.toString()} to ${this.array.toString()}`);
    }
    const { plus } = arithmeticOf(this.array.type);
    const sum = this.clone(`${this.name} + ${other.name}`);
    other.array.forEachIndex((index, at) => sum.array.store(at, plus(sum.array.load(at), other.array.load(index))));
    return sum;
  }

  /** A copy with each element times a factor. */
  scaled(factor: T): Matrix<T, A> {
    const { times } = arithmeticOf(this.array.type);
    const result = this.clone();
    result.array.forEachIndex((index) => result.array.store(index, times(result.array.load(index), factor)));
    return result;
  }

  /** A transposed copy. */
  transpose(): Matrix<T, A> {
    const { lower, extents, strides } = this.array.present();
    const turned = new Layout(lower, [extents[1], extents[0]], [strides[1], strides[0]]);
    return this.holding(this.array.view(this.array.offset, turned), `transpose(${this.name})`);
  }

  /** Factors a square matrix of reals or complex numbers, to solve with it more than once. */
  lu(): LuFactors<T, A> {
    return new LuFactors<T, A>(this.array);
  }

  /** The `x` for which `this.times(x)` is `b`. Throws if the matrix is singular. */
  solve(b: Matrix<T, A>): Matrix<T, A>;
  solve(b: A): A;
  solve(b: Matrix<T, A> | A): Matrix<T, A> | A {
    const factors = this.lu();
    try {
      return b instanceof FortranArray ? factors.solve(b) : this.holding(factors.solve(b.array), "solution");
    } finally {
      factors.release();
    }
  }

  clone(name = this.name): Matrix<T, A> {
    return this.holding(this.array, name);
  }

  toRows(): T[][] {
    return Array.from({ length: this.rows }, (_, i) => this.row(i + 1).toArray());
  }

  /** Gives back the storage. Only `resize` makes the matrix usable again. */
  release(): void {
    if (allocated(this.array)) deallocate(this.array);
  }

  private holding(values: A, name: string): Matrix<T, A> {
    return new Matrix<T, A>(allocatedArray<T, A>(values, values.shape, name).assign(values));
  }

  private insertLine(dim: number, at: number, values: Iterable<T> | undefined): void {
    checkRange(this.name, NOUNS[dim], at, 1, this.array.extent(dim) + 1);
    const line = values ? [...values] : [];
    if (values) checkLength(this.name, dim, line.length, dim === ROW ? this.columns : this.rows);
    checkValues(this.array, line);
    this.splice(dim, at, 0, 1);
    (dim === ROW ? this.row(at) : this.column(at)).setAll(line);
  }

  /** Replaces rows or columns with others that are zero. */
  private splice(dim: number, first: number, removed: number, added: number): void {
    const { array } = this;
    checkDeferred(array);
    const { shape } = array;
    shape[dim - 1] += added - removed;
    if (first + removed > array.extent(dim)) return this.resize(shape[0], shape[1]);
    const part = (of: A, range: Selector): A => (dim === ROW ? of.section(range, ":") : of.section(":", range));
    const next = allocatedArray<T, A>(array, shape, this.name);
    part(next, [1, first - 1]).assign(part(array, [1, first - 1]));
    part(next, [first + added]).assign(part(array, [first + removed]));
    moveAlloc(next, array);
  }
}

function checkLength(name: string, dim: number, length: number, needed: number): void {
  if (length !== needed) throw new FortranError(`a ${NOUNS[dim]} of '${name}' needs ${needed} values, not ${length}`);
}
