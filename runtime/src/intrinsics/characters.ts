import { FortranError } from "../errors.js";

const BLANK = 32;

/** The length without trailing blanks. */
export function lenTrim(text: string): number {
  let { length } = text;
  while (length > 0 && text.charCodeAt(length - 1) === BLANK) length--;
  return length;
}

/** Without trailing blanks. Tabs and other white space stay. */
export function trim(text: string): string {
  return text.slice(0, lenTrim(text));
}

/** Moves leading blanks to the end. */
export function adjustl(text: string): string {
  let first = 0;
  while (first < text.length && text.charCodeAt(first) === BLANK) first++;
  return text.slice(first).padEnd(text.length);
}

/** Moves trailing blanks to the start. */
export function adjustr(text: string): string {
  return trim(text).padStart(text.length);
}

/** Where `part` first occurs, or last with `back`, counted from 1; else 0. */
export function index(text: string, part: string, back = false): number {
  return (back ? text.lastIndexOf(part) : text.indexOf(part)) + 1;
}

function search(text: string, set: string, member: boolean, back: boolean): number {
  for (let i = 0; i < text.length; i++) {
    const at = back ? text.length - 1 - i : i;
    if (set.includes(text[at]) === member) return at + 1;
  }
  return 0;
}

/** The position of the first character that is in `set`, or of the last with `back`; else 0. */
export function scan(text: string, set: string, back = false): number {
  return search(text, set, true, back);
}

/** The position of the first character that is not in `set`, or of the last with `back`; else 0. */
export function verify(text: string, set: string, back = false): number {
  return search(text, set, false, back);
}

export function repeat(text: string, copies: number): string {
  if (copies < 0) throw new FortranError(`repeat is asked for ${copies} copies`);
  return text.repeat(copies);
}

/** @internal The character of default kind with this code. */
export function char(code: number): string {
  return String.fromCharCode(code & 0xff);
}
