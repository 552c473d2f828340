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
    return this.load(this.offset + this.layout.locate(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], number]): void;
  set(i: unknown, j?: unknown, k?: unknown, l?: unknown, ...more: unknown[]): void {
    this.store(this.offset + this.layout.locateTarget(this, i, j, k, l, more), lastOf(j, k, l, more));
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
    return this.load(this.offset + this.layout.locate(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], number]): void;
  set(i: unknown, j?: unknown, k?: unknown, l?: unknown, ...more: unknown[]): void {
    this.store(this.offset + this.layout.locateTarget(this, i, j, k, l, more), lastOf(j, k, l, more));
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
