import { FortranError } from "../errors.js";
import { truncate } from "../values/numbers.js";
import { compareStrings } from "../values/strings.js";
import { sign } from "./math/wide.js";

/** The remainder of integers, with the sign of `a`. */
export function mod(a: number, p: number): number {
  if (p === 0) throw new FortranError("integer division by zero");
  return (a % p) | 0;
}

/** The remainder of integers, with the sign of `p`. */
export function modulo(a: number, p: number): number {
  const rest = mod(a, p);
  return rest !== 0 && (rest ^ p) < 0 ? rest + p : rest;
}

/** @internal */
export function moduloReal(a: number, p: number): number {
  const rest = a % p;
  if (rest === 0) return sign(0, p);
  return a < 0 !== p < 0 ? rest + p : rest;
}

/** @internal */
export function moduloBig(a: bigint, p: bigint): bigint {
  const rest = a % p;
  return rest !== 0n && rest < 0n !== p < 0n ? rest + p : rest;
}

/** The nearest whole number; halves go away from zero. */
export function anint(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

/** The nearest `integer(4)`. */
export function nint(x: number): number {
  return truncate(anint(x));
}

/** @internal The magnitude of the integer `a` with the sign of `b`. */
export function isign(a: number, b: number): number {
  return (b < 0 ? -Math.abs(a) : Math.abs(a)) | 0;
}

/** @internal */
export function absBig(a: bigint): bigint {
  return a < 0n ? -a : a;
}

/** @internal */
export function signBig(a: bigint, b: bigint): bigint {
  return b < 0n ? -absBig(a) : absBig(a);
}

// Here and below, an undefined value is an optional argument that is absent.

/** @internal */
export function maxBig(first: bigint, ...others: (bigint | undefined)[]): bigint {
  for (const other of others) if (other !== undefined && other > first) first = other;
  return first;
}

/** @internal */
export function minBig(first: bigint, ...others: (bigint | undefined)[]): bigint {
  for (const other of others) if (other !== undefined && other < first) first = other;
  return first;
}

function extremeText(direction: number, best: string, others: (string | undefined)[]): string {
  let { length } = best;
  for (const other of others) {
    if (other === undefined) continue;
    length = Math.max(length, other.length);
    if (direction * compareStrings(other, best) > 0) best = other;
  }
  return best.padEnd(length);
}

/** @internal The last in order, padded to the length of the longest. */
export function maxText(first: string, ...others: (string | undefined)[]): string {
  return extremeText(1, first, others);
}

/** @internal The first in order, padded to the length of the longest. */
export function minText(first: string, ...others: (string | undefined)[]): string {
  return extremeText(-1, first, others);
}

/** @internal Whether `x`, already rounded to a whole number, does not fit in an integer of so many bits. */
export function outsideIntegers(x: number | bigint, bits: number): boolean {
  return !(x >= -(2 ** (bits - 1)) && x < 2 ** (bits - 1));
}

/** @internal Whether a finite `x` overflows `real(4)`. */
export function outsideReal32(x: number | bigint): boolean {
  return Number.isFinite(Number(x)) && !Number.isFinite(Math.fround(Number(x)));
}
