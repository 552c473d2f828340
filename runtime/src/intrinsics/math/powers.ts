// Integer powers, with the multiplications in gfortran's order.
import { FortranError } from "../../errors.js";
import type { Complex } from "../../values/complex.js";

const f32 = Math.fround;

/** @internal An `integer(4)` to an integer power. A negative power gives 0 unless the base is 1 or -1. */
export function ipow(base: number, n: number): number {
  if (n < 0) {
    if (base === 0) throw new FortranError("zero is raised to a negative power");
    return Math.abs(base) !== 1 ? 0 : n % 2 === 0 ? 1 : base;
  }
  let result = 1;
  for (; n > 0; n = Math.floor(n / 2), base = Math.imul(base, base)) if (n & 1) result = Math.imul(result, base);
  return result;
}

/** @internal The same for `integer(8)`, or for `integer(16)` with 128 bits. */
export function ipowBig(base: bigint, n: number | bigint, bits = 64): bigint {
  let left = BigInt(n);
  if (left < 0n) return BigInt(ipow(Number(base), left % 2n === 0n ? -2 : -1));
  let result = 1n;
  for (; left > 0n; left >>= 1n, base = BigInt.asIntN(bits, base * base)) {
    if (left & 1n) result = BigInt.asIntN(bits, result * base);
  }
  return result;
}

/**
 * A `real(8)` to an integer power. gfortran inverts last for an exponent of default kind, and first for a `bigint`.
 * @internal
 */
export function powi(x: number, n: number | bigint): number {
  if (typeof n === "bigint") return n < 0n ? powi(1 / x, Number(-n)) : powi(x, Number(n));
  let left = Math.abs(n);
  let result = left & 1 ? x : 1;
  while ((left = Math.floor(left / 2)) > 0) {
    x *= x;
    if (left & 1) result *= x;
  }
  return n < 0 ? 1 / result : result;
}

/** @internal The same for `real(4)`. */
export function powi32(x: number, n: number | bigint): number {
  if (typeof n === "bigint") return n < 0n ? powi32(f32(1 / x), Number(-n)) : powi32(x, Number(n));
  let left = Math.abs(n);
  let result = left & 1 ? x : 1;
  while ((left = Math.floor(left / 2)) > 0) {
    x = f32(x * x);
    if (left & 1) result = f32(result * x);
  }
  return n < 0 ? f32(1 / result) : result;
}

/** @internal A complex number to an integer power. */
export function cpowi<Z extends Complex>(z: Z, n: number | bigint): Z {
  let result = z.like(1, 0);
  if (n < 0) z = result.over(z);
  // gfortran writes out the smallest powers, which shows in the signs of zeros.
  if (n === 1 || n === -1) return z;
  if (n === 2) return z.times(z);
  for (let left = Math.abs(Number(n)); left > 0; left = Math.floor(left / 2)) {
    if (left & 1) result = result.times(z);
    if (left > 1) z = z.times(z);
  }
  return result;
}
