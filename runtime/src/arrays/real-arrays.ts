import { REAL32, REAL64 } from "../values/element-type.js";
import type { Shape } from "./fortran-array.js";
import { lastOf } from "./layout.js";
import { PlainArray } from "./plain-array.js";
import { type Storage, typedStorage } from "./storage.js";

const NO_REAL32 = new Float32Array(0);

/** An array of default `real`. */
export class Real32Array extends PlainArray<number> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(REAL32, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): number {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], number]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as number);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as number);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as number);
  }

  load(index: number): number {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: number): void {
    this.data[index] = value;
  }

  like(shape: Shape, name?: string): this {
    return new Real32Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Float32Array, length);
  }

  protected noStorage(): Storage {
    return NO_REAL32;
  }
}

const NO_REAL64 = new Float64Array(0);

/** An array of `real(real64)`. */
export class Real64Array extends PlainArray<number> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(REAL64, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): number {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], number]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as number);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as number);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as number);
  }

  load(index: number): number {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: number): void {
    this.data[index] = value;
  }

  like(shape: Shape, name?: string): this {
    return new Real64Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Float64Array, length);
  }

  protected noStorage(): Storage {
    return NO_REAL64;
  }
}
