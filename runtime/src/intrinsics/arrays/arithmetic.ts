import type { FortranArray, Shape } from "../../arrays/fortran-array.js";
import { Complex, Complex32 } from "../../values/complex.js";
import type { ElementType } from "../../values/element-type.js";

/** Sums and products of one element type, rounded or wrapped as that type is. For logicals: or, and. */
export interface Arithmetic<T> {
  readonly zero: T;
  readonly one: T;
  plus(a: T, b: T): T;
  times(a: T, b: T): T;
}

const f32 = Math.fround;

function integers(bits: number): Arithmetic<number> {
  const spare = 32 - bits;
  const wrap = (n: number): number => (n << spare) >> spare;
  return { zero: 0, one: 1, plus: (a, b) => wrap(a + b), times: (a, b) => wrap(Math.imul(a, b)) };
}

function bigIntegers(bits: number): Arithmetic<bigint> {
  return { zero: 0n, one: 1n, plus: (a, b) => BigInt.asIntN(bits, a + b), times: (a, b) => BigInt.asIntN(bits, a * b) };
}

function complexNumbers(zero: Complex): Arithmetic<Complex> {
  return { zero, one: zero.like(1, 0), plus: (a, b) => a.plus(b), times: (a, b) => a.times(b) };
}

const SINGLES: Arithmetic<number> = { zero: 0, one: 1, plus: (a, b) => f32(a + b), times: (a, b) => f32(a * b) };
const DOUBLES: Arithmetic<number> = { zero: 0, one: 1, plus: (a, b) => a + b, times: (a, b) => a * b };
const LOGICALS: Arithmetic<boolean> = { zero: false, one: true, plus: (a, b) => a || b, times: (a, b) => a && b };

export function arithmeticOf<T>({ category, kind }: ElementType<T>): Arithmetic<T> {
  let arithmetic: Arithmetic<unknown> = LOGICALS;
  if (category === "integer") arithmetic = kind <= 4 ? integers(8 * kind) : bigIntegers(8 * kind);
  else if (category === "real") arithmetic = kind === 4 ? SINGLES : DOUBLES;
  else if (category === "complex") arithmetic = complexNumbers(kind === 4 ? new Complex32(0) : new Complex(0));
  return arithmetic as Arithmetic<T>;
}

/** @internal The elements of a numeric array in an array of another class, whose type holds them. */
export function converted<A extends FortranArray>(array: FortranArray, Class: new (shape: Shape) => A): A {
  const result = new Class(array.shape);
  const { zero } = arithmeticOf(result.type);
  array.forEachIndex((index, position) => {
    const value = array.load(index) as number | bigint | Complex;
    if (value instanceof Complex) result.store(position, value);
    else if (zero instanceof Complex) result.store(position, zero.like(Number(value), 0));
    else result.store(position, typeof zero === "bigint" ? BigInt(value) : Number(value));
  });
  return result;
}
