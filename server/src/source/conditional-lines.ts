// Lines that are comments or code, as a flag decides.
import type { Dialect } from "./dialect.js";
import { lineLocation, type Line } from "./line.js";

const FREE_SENTINEL = /^\s*!\$(?=[\s&]|$)/;
/** Only a label or a continuation mark may follow it in the margin. */
const FIXED_SENTINEL = /^[!c*]\$(?=[ \d]{3}[ 0]| {3}\S|[ \d]{0,3}(?:\t|$))/i;

/** The text of a line with blanks for the mark that makes it conditional, where the dialect takes it as code. */
export function uncommented(text: string, fixed: boolean, { openMp, debugLinesAreCode }: Dialect): string {
  if (fixed && debugLinesAreCode && (text[0] === "d" || text[0] === "D")) return ` ${text.slice(1)}`;
  return openMp ? text.replace(fixed ? FIXED_SENTINEL : FREE_SENTINEL, (mark) => " ".repeat(mark.length)) : text;
}

/** Such a line counts as the use of a macro, so that no fix edits it and loses its mark. */
export function asCode(line: Line, fixed: boolean, dialect: Dialect): Line {
  const text = uncommented(line.text, fixed, dialect);
  if (text === line.text) return line;
  const { start, end } = lineLocation(line);
  return { ...line, text, stretches: [{ at: 0, start, end, macro: true }] };
}
