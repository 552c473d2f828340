import { Complex, Complex32 } from "../values/complex.js";
import { COMPLEX32, COMPLEX64 } from "../values/element-type.js";
import type { Shape } from "./fortran-array.js";
import { lastOf } from "./layout.js";
import { PlainArray } from "./plain-array.js";
import { projectedStorage, type Storage, typedStorage } from "./storage.js";

/** Real and imaginary parts alternate in `data`. */
export abstract class ComplexArray<Z extends Complex> extends PlainArray<Z> {
  override get width(): number {
    return 2;
  }

  override projection(
    source: object,
    length: number,
    read: (index: number) => Z,
    write: (index: number, value: Z) => void,
  ): Storage {
    return projectedStorage(
      source,
      2 * length,
      (at) => (at % 2 === 0 ? read(at / 2).re : read((at - 1) / 2).im),
      (at, part) => {
        const index = Math.floor(at / 2);
        const z = read(index);
        write(index, at % 2 === 0 ? z.like(part, z.im) : z.like(z.re, part));
      },
    );
  }
}

const NO_COMPLEX32 = new Float32Array(0);

/** An array of default `complex`, whose parts are `real32`. */
export class Complex32Array extends ComplexArray<Complex32> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(COMPLEX32, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): Complex32 {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], Complex32]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as Complex32);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as Complex32);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as Complex32);
  }

  load(index: number): Complex32 {
    return new Complex32(this.data[2 * index] ?? this.outsideStorage(), this.data[2 * index + 1]);
  }

  store(index: number, value: Complex32): void {
    this.data[2 * index] = value.re;
    this.data[2 * index + 1] = value.im;
  }

  like(shape: Shape, name?: string): this {
    return new Complex32Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Float32Array, 2 * length);
  }

  protected noStorage(): Storage {
    return NO_COMPLEX32;
  }
}

const NO_COMPLEX64 = new Float64Array(0);

/** An array of `complex(real64)`. */
export class Complex64Array extends ComplexArray<Complex> {
  declare data: Storage<number>;

  constructor(shape: Shape, name?: string) {
    super(COMPLEX64, shape, name);
  }

  get(i: number, j?: number, k?: number, ...more: number[]): Complex {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], Complex]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as Complex);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as Complex);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as Complex);
  }

  load(index: number): Complex {
    return new Complex(this.data[2 * index] ?? this.outsideStorage(), this.data[2 * index + 1]);
  }

  store(index: number, value: Complex): void {
    this.data[2 * index] = value.re;
    this.data[2 * index + 1] = value.im;
  }

  like(shape: Shape, name?: string): this {
    return new Complex64Array(shape, name).ofType(this.type) as this;
  }

  newStorage(length: number): Storage {
    return typedStorage(Float64Array, 2 * length);
  }

  protected noStorage(): Storage {
    return NO_COMPLEX64;
  }
}
