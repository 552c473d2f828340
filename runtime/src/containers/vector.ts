import { clearRun, moveRun } from "../arrays/copying.js";
import type { FortranArray } from "../arrays/fortran-array.js";
import { checkValue, checkValues } from "../arrays/incoming.js";
import { Layout } from "../arrays/layout.js";
import { storageFor } from "../arrays/storage.js";
import { FortranError } from "../errors.js";
import { closeBlock, openBlock, resizeBlock } from "../memory/block.js";
import { type ArrayKind, checkCount, checkRange, unallocated } from "./array-kind.js";

const FIRST_CAPACITY = 8;

/**
 * A list that grows by doubling, on the storage of a Fortran array. Positions count from 1. Objects are copied in,
 * and finalised when they are erased. The profiler sees its capacity.
 */
export class Vector<T, A extends FortranArray<T> = FortranArray<T>> implements Iterable<T> {
  /** As long as the capacity. The spare elements keep their initial value. */
  declare private readonly storage: A;
  declare private used: number;
  declare private room: number;

  /** Such as `new Vector(Real64Array)` or `new Vector(objectsOf(Particle), "particles")`. */
  constructor(kind: ArrayKind<T, A>, name = "vector") {
    this.storage = unallocated<T, A>(kind, 1, name);
    this.used = 0;
    this.room = 0;
  }

  static from<T, A extends FortranArray<T>>(
    kind: ArrayKind<T, A>,
    values: Iterable<NoInfer<T>>,
    name?: string,
  ): Vector<T, A> {
    return new Vector<T, A>(kind, name).pushAll(values);
  }

  get name(): string {
    return this.storage.name;
  }

  get size(): number {
    return this.used;
  }

  /** How many elements fit before it has to move. */
  get capacity(): number {
    return this.room;
  }

  get(position: number): T {
    return this.storage.load(this.indexOf(position));
  }

  set(position: number, value: T): void {
    this.storage.store(this.indexOf(position), value);
  }

  /** Adds an element at the end, in amortised constant time. */
  push(value: T): void {
    const { used } = this;
    if (used === this.room) {
      checkValue(this.storage, value);
      this.makeRoom(used + 1);
    }
    try {
      this.storage.store(used, value);
    } catch (error) {
      this.abandon(used, 1);
      throw error;
    }
    this.used = used + 1;
  }

  pushAll(values: Iterable<T>): this {
    return this.insertAll(this.used + 1, values);
  }

  /** Takes the last element out. An object is handed over as it is, without being finalised. */
  pop(): T {
    if (this.used === 0) throw new FortranError(`cannot pop from '${this.name}': it is empty`);
    const value = this.storage.load(--this.used);
    clearRun(this.storage, this.used, 1);
    return value;
  }

  /** Puts an element at a position from 1 to `size + 1`, and moves the later ones up. */
  insert(position: number, value: T): void {
    this.insertAll(position, [value]);
  }

  insertAll(position: number, values: Iterable<T>): this {
    checkRange(this.name, "position", position, 1, this.used + 1);
    // Listed first, because the values may be this vector's own.
    const added = [...values];
    const { storage, used } = this;
    checkValues(storage, added);
    this.makeRoom(used + added.length);
    moveRun(storage, position - 1 + added.length, storage, position - 1, used - position + 1);
    clearRun(storage, position - 1, Math.min(added.length, used - position + 1));
    try {
      added.forEach((value, i) => storage.store(position - 1 + i, value));
    } catch (error) {
      this.abandon(position - 1, added.length);
      throw error;
    }
    this.used += added.length;
    return this;
  }

  /** Removes elements, and moves the later ones down. */
  erase(position: number, count = 1): void {
    checkRange(this.name, "position", position, count, this.used);
    const { storage } = this;
    const erased = storage.view(position - 1, Layout.vector(count));
    erased.finalizeElements();
    erased.releaseElements();
    this.used -= count;
    moveRun(storage, position - 1, storage, position - 1 + count, this.used - position + 1);
    clearRun(storage, this.used, count);
  }

  /** New elements are zero, false, blank or default-initialised, or `fill`. */
  resize(size: number, fill?: T): void {
    checkCount(this.name, size);
    if (size <= this.used) return this.erase(size + 1, this.used - size);
    if (fill !== undefined) checkValue(this.storage, fill);
    this.makeRoom(size);
    try {
      if (fill !== undefined) this.storage.view(this.used, Layout.vector(size - this.used)).fill(fill);
    } catch (error) {
      this.abandon(this.used, size - this.used);
      throw error;
    }
    this.used = size;
  }

  /** Removes every element, and keeps the capacity. */
  clear(): void {
    this.resize(0);
  }

  /** Makes the capacity at least so large. */
  reserve(capacity: number): void {
    checkCount(this.name, capacity);
    if (capacity > this.room) this.moveTo(capacity);
  }

  /** Gives back the spare capacity. */
  shrinkToFit(): void {
    if (this.room > this.used) this.moveTo(this.used);
  }

  /** Removes every element and gives back the storage. The vector can be used again. */
  release(): void {
    this.clear();
    this.shrinkToFit();
  }

  /** The elements as a Fortran array, without a copy. Valid until the size or the capacity changes. */
  view(): A {
    return this.storage.view(0, Layout.vector(this.used));
  }

  /** A deep copy. */
  clone(name = this.name): Vector<T, A> {
    return Vector.from<T, A>(this.storage, this, name);
  }

  toArray(): T[] {
    return this.view().toArray();
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let index = 0; index < this.used; index++) yield this.storage.load(index);
  }

  private indexOf(position: number): number {
    if (!(position >= 1 && position <= this.used && Number.isInteger(position))) {
      checkRange(this.name, "position", position, 1, this.used);
    }
    return position - 1;
  }

  /** Closes a gap whose elements could not all be stored: copying an object runs code of its class, which can throw. */
  private abandon(first: number, count: number): void {
    const { storage, used } = this;
    storage.view(first, Layout.vector(count)).releaseElements();
    moveRun(storage, first, storage, first + count, used - first);
    clearRun(storage, used, count);
  }

  private makeRoom(size: number): void {
    if (size > this.room) this.moveTo(Math.max(size, 2 * this.room, FIRST_CAPACITY));
  }

  private moveTo(capacity: number): void {
    const { storage, used } = this;
    const { bytes } = storage.type;
    const moved = storage.view(0, Layout.vector(capacity), storageFor(storage, capacity));
    moveRun(moved, 0, storage, 0, used);
    let { block } = storage;
    if (!block) block = openBlock(this.name, capacity * bytes, false);
    else if (capacity > 0) resizeBlock(block, capacity * bytes, used * bytes);
    else closeBlock(block);
    storage.attach(moved.data, 0, moved.layout, capacity > 0 ? block : undefined);
    this.room = capacity;
  }
}
