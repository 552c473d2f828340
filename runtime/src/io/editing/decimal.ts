// Exact conversion between doubles and decimal digits.
import type { Rounding } from "../modes.js";

/** The number 0.DIGITS times ten to the `point`. Zero has no digits; trailing zeros may be left out. */
export interface Decimal {
  readonly digits: string;
  readonly point: number;
}

export const ZERO: Decimal = { digits: "", point: 0 };

/** The most digits that `toFixed` and `toExponential` give. */
const MOST_BUILT_IN = 100;
const POWERS_OF_TWO = Array.from({ length: 64 }, (_, power) => 2 ** power);
const scratch = new DataView(new ArrayBuffer(8));

/** Every digit of a positive double. */
function expand(magnitude: number): Decimal {
  scratch.setFloat64(0, magnitude);
  const biased = scratch.getUint16(0) >> 4;
  const mantissa = BigInt.asUintN(52, scratch.getBigUint64(0)) | (biased > 0 ? 1n << 52n : 0n);
  const power = Math.max(1, biased) - 1075;
  const digits = (power >= 0 ? mantissa << BigInt(power) : mantissa * 5n ** BigInt(-power)).toString();
  return { digits: digits.replace(/0+$/, ""), point: digits.length + Math.min(0, power) };
}

function roundsAway({ digits }: Decimal, kept: number, rounding: Rounding, negative: boolean): boolean {
  if (rounding === "zero") return false;
  if (rounding === "up" || rounding === "down") return negative === (rounding === "down");
  if (kept < 0) return false;
  if (digits[kept] !== "5" || digits.length > kept + 1) return digits[kept] >= "5";
  return rounding === "compatible" || (kept > 0 && Number(digits[kept - 1]) % 2 === 1);
}

function roundTo(exact: Decimal, kept: number, rounding: Rounding, negative: boolean): Decimal {
  if (kept >= exact.digits.length) return exact;
  const head = exact.digits.slice(0, Math.max(0, kept));
  if (!roundsAway(exact, kept, rounding, negative)) return kept > 0 ? { digits: head, point: exact.point } : ZERO;
  const digits = (BigInt(head) + 1n).toString();
  return { digits, point: exact.point - kept + digits.length };
}

export function isNearest(rounding: Rounding): boolean {
  return rounding === "processor_defined" || rounding === "nearest";
}

/** The built-in conversions round a tie away from zero, where Fortran rounds it to even. */
function mayBeTie(magnitude: number, places: number): boolean {
  const scaled = magnitude * (POWERS_OF_TWO[places + 1] ?? 2 ** (places + 1));
  return Number.isInteger(scaled) && !Number.isInteger(scaled / 2);
}

/** Each is exact. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, the error of one multiplication is far less than the margin. */
const MOST_SCALED = 2 ** 43;
const TIE_MARGIN = 2 ** -8;

/** Rounds to the nearest with one multiplication, where its error cannot matter. */
function roundQuickly(magnitude: number, places: number): Decimal | undefined {
  if (Math.abs(places) >= POWERS_OF_TEN.length) return undefined;
  const scaled = places < 0 ? magnitude / POWERS_OF_TEN[-places] : magnitude * POWERS_OF_TEN[places];
  const whole = Math.round(scaled);
  if (scaled > MOST_SCALED || Math.abs(scaled - whole) > 0.5 - TIE_MARGIN) return undefined;
  if (whole === 0) return ZERO;
  // Small integers become text much faster than doubles do.
  const high = Math.floor(whole / 1e8);
  const digits = high === 0 ? String(whole | 0) : String(high | 0) + String((whole - high * 1e8 + 1e8) | 0).slice(1);
  return { digits, point: digits.length - places };
}

