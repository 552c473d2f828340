import { FortranError } from "../errors.js";

/** @internal Rounds to `real32`. */
export const f32: (x: number) => number = Math.fround;

/** @internal Wraps to `integer(1)`. */
export const i8 = (n: number): number => (n << 24) >> 24;
/** @internal Wraps to `integer(2)`. */
export const i16 = (n: number): number => (n << 16) >> 16;
/** @internal Wraps to `integer(8)`. */
export const i64 = (n: bigint): bigint => BigInt.asIntN(64, n);
/** @internal Wraps to `integer(16)`. */
export const i128 = (n: bigint): bigint => BigInt.asIntN(128, n);

/** @internal An `integer(8)` or `integer(16)` wrapped to `integer(4)`. */
export const narrow = (n: bigint): number => Number(BigInt.asIntN(32, n));

/** @internal Integer division, towards zero. */
export function quotient(dividend: number, divisor: number): number {
  if (divisor === 0) throw new FortranError("integer division by zero");
  return (dividend / divisor) | 0;
}

/** @internal Truncates a real to `integer(4)`. What does not fit gives the most negative integer, as on x86. */
export function truncate(x: number): number {
  return x > -2147483649 && x < 2147483648 ? x | 0 : -2147483648;
}

/** @internal Truncates a real to `integer(8)`, or to `integer(16)` with 128 bits. */
export function truncateToBigInt(x: number, bits = 64): bigint {
  return Math.abs(x) < 2 ** (bits - 1) ? BigInt(Math.trunc(x)) : -(1n << BigInt(bits - 1));
}

/** @internal How many passes a counted loop makes. */
export function tripCount(first: number, last: number, step: number): number {
  if (step === 0) throw new FortranError("the step of a loop is zero");
  return Math.max(0, Math.trunc((last - first + step) / step));
}

/** @internal The values of an implied do in an array constructor. */
export function impliedDo<T>(first: number, last: number, step: number, item: (index: number) => T): T[] {
  const values: T[] = [];
  for (let left = tripCount(first, last, step), index = first; left > 0; left--, index += step)
    values.push(item(index));
  return values;
}

/** @internal A step of `maxval`, which passes over NaN. */
export const larger = (best: number, x: number): number => (x > best || best !== best ? x : best);
/** @internal A step of `minval`. */
export const smaller = (best: number, x: number): number => (x < best || best !== best ? x : best);

/** @internal A list of so many equal values, as `3*0.0` in a `data` statement. */
export function repeated<T>(count: number, value: T): T[] {
  return new Array<T>(count).fill(value);
}

/** @internal `x**2`. */
export const square = (x: number): number => x * x;

/** @internal `.and.` whose second operand is always evaluated, because it has effects. */
export const both = (a: boolean, b: boolean): boolean => a && b;
/** @internal `.or.` whose second operand is always evaluated. */
export const either = (a: boolean, b: boolean): boolean => a || b;

/** @internal How many passes a loop makes whose variable is a `real32`. */
export function tripCount32(first: number, last: number, step: number): number {
  return tripCount(0, f32(f32(last - first) / step), 1);
}
