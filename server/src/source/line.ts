import type { Location, TextFile } from "./source.js";

/** A stretch of a rewritten line, which runs from `at` to the next one and stands for `start` to `end` of the file. */
export interface Stretch {
  at: number;
  start: number;
  end: number;
  macro: boolean;
}

/** One line as the compiler would get it from the preprocessor. */
export interface Line {
  file: TextFile;
  text: string;
  /** Its offset in the file. */
  start: number;
  /** Only where the preprocessor changed it. */
  stretches?: Stretch[];
}

export function lineLocation({ file, text, start, stretches }: Line): Location {
  return { file, start, end: stretches?.at(-1)?.end ?? start + text.length, inMacro: false };
}

/** Also a tab, a form feed, and the no-break space that text pasted from a document brings. */
export function isBlank(code: number): boolean {
  return code === 32 || code === 9 || code === 12 || code === 0xa0;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function skipBlanks(text: string, from: number, to = text.length): number {
  while (from < to && isBlank(text.charCodeAt(from))) from++;
  return from;
}

/** The end of the text between `from` and `to`, without its last blanks. */
export function trimmedEnd(text: string, from: number, to = text.length): number {
  while (to > from && isBlank(text.charCodeAt(to - 1))) to--;
  return to;
}
