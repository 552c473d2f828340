import { LOGICAL32 } from "../values/element-type.js";
import type { Shape } from "./fortran-array.js";
import { lastOf } from "./layout.js";
import { PlainArray } from "./plain-array.js";
import { projectedStorage, type Storage, typedStorage } from "./storage.js";

const NO_LOGICAL = new Uint8Array(0);

/** An array of `logical`, stored as one byte for each element whatever its kind. */
export class LogicalArray extends PlainArray<boolean> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(LOGICAL32, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): boolean {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], boolean]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as boolean);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as boolean);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as boolean);
  }

  load(index: number): boolean {
    return (this.data[index] ?? this.outsideStorage()) !== 0;
  }

  store(index: number, value: boolean): void {
    this.data[index] = value ? 1 : 0;
  }

  like(shape: Shape, name?: string): this {
    return new LogicalArray(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Uint8Array, length);
  }

  protected noStorage(): Storage {
    return NO_LOGICAL;
  }

  override projection(
    source: object,
    length: number,
    read: (index: number) => boolean,
    write: (index: number, value: boolean) => void,
  ): Storage {
    return projectedStorage(
      source,
      length,
      (index) => Number(read(index)),
      (index, value) => write(index, value !== 0),
    );
  }
}
