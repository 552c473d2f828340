import { discard, ensureShape } from "../../arrays/allocation.js";
import type { FortranArray } from "../../arrays/fortran-array.js";
import { Integer32Array } from "../../arrays/integer-arrays.js";
import { type Arithmetic, arithmeticOf } from "../../intrinsics/arrays/arithmetic.js";
import { Complex } from "../../values/complex.js";
import { type ArrayKind, type Scalar, unallocated } from "../array-kind.js";
import type { Matrix } from "../matrix.js";
import { Vector } from "../vector.js";
import { CompressedMatrix } from "./compressed-matrix.js";
import { SparseBase } from "./sparse-base.js";

const FIRST_SLOTS = 16;

export function isZero(value: Scalar): boolean {
  return value instanceof Complex ? value.re === 0 && value.im === 0 : Number(value) === 0;
}

/** A sparse matrix that is assembled entry by entry, in any order, each in constant time. */
export class SparseMatrix<T extends Scalar, A extends FortranArray<T> = FortranArray<T>> extends SparseBase<T, A> {
  /** The row and the column of each entry in turn. */
  private readonly places: Vector<number>;
  private readonly stored: Vector<T, A>;
  /** A hash table at most half full, whose slots hold the number of an entry, or 0. */
  private readonly slots: Integer32Array;
  private readonly arithmetic: Arithmetic<T>;

  constructor(kind: ArrayKind<T, A>, rows: number, columns: number, name = "sparse") {
    super(rows, columns, name);
    this.places = new Vector(Integer32Array, name);
    this.stored = new Vector<T, A>(kind, name);
    this.slots = unallocated(Integer32Array, 1, name);
    this.arithmetic = arithmeticOf(this.values.type);
  }

  /** The elements of a dense matrix that are not zero. */
  static fromDense<T extends Scalar, A extends FortranArray<T>>(dense: Matrix<T, A>): SparseMatrix<T, A> {
    const sparse = new SparseMatrix<T, A>(dense.array, dense.rows, dense.columns, dense.name);
    for (let j = 1; j <= dense.columns; j++) {
      for (let i = 1; i <= dense.rows; i++) if (!isZero(dense.get(i, j))) sparse.set(i, j, dense.get(i, j));
    }
    return sparse;
  }

  get values(): A {
    return this.stored.view();
  }

  get(i: number, j: number): T {
    const entry = this.find(i, j);
    return entry === 0 ? this.arithmetic.zero : this.stored.get(entry);
  }

  set(i: number, j: number, value: T): void {
    const entry = this.find(i, j);
    if (entry === 0) this.insert(i, j, value);
    else this.stored.set(entry, value);
  }

  /** Adds to an element, as the assembly of finite elements does. */
  add(i: number, j: number, value: T): void {
    const entry = this.find(i, j);
    if (entry === 0) this.insert(i, j, value);
    else this.stored.set(entry, this.arithmetic.plus(this.stored.get(entry), value));
  }

  /** In the order in which they were first stored. */
  forEach(visit: (row: number, column: number, value: T) => void): void {
    const { places, stored } = this;
    for (let n = 1; n <= stored.size; n++) visit(places.get(2 * n - 1), places.get(2 * n), stored.get(n));
  }

  resize(rows: number, columns: number): void {
    const shrinks = rows < this.rows || columns < this.columns;
    this.setShape(rows, columns);
    if (!shrinks || this.stored.size === 0) return;
    let kept = 0;
    this.forEach((i, j, value) => {
      if (i > rows || j > columns) return;
      this.stored.set(++kept, value);
      this.places.set(2 * kept - 1, i);
      this.places.set(2 * kept, j);
    });
    this.stored.resize(kept);
    this.places.resize(2 * kept);
    this.rehash(this.slots.size);
  }

  transpose(): SparseMatrix<T, A> {
    const turned = new SparseMatrix<T, A>(this.values, this.columns, this.rows, `transpose(${this.name})`);
    this.forEach((i, j, value) => turned.set(j, i, value));
    return turned;
  }

  /** A copy in compressed sparse rows. */
  toCsr(): CompressedMatrix<T, A> {
    return CompressedMatrix.from<T, A>("csr", this);
  }

  /** A copy in compressed sparse columns. */
  toCsc(): CompressedMatrix<T, A> {
    return CompressedMatrix.from<T, A>("csc", this);
  }

  /** Removes every entry. The matrix can be used again. */
  release(): void {
    this.places.release();
    this.stored.release();
    discard(this.slots);
  }

  private find(i: number, j: number): number {
    this.checkSubscripts(i, j);
    return this.stored.size === 0 ? 0 : this.slots.load(this.slotOf(i, j));
  }

  /** The slot of an entry, or the free one where it belongs. */
  private slotOf(i: number, j: number): number {
    const { slots, places } = this;
    const mask = slots.layout.size - 1;
    const mixed = Math.imul(i, 0x9e3779b1) ^ Math.imul(j, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots.load(slot);
      if (entry === 0 || (places.get(2 * entry - 1) === i && places.get(2 * entry) === j)) return slot;
    }
  }

  private insert(i: number, j: number, value: T): void {
    const { size } = this.slots.layout;
    if (2 * this.stored.size >= size) this.rehash(Math.max(FIRST_SLOTS, 2 * size));
    // Memory may run out, so all of it is had before the entry is stored anywhere.
    if (this.places.size === this.places.capacity) this.places.reserve(Math.max(FIRST_SLOTS / 2, 2 * this.places.size));
    this.stored.push(value);
    this.places.push(i);
    this.places.push(j);
    this.slots.store(this.slotOf(i, j), this.stored.size);
  }

  private rehash(size: number): void {
    ensureShape(this.slots, size);
    this.slots.fill(0);
    let entry = 0;
    this.forEach((i, j) => this.slots.store(this.slotOf(i, j), ++entry));
  }
}
