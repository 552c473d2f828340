import type { ElementType } from "../../values/element-type.js";
import { valueOfBytes } from "../items.js";
import type { Modes } from "../modes.js";
import { fail, IOSTAT } from "../status.js";
import { isMidway, isNearest, realOf } from "./decimal.js";

const INTEGER = /^[+-]?\d+$/;
const REAL = /^([+-]?)(\d*)(?:([.,])(\d*))?(?:(?:[edq]|(?=[+-]))([+-]?\d+))?$/i;
/** What JavaScript reads as Fortran does. */
const PLAIN_REAL = /^[+-]?\d+\.\d*(?:[eE][+-]?\d{1,3})?$/;
const MOST_EXPONENT = 9999;
const NON_FINITE = /^([+-]?)(?:(inf|infinity)|nan(?:\(\w*\))?)$/i;
const DIGITS_IN_RADIX: Record<number, [pattern: RegExp, prefix: string]> = {
  2: [/^[01]+$/, "0b"],
  8: [/^[0-7]+$/, "0o"],
  16: [/^[\da-f]+$/i, "0x"],
};

export function isInteger(text: string): boolean {
  return INTEGER.test(text);
}

/** Digits with an optional sign as an integer of a kind; undefined where it overflows. */
export function integerOf(text: string, kind: number): number | bigint | undefined {
  if (kind > 4) {
    const wide = BigInt(text);
    return BigInt.asIntN(8 * kind, wide) === wide ? wide : undefined;
  }
  const n = Number(text);
  const limit = kind === 4 ? 0x80000000 : 1 << (8 * kind - 1);
  return n >= -limit && n < limit ? n | 0 : undefined;
}

/** Undefined where the text is no real number. `places` are the digits after a point that is not written. */
export function parseReal(text: string, kind: number, modes: Modes, places = 0, scale = 0): number | undefined {
  if (scale === 0 && isNearest(modes.round) && PLAIN_REAL.test(text)) {
    const x = Number(text);
    if (kind !== 4 || !isMidway(x)) return kind === 4 ? Math.fround(x) : x;
  }
  const match = REAL.exec(text);
  if (match === null) {
    const special = NON_FINITE.exec(text);
    return special === null ? undefined : special[2] === undefined ? NaN : special[1] === "-" ? -Infinity : Infinity;
  }
  const [, sign, whole, mark, fraction = "", exponent] = match;
  if (mark === "," && modes.decimal !== "comma") return undefined;
  if (Math.abs(Number(exponent)) > MOST_EXPONENT) return undefined;
  const written = whole + fraction;
  let zeros = 0;
  while (written.charCodeAt(zeros) === 48) zeros++;
  const point = whole.length - zeros - (mark ? 0 : places) + (exponent === undefined ? -scale : Number(exponent));
  return realOf({ digits: written.slice(zeros), point }, sign === "-", kind, modes.round);
}

/** Leading blanks go; the others go too, or count as zeros. */
function withoutBlanks(field: string, modes: Modes): string {
  const text = modes.blank === "zero" ? field.trimStart() : field.trim();
  return text.includes(" ") ? text.replaceAll(" ", modes.blank === "zero" ? "0" : "") : text;
}

function badInteger(): never {
  return fail(IOSTAT.badValue, "Bad value during integer read");
}

function integerOverflow(): never {
  return fail(IOSTAT.readOverflow, "Value overflowed during integer read");
}

export function scanInteger(field: string, kind: number, modes: Modes): number | bigint {
  let text = withoutBlanks(field, modes);
  if (text === "" || ((text === "+" || text === "-") && field.endsWith(" "))) text = "0";
  return integerOf(isInteger(text) ? text : badInteger(), kind) ?? integerOverflow();
}

/** A B, O or Z field gives the bits of a value of any type. */
export function scanBits<T>(field: string, type: ElementType<T>, radix: number, modes: Modes): T {
  const text = withoutBlanks(field, modes) || "0";
  const digits = text.replace(/^[+-]/, "");
  const [pattern, prefix] = DIGITS_IN_RADIX[radix];
  let bits = pattern.test(digits) ? BigInt(prefix + digits) : badInteger();
  if (bits >> BigInt(8 * type.bytes) !== 0n) integerOverflow();
  if (text[0] === "-") bits = -bits;
  const bytes = Uint8Array.from({ length: type.bytes }, (_, i) => Number((bits >> BigInt(8 * i)) & 0xffn));
  return valueOfBytes(type, bytes);
}

export function scanReal(field: string, kind: number, places: number, modes: Modes): number {
  let text = /n/i.test(field) ? field.trim() : withoutBlanks(field, modes);
  if (field.endsWith(" ") && /[\d.][edq+-]+$/i.test(text)) text += "0";
  if (field.trim() === "-") return 0;
  const x = parseReal(text, kind, modes, places, modes.scale);
  return x ?? fail(IOSTAT.badValue, "Bad value during floating point read");
}

export function parseLogical(text: string): boolean | undefined {
  const letter = text.charAt(text[0] === "." ? 1 : 0).toUpperCase();
  return letter === "T" ? true : letter === "F" ? false : undefined;
}

export function scanLogical(field: string): boolean {
  return parseLogical(field.trimStart()) ?? fail(IOSTAT.badValue, "Bad value on logical read");
}
