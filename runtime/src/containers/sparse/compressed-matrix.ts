import { discard } from "../../arrays/allocation.js";
import { FortranArray } from "../../arrays/fortran-array.js";
import { FortranError } from "../../errors.js";
import { arithmeticOf } from "../../intrinsics/arrays/arithmetic.js";
import { checkSameType, type Scalar } from "../array-kind.js";
import { Matrix } from "../matrix.js";
import { compress, type Entries, type Lines, multiplyLines, multiplyVector, rawIntegers } from "./lines.js";
import { SparseBase } from "./sparse-base.js";

/** @internal Compressed sparse rows or columns. */
export type CompressedFormat = "csr" | "csc";

/** A sparse matrix in CSR or CSC, for products. `SparseMatrix.toCsr` and `toCsc` make it. */
export class CompressedMatrix<T extends Scalar, A extends FortranArray<T> = FortranArray<T>> extends SparseBase<T, A> {
  private constructor(
    readonly format: CompressedFormat,
    rows: number,
    columns: number,
    private lines: Lines<A>,
  ) {
    super(rows, columns, lines.values.name);
  }

  /** @internal */
  static from<T extends Scalar, A extends FortranArray<T>>(
    format: CompressedFormat,
    source: Entries<T, A>,
  ): CompressedMatrix<T, A> {
    return new CompressedMatrix<T, A>(format, source.rows, source.columns, compress(source, format === "csr"));
  }

  /** Where each row (in CSC, column) starts in `indices`, and where the last ends. From 0, as SciPy's `indptr`. */
  get pointers(): Int32Array {
    return rawIntegers(this.lines.pointers);
  }

  /** The column (in CSC, row) of each entry, from 0 and ascending within its line. */
  get indices(): Int32Array {
    return rawIntegers(this.lines.indices);
  }

  get values(): A {
    return this.lines.values;
  }

  get(i: number, j: number): T {
    this.checkSubscripts(i, j);
    const { pointers, indices, values } = this;
    const [line, sought] = this.format === "csr" ? [i - 1, j - 1] : [j - 1, i - 1];
    for (let low = pointers[line], high = pointers[line + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (indices[middle] === sought) return values.load(middle);
      if (indices[middle] < sought) low = middle + 1;
      else high = middle;
    }
    return arithmeticOf(values.type).zero;
  }

  /** Row by row, or in CSC column by column. */
  forEach(visit: (row: number, column: number, value: T) => void): void {
    const { pointers, indices, values } = this;
    const byRows = this.format === "csr";
    for (let line = 1; line < pointers.length; line++) {
      for (let at = pointers[line - 1]; at < pointers[line]; at++) {
        if (byRows) visit(line, indices[at] + 1, values.load(at));
        else visit(indices[at] + 1, line, values.load(at));
      }
    }
  }

  resize(rows: number, columns: number): void {
    const { name, values } = this;
    const inside: Entries<T, A>["forEach"] = (visit) =>
      this.forEach((i, j, value) => i <= rows && j <= columns && visit(i, j, value));
    this.checkShape(rows, columns);
    const lines = compress<T, A>({ name, values, rows, columns, forEach: inside }, this.format === "csr");
    this.setShape(rows, columns);
    this.release();
    this.lines = lines;
  }

  /** A transposed copy in the same format. */
  transpose(): CompressedMatrix<T, A> {
    const lines = compress<T, A>(this, this.format !== "csr", `transpose(${this.name})`);
    return new CompressedMatrix<T, A>(this.format, this.columns, this.rows, lines);
  }

  /** A copy in compressed sparse rows. */
  toCsr(): CompressedMatrix<T, A> {
    return CompressedMatrix.from<T, A>("csr", this);
  }

  /** A copy in compressed sparse columns. */
  toCsc(): CompressedMatrix<T, A> {
    return CompressedMatrix.from<T, A>("csc", this);
  }

  /** The product with a vector, a dense matrix or a compressed matrix. The last gives this one's format. */
  times(other: A): A;
  times(other: Matrix<T, A>): Matrix<T, A>;
  times(other: CompressedMatrix<T, A>): CompressedMatrix<T, A>;
  times(other: A | Matrix<T, A> | CompressedMatrix<T, A>): unknown {
    if (other instanceof FortranArray) return this.timesVector(other);
    checkSameType(this.values, other instanceof Matrix ? other.array : other.values);
    this.checkInner(other.name, other.rows);
    const name = `${this.name} * ${other.name}`;
    if (other instanceof CompressedMatrix) return this.timesCompressed(other, name);
    const product = new Matrix<T, A>(this.values, this.rows, other.columns, name);
    for (let j = 1; j <= other.columns; j++) product.column(j).assign(this.timesVector(other.column(j)));
    return product;
  }

  release(): void {
    for (const array of [this.lines.pointers, this.lines.indices, this.lines.values]) discard(array);
  }

  private checkInner(name: string, rows: number): void {
    if (rows === this.columns) return;
    throw new FortranError(`'${this.name}' has ${this.columns} columns, but '${name}' has ${rows} rows`);
  }

  private timesVector(x: A): A {
    checkSameType(this.values, x);
    if (x.rank !== 1) throw new FortranError(`'${x.name}' has rank ${x.rank}: pass a vector or a Matrix`);
    this.checkInner(x.name, x.size);
    const y = x.like([this.rows], x.name);
    multiplyVector(this.lines, this.format === "csr", x.packed(), y);
    return y;
  }

  private timesCompressed(other: CompressedMatrix<T, A>, name: string): CompressedMatrix<T, A> {
    const { format, rows } = this;
    const right = other.format === format ? other : CompressedMatrix.from<T, A>(format, other);
    // The columns of a product are the rows of the product of the transposes, taken in the other order.
    const lines =
      format === "csr"
        ? multiplyLines<T, A>(this.lines, right.lines, other.columns, name)
        : multiplyLines<T, A>(right.lines, this.lines, rows, name);
    if (right !== other) right.release();
    return new CompressedMatrix<T, A>(format, rows, other.columns, lines);
  }
}
