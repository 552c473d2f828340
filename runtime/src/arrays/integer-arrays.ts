// Each element type has accessors of its own, although they read alike: an engine specialises a function for the
// classes that it has met, and one `get` shared by all of them runs several times slower.
import { INT128, INT16, INT32, INT64, INT8 } from "../values/element-type.js";
import type { Shape } from "./fortran-array.js";
import { lastOf } from "./layout.js";
import { PlainArray } from "./plain-array.js";
import { plainStorage, type Storage, typedStorage } from "./storage.js";

const NO_INTEGER8 = new Int8Array(0);

/** An array of `integer(int8)`. */
export class Integer8Array extends PlainArray<number> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(INT8, shape, name);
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
    return new Integer8Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Int8Array, length);
  }

  protected noStorage(): Storage {
    return NO_INTEGER8;
  }
}

const NO_INTEGER16 = new Int16Array(0);

/** An array of `integer(int16)`. */
export class Integer16Array extends PlainArray<number> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(INT16, shape, name);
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
    return new Integer16Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Int16Array, length);
  }

  protected noStorage(): Storage {
    return NO_INTEGER16;
  }
}

const NO_INTEGER32 = new Int32Array(0);

/** An array of default `integer`. */
export class Integer32Array extends PlainArray<number> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(INT32, shape, name);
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
    return new Integer32Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Int32Array, length);
  }

  protected noStorage(): Storage {
    return NO_INTEGER32;
  }
}

const NO_INTEGER64 = new BigInt64Array(0);

/** An array of `integer(int64)`. */
export class Integer64Array extends PlainArray<bigint> {
  declare data: Storage<bigint>;

  constructor(shape: Shape, name?: string) {
    super(INT64, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): bigint {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], bigint]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as bigint);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as bigint);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as bigint);
  }

  load(index: number): bigint {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: bigint): void {
    this.data[index] = value;
  }

  like(shape: Shape, name?: string): this {
    return new Integer64Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(BigInt64Array, length);
  }

  protected noStorage(): Storage {
    return NO_INTEGER64;
  }
}

const NO_INTEGER128 = [] as bigint[];

/** An array of `integer(16)`. */
export class Integer128Array extends PlainArray<bigint> {
  declare data: Storage<bigint>;

  constructor(shape: Shape, name?: string) {
    super(INT128, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): bigint {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], bigint]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as bigint);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as bigint);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as bigint);
  }

  load(index: number): bigint {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: bigint): void {
    this.data[index] = value;
  }

  like(shape: Shape, name?: string): this {
    return new Integer128Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return plainStorage(length, () => 0n);
  }

  protected noStorage(): Storage {
    return NO_INTEGER128;
  }
}
