import { FortranError } from "../errors.js";
import { PartRef, type Ref } from "./ref.js";

// A Fortran string is a JavaScript string with one code unit for each byte.

/** @internal */
export function blanks(length: number): string {
  return " ".repeat(Math.max(0, length));
}

/** @internal Cuts or pads with blanks, as assignment to a string of that length does. */
export function fit(text: string, length: number): string {
  if (text.length === length) return text;
  return text.length < length ? text.padEnd(length) : text.slice(0, Math.max(0, length));
}

/** @internal Negative, zero or positive. The shorter string counts as padded with blanks. */
export function compareStrings(left: string, right: string): number {
  if (left.length < right.length) left = left.padEnd(right.length);
  else if (right.length < left.length) right = right.padEnd(left.length);
  return left === right ? 0 : left < right ? -1 : 1;
}

/** @internal Equal but for trailing blanks. */
export function sameText(left: string, right: string): boolean {
  return left.length === right.length ? left === right : compareStrings(left, right) === 0;
}

function checkRange(text: string, first: number, last: number): void {
  if (first < 1 || last > text.length) {
    throw new FortranError(`substring (${first}:${last}) is outside a string of length ${text.length}`);
  }
}

/** @internal `text(first:last)`, counted from 1. */
export function substring(text: string, first: number, last = text.length): string {
  if (last < first) return "";
  checkRange(text, first, last);
  return text.slice(first - 1, last);
}

/** @internal `text` after `text(first:last) = part`. */
export function withSubstring(text: string, first: number, last: number | undefined, part: string): string {
  last ??= text.length;
  if (last < first) return text;
  checkRange(text, first, last);
  return text.slice(0, first - 1) + fit(part, last - first + 1) + text.slice(last);
}

class SubstringRef extends PartRef<string> {
  readonly key: string;

  constructor(
    readonly holder: Ref<string>,
    private readonly first: number,
    private readonly last: number,
  ) {
    super();
    this.key = `${first}:${last}`;
  }

  get value(): string {
    return substring(this.holder.value, this.first, this.last);
  }

  set value(part: string) {
    this.holder.value = withSubstring(this.holder.value, this.first, this.last, part);
  }
}

/** @internal `text(first:last)`, by reference. */
export function substringRef(text: Ref<string>, first: number, last = text.value.length): Ref<string> {
  return first === 1 && last === text.value.length ? text : new SubstringRef(text, first, last);
}

/** @internal A string argument as a dummy of a declared length sees it. */
export function withLength(text: Ref<string>, length: number): Ref<string> {
  return substringRef(text, 1, Math.min(length, text.value.length));
}

/** @internal Text from TypeScript as a Fortran string: its UTF-8 bytes. */
export function utf8(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