/** The magnitude of a finite number, rounded to so many places after the point. */
export function roundToPlaces(x: number, places: number, rounding: Rounding): Decimal {
  const magnitude = Math.abs(x);
  if (magnitude === 0) return ZERO;
  const quick = isNearest(rounding) ? roundQuickly(magnitude, places) : undefined;
  if (quick) return quick;
  if (
    isNearest(rounding) &&
    places >= 0 &&
    places <= MOST_BUILT_IN &&
    magnitude < 1e21 &&
    !mayBeTie(magnitude, places)
  ) {
    const text = magnitude.toFixed(places);
    const point = places === 0 ? text.length : text.length - places - 1;
    const digits = text.slice(0, point) + text.slice(point + 1);
    let zeros = 0;
    while (digits.charCodeAt(zeros) === 48) zeros++;
    return zeros === digits.length ? ZERO : { digits: digits.slice(zeros), point: point - zeros };
  }
  const exact = expand(magnitude);
  return roundTo(exact, exact.point + places, rounding, x < 0);
}

/** The magnitude of a finite number, rounded to so many significant digits. */
export function roundToDigits(x: number, count: number, rounding: Rounding): Decimal {
  const magnitude = Math.abs(x);
  if (magnitude === 0) return ZERO;
  if (isNearest(rounding) && count >= 1 && count <= MOST_BUILT_IN) {
    // The logarithm may be one off, and rounding may carry: the number of digits shows both.
    const quick = roundQuickly(magnitude, count - 1 - Math.floor(Math.log10(magnitude)));
    if (quick?.digits.length === count && !/^10*$/.test(quick.digits)) return quick;
    const text = magnitude.toExponential(count - 1);
    const end = count === 1 ? 1 : count + 1;
    const point = Number(text.slice(end + 1)) + 1;
    if (!mayBeTie(magnitude, count - point)) return { digits: text[0] + text.slice(2, end), point };
  }
  return roundTo(expand(magnitude), count, rounding, x < 0);
}

/** The digits from one index up to another, with zeros beyond either end. */
export function digitsBetween({ digits }: Decimal, from: number, to: number): string {
  if (to <= 0) return "0".repeat(to - from);
  return (from < 0 ? "0".repeat(-from) + digits.slice(0, to) : digits.slice(from, to)).padEnd(to - from, "0");
}

/** Negative, zero or positive as a nonzero decimal is below, at or above a double. */
function compare(decimal: Decimal, magnitude: number): number {
  if (magnitude === 0 || magnitude === Infinity) return magnitude === 0 ? 1 : -1;
  const exact = expand(magnitude);
  if (decimal.point !== exact.point) return decimal.point - exact.point;
  const digits = decimal.digits.replace(/0+$/, "");
  return digits === exact.digits ? 0 : digits < exact.digits ? -1 : 1;
}

/** The next number of the kind above (1) or below (-1) a magnitude. */
function neighbour(magnitude: number, step: number, single: boolean): number {
  if (single) {
    scratch.setFloat32(0, magnitude);
    scratch.setUint32(0, scratch.getUint32(0) + step);
    return scratch.getFloat32(0);
  }
  scratch.setFloat64(0, magnitude);
  scratch.setBigUint64(0, scratch.getBigUint64(0) + BigInt(step));
  return scratch.getFloat64(0);
}

/** Rounding to a double and then to a single goes wrong only where the double lies midway between two singles. */
export function isMidway(double: number): boolean {
  const other = 2 * double - Math.fround(double);
  return other !== double && Number.isFinite(other) && Math.fround(other) === other;
}

/** The real of a kind that a decimal with no leading zeros rounds to. */
export function realOf(decimal: Decimal, negative: boolean, kind: number, rounding: Rounding): number {
  if (decimal.digits === "") return negative ? -0 : 0;
  const single = kind === 4;
  const double = Number(`0.${decimal.digits}e${Math.max(-9999, Math.min(9999, decimal.point))}`);
  let magnitude = single ? Math.fround(double) : double;
  if (rounding === "up" || rounding === "down" || rounding === "zero") {
    const step = rounding !== "zero" && negative === (rounding === "down") ? 1 : -1;
    if (compare(decimal, magnitude) * step > 0) magnitude = neighbour(magnitude, step, single);
  } else if (single && isMidway(double)) {
    const other = 2 * double - magnitude;
    if (compare(decimal, double) * (other - magnitude) > 0) magnitude = other;
  }
  return negative ? -magnitude : magnitude;
}
