import { ABSENT, type Field } from "../format/descriptors.js";
import type { Modes } from "../modes.js";
import { fail, IOSTAT } from "../status.js";
import { type Decimal, digitsBetween, roundToDigits, roundToPlaces } from "./decimal.js";

/** The digits of the value and of its exponent with which a kind is written where no format gives them. */
function defaultDigits(kind: number): readonly [digits: number, exponentDigits: number] {
  return kind === 4 ? [9, 2] : kind === 8 ? [17, 3] : kind === 10 ? [21, 4] : [36, 4];
}

/** Right-justified, or all stars where it does not fit. A width of 0 takes any text. */
export function justify(text: string, width: number): string {
  return width > 0 && text.length > width ? "*".repeat(width) : text.padStart(width);
}

function signOf(x: number, modes: Modes): string {
  return x < 0 || Object.is(x, -0) ? "-" : modes.sign === "plus" ? "+" : "";
}

function nonFinite(x: number, width: number, modes: Modes): string {
  if (Number.isNaN(x)) return justify("NaN", width);
  const sign = signOf(x, modes);
  if (width >= sign.length + 8) return justify(`${sign}Infinity`, width);
  return justify(width === 3 && x > 0 ? "Inf" : `${sign}Inf`, width);
}

/** Puts the parts together, with a zero before a bare point where there is room for one. */
function assemble(x: number, whole: string, rest: string, width: number, modes: Modes): string {
  const sign = signOf(x, modes);
  const tail = (modes.decimal === "comma" ? "," : ".") + rest;
  const hasRoom = width === 0 || sign.length + tail.length < width || rest === "";
  return justify(sign + (whole === "" && hasRoom ? "0" : whole) + tail, width);
}

function fixed(x: number, width: number, places: number, scale: number, modes: Modes): string {
  const decimal = roundToPlaces(x, places + scale, modes.round);
  const point = decimal.digits === "" ? 0 : decimal.point + scale;
  const whole = point > 0 ? digitsBetween(decimal, 0, point) : "";
  return assemble(x, whole, digitsBetween(decimal, point, point + places), width, modes);
}

/** Undefined where the exponent does not fit. */
function exponentPart(exponent: number, letter: string, width: number, wanted: number): string | undefined {
  if (width === 0 && exponent === 0) return "";
  const digits = String(Math.abs(exponent));
  const sign = exponent < 0 ? "-" : "+";
  if (wanted > 0) return digits.length > wanted ? undefined : letter + sign + digits.padStart(wanted, "0");
  if (wanted === 0 || width === 0) return letter + sign + digits;
  return digits.length > 3 ? undefined : digits.length === 3 ? sign + digits : letter + sign + digits.padStart(2, "0");
}

/** How many digits stand before the point in engineering form. */
function engineeringDigits({ digits, point }: Decimal): number {
  return digits === "" ? 1 : ((((point - 1) % 3) + 3) % 3) + 1;
}

function checkScale(scale: number, digits: number): void {
  if (digits <= 0 && scale === 0) fail(IOSTAT.format, "Precision not greater than zero in format specifier 'E' or 'D'");
  if (scale <= -digits || scale >= digits + 2) {
    fail(IOSTAT.format, "Scale factor out of range in format specifier 'E' or 'D'");
  }
}

function exponential(x: number, { code, width, digits, exponentDigits }: Field, modes: Modes): string {
  let before: number;
  let places = digits;
  let decimal: Decimal;
  if (code === "EN") {
    decimal = roundToDigits(x, digits + engineeringDigits(roundToDigits(x, 20, "nearest")), modes.round);
    before = engineeringDigits(decimal);
  } else {
    before = code === "ES" ? 1 : modes.scale;
    if (code !== "ES") checkScale(before, digits);
    if (before > 0) places = digits - before + 1;
    decimal = roundToDigits(x, before + places, modes.round);
  }
  const exponent = exponentPart(x === 0 ? 0 : decimal.point - before, code === "D" ? "D" : "E", width, exponentDigits);
  if (exponent === undefined) return "*".repeat(Math.max(1, width));
  const whole = before > 0 ? digitsBetween(decimal, 0, before) : "";
  return assemble(x, whole, digitsBetween(decimal, before, before + places) + exponent, width, modes);
}

/**
 * How many digits G editing puts before the point, or -1 where it uses an exponent. The limits are computed in the
 * precision of the value, as gfortran computes them, so that values next to a limit fall on the same side.
 */
function wholeDigits(x: number, digits: number, kind: number, modes: Modes): number {
  if (digits === 0) return -1;
  if (x === 0) return 1;
  const round = kind === 4 ? Math.fround : Number;
  const magnitude = Math.abs(x);
  const away = modes.round === "up" || (modes.round === "zero" && x < 0);
  const margin = away ? 1 : modes.round === "down" || modes.round === "zero" ? 0 : 0.5;
  let limit = 1;
  for (let i = 0; i < digits; i++) limit = round(limit * 10);
  const factor = round(1 - round(margin / limit));
  const gap = round(limit - magnitude);
  if (magnitude < round(0.1 * factor) || (margin < 1 ? margin >= gap : margin > gap)) return -1;
  let count = 0;
  for (let power = 1; count < digits && magnitude >= round(power * factor); power = round(power * 10)) count++;
  return count;
}

/** `dropped` is how many digits fewer the form with an exponent has. */
function general(x: number, field: Field, kind: number, modes: Modes, dropped = 0): string {
  const { width, digits, exponentDigits } = field;
  const whole = wholeDigits(x, digits, kind, modes);
  if (whole < 0) return exponential(x, { code: "E", width, digits: digits - dropped, exponentDigits }, modes);
  if (width === 0) return fixed(x, 0, digits - whole, 0, modes);
  const blanks = Math.min(width - 1, exponentDigits > 0 ? exponentDigits + 2 : 4);
  const text = fixed(x, width - blanks, digits - whole, 0, modes);
  return text[0] === "*" ? "*".repeat(width) : text + " ".repeat(blanks);
}

/** A real under an F, E, D, ES, EN or G descriptor. */
export function formatReal(x: number, field: Field, kind: number, modes: Modes): string {
  const { code, width, digits } = field;
  if (!Number.isFinite(x)) return nonFinite(x, width, modes);
  if (code === "F") {
    const text = fixed(x, width, digits, modes.scale, modes);
    return width === 0 && digits > 0 ? text.replace(/^([+-]?)0/, "$1") : text;
  }
  if (code !== "G") {
    return exponential(x, width === 0 && digits === 0 ? { ...field, digits: defaultDigits(kind)[0] } : field, modes);
  }
  if (digits !== ABSENT) return general(x, field, kind, modes);
  const shortest = { code, width, digits: defaultDigits(kind)[0], exponentDigits: ABSENT };
  return general(x, shortest, kind, modes, modes.scale > 0 ? 1 : 0);
}

export function listWidth(kind: number): number {
  const [digits, exponentDigits] = defaultDigits(kind);
  return digits + exponentDigits + 5;
}

/** A real as a list shows it. A part of a complex number has no blanks, and one digit more before an exponent. */
export function listReal(x: number, kind: number, modes: Modes, isPart = false): string {
  const width = listWidth(kind);
  if (!Number.isFinite(x)) return nonFinite(x, isPart ? 0 : width, modes);
  const [digits, exponentDigits] = defaultDigits(kind);
  const { scale } = modes;
  modes.scale = 1;
  const text = general(x, { code: "G", width, digits, exponentDigits }, kind, modes, isPart ? 0 : 1);
  modes.scale = scale;
  return isPart ? text.trim() : text;
}
