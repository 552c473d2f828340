import { discard } from "../arrays/allocation.js";
import type { FortranArray } from "../arrays/fortran-array.js";
import { append, reallocate } from "../arrays/reallocate.js";
import { allocatedArray, type ArrayKind, checkCount, checkRange, unallocated } from "./array-kind.js";

/** Rows of different lengths. Each row is an allocatable array of its own, and subscripts count from 1. */
export class RaggedArray<T, A extends FortranArray<T> = FortranArray<T>> implements Iterable<A> {
  private readonly mold: A;
  private readonly arrays: A[] = [];

  constructor(kind: ArrayKind<T, A>, name = "ragged") {
    this.mold = unallocated<T, A>(kind, 1, name);
  }

  static from<T, A extends FortranArray<T>>(
    kind: ArrayKind<T, A>,
    rows: Iterable<Iterable<NoInfer<T>>>,
    name?: string,
  ): RaggedArray<T, A> {
    const ragged = new RaggedArray<T, A>(kind, name);
    for (const row of rows) ragged.pushRow(row);
    return ragged;
  }

  get name(): string {
    return this.mold.name;
  }

  get rows(): number {
    return this.arrays.length;
  }

  /** The number of elements in all rows. */
  get size(): number {
    return this.arrays.reduce((sum, row) => sum + row.size, 0);
  }

  /** The row itself, which stays the same array while it grows and while other rows come and go. */
  row(i: number): A {
    checkRange(this.name, "row", i, 1, this.rows);
    return this.arrays[i - 1];
  }

  get(i: number, j: number): T {
    return this.rowWith(i, j).get(j);
  }

  set(i: number, j: number, value: T): void {
    this.rowWith(i, j).set(j, value);
  }

  /** Adds an element at the end of a row, in amortised constant time. */
  push(i: number, value: T): void {
    append(this.row(i), [value]);
  }

  /** Adds a copy of these values as the last row, and returns that row. */
  pushRow(values: Iterable<T> = []): A {
    return this.insertRow(this.rows + 1, values);
  }

  insertRow(i: number, values: Iterable<T> = []): A {
    checkRange(this.name, "row", i, 1, this.rows + 1);
    const elements = [...values];
    const row = allocatedArray<T, A>(this.mold, [elements.length], this.name).setAll(elements);
    this.arrays.splice(i - 1, 0, row);
    return row;
  }

  /** Releases rows, and finalises their elements. */
  removeRows(first: number, count = 1): void {
    checkRange(this.name, "row", first, count, this.rows);
    // A finaliser may throw, so no row goes before all of them have run.
    for (const row of this.arrays.slice(first - 1, first - 1 + count)) row.finalizeElements();
    for (const row of this.arrays.splice(first - 1, count)) discard(row);
  }

  /** Sets the number of rows. New rows are empty. */
  resize(rows: number): void {
    checkCount(this.name, rows);
    if (rows < this.rows) this.removeRows(rows + 1, this.rows - rows);
    while (this.rows < rows) this.pushRow();
  }

  /** Sets the length of a row, as `reallocate` does. */
  resizeRow(i: number, length: number, fill?: T): void {
    checkCount(this.name, length);
    reallocate(this.row(i), length, { fill });
  }

  /** Removes every row. The array can be used again. */
  release(): void {
    this.resize(0);
  }

  /** A deep copy. */
  clone(name = this.name): RaggedArray<T, A> {
    return RaggedArray.from<T, A>(this.mold, this, name);
  }

  toRows(): T[][] {
    return this.arrays.map((row) => row.toArray());
  }

  [Symbol.iterator](): Iterator<A> {
    return this.arrays[Symbol.iterator]();
  }

  private rowWith(i: number, j: number): A {
    const row = this.row(i);
    if (!(j >= 1 && j <= row.size)) checkRange(this.name, `in row ${i}, element`, j, 1, row.size);
    return row;
  }
}
