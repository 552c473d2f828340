// A real as a fraction and a power of two. `kind` is 4 for single precision; any other is a double.
import { binaryExponent, scale, sign } from "./math/wide.js";

const HUGE_INTEGER = 2 ** 31 - 1;

function digitsOf(kind: number): number {
  return kind === 4 ? 24 : 53;
}

/** The exponent of the smallest normal number. */
function leastExponent(kind: number): number {
  return kind === 4 ? -126 : -1022;
}

export function isSubnormal(x: number, kind: number): boolean {
  return x !== 0 && Math.abs(x) < scale(1, leastExponent(kind));
}

/** @internal */
export function exponent(x: number): number {
  if (!Number.isFinite(x)) return HUGE_INTEGER;
  return x === 0 ? 0 : binaryExponent(x) + 1;
}

/** @internal */
export function fraction(x: number): number {
  return Number.isFinite(x) ? scale(x, -exponent(x)) : NaN;
}

/** @internal */
export function spacing(x: number, kind = 8): number {
  if (!Number.isFinite(x)) return NaN;
  return scale(1, Math.max(x === 0 ? -Infinity : exponent(x) - digitsOf(kind), leastExponent(kind)));
}

/** @internal */
export function rrspacing(x: number, kind = 8): number {
  return scale(Math.abs(fraction(x)), digitsOf(kind));
}

/** @internal The neighbour of `x` on the side of `target`. */
export function nextAfter(x: number, target: number, kind = 8): number {
  if (x === target || Number.isNaN(x) || Number.isNaN(target)) return x === target ? target : NaN;
  const digits = digitsOf(kind);
  if (!Number.isFinite(x)) return sign(scale(2 - scale(1, 1 - digits), 1 - leastExponent(kind)), x);
  const inward = x !== 0 && x > 0 !== target > x;
  const below = inward && Math.abs(fraction(x)) === 0.5 ? 1 : 0;
  const power = Math.max(x === 0 ? -Infinity : binaryExponent(x) - below, leastExponent(kind));
  const next = x + (target > x ? 1 : -1) * scale(1, power + 1 - digits);
  return next === 0 ? sign(0, x) : kind === 4 ? Math.fround(next) : next;
}

/** @internal The neighbour of `x` in the direction of the sign of `s`. */
export function nearest(x: number, s: number, kind = 8): number {
  return nextAfter(x, sign(Infinity, s), kind);
}

/** The first kind, from rows of a kind and its capacities, that has every capacity asked for. */
function firstKind(kinds: number[][], ...needs: number[]): number | undefined {
  return kinds.find((row) => needs.every((need, i) => need <= row[i + 1]))?.[0];
}

// prettier-ignore
const INTEGER_RANGES = [[1, 2], [2, 4], [4, 9], [8, 18], [16, 38]];
// prettier-ignore
const REAL_PRECISIONS_AND_RANGES = [[4, 6, 37], [8, 15, 307], [10, 18, 4931], [16, 33, 4931]];

/** @internal */
export function selectedIntKind(r: number): number {
  return firstKind(INTEGER_RANGES, r) ?? -1;
}

/** @internal */
export function selectedRealKind(p = 0, r = 0, radix = 2): number {
  if (radix !== 2) return -5;
  const kinds = REAL_PRECISIONS_AND_RANGES;
  return firstKind(kinds, p, r) ?? -((firstKind(kinds, p) ? 0 : 1) + (firstKind(kinds, 0, r) ? 0 : 2));
}

/** @internal */
export function selectedCharKind(name: string): number {
  const key = name.trimEnd().toLowerCase();
  return key === "ascii" || key === "default" ? 1 : key === "iso_10646" ? 4 : -1;
}
