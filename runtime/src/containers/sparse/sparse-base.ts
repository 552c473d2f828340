import type { FortranArray } from "../../arrays/fortran-array.js";
import { FortranError } from "../../errors.js";
import { checkCount, checkRange, type Scalar } from "../array-kind.js";
import { Matrix } from "../matrix.js";

/** @internal A stored element. Subscripts count from 1. */
export type SparseEntry<T> = [row: number, column: number, value: T];

/** Subscripts are stored as 32-bit integers. */
const LARGEST_EXTENT = 2 ** 31 - 2;

/** What every sparse matrix can do, however it is stored. */
export abstract class SparseBase<T extends Scalar, A extends FortranArray<T>> implements Iterable<SparseEntry<T>> {
  private shape = [0, 0];

  constructor(
    rows: number,
    columns: number,
    readonly name: string,
  ) {
    this.setShape(rows, columns);
  }

  /** The stored values, without a copy, in the order of `forEach`. Valid until entries come or go. */
  abstract get values(): A;
  /** Zero where nothing is stored. */
  abstract get(i: number, j: number): T;
  /** Visits the stored entries. */
  abstract forEach(visit: (row: number, column: number, value: T) => void): void;
  /** Entries outside the new shape are dropped. */
  abstract resize(rows: number, columns: number): void;
  /** Gives back the storage. */
  abstract release(): void;

  get rows(): number {
    return this.shape[0];
  }

  get columns(): number {
    return this.shape[1];
  }

  /** How many entries are stored. One that became zero still counts. */
  get entryCount(): number {
    return this.values.size;
  }

  toDense(): Matrix<T, A> {
    const dense = new Matrix<T, A>(this.values, this.rows, this.columns, this.name);
    this.forEach((i, j, value) => dense.set(i, j, value));
    return dense;
  }

  [Symbol.iterator](): Iterator<SparseEntry<T>> {
    const entries: SparseEntry<T>[] = [];
    this.forEach((...entry) => entries.push(entry));
    return entries[Symbol.iterator]();
  }

  protected checkShape(rows: number, columns: number): void {
    for (const extent of [rows, columns]) {
      checkCount(this.name, extent);
      if (extent > LARGEST_EXTENT) throw new FortranError(`'${this.name}': ${extent} is more than ${LARGEST_EXTENT}`);
    }
  }

  protected setShape(rows: number, columns: number): void {
    this.checkShape(rows, columns);
    this.shape = [rows, columns];
  }

  protected checkSubscripts(i: number, j: number): void {
    checkRange(this.name, "row", i, 1, this.rows);
    checkRange(this.name, "column", j, 1, this.columns);
  }
}
