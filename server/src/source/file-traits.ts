import { LIMITS, LimitError } from "./limits.js";
import type { TextFile } from "./source.js";
import { afterLineEnd, endOfLine } from "./text-file.js";

/** What is worked out from a file's text once, however often it is included. */
export interface FileTraits {
  /** Without what follows a Ctrl-Z, the end mark of DOS. */
  text: string;
  hasDirectives: boolean;
  /** The end of the leading lines that are blank or plain comments. */
  preambleEnd(fixed: boolean): number;
}

const DIRECTIVE = /^[ \t]*#[ \t]*(?:define|include|if|undef|pragma|error|warning)/m;
const SNIFFED_CHARACTERS = 8192;

/** Throws a `LimitError` for a file that is too large, or binary. */
export function traitsOf(file: TextFile): FileTraits {
  return file.memo.get(examine);
}

function examine({ text: whole }: TextFile): FileTraits {
  if (whole.length > LIMITS.fileBytes) {
    throw new LimitError(`The file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
  }
  const text = withoutEndMark(whole);
  if (isBinary(text)) throw new LimitError("The file is binary, not Fortran source");
  const preambleEnds: number[] = [];
  return {
    // A byte-order mark is left where the rest of the file is not the UTF-8 that it promises.
    text: text.replace(/^(?:\ufeff|ï»¿)/, (mark) => "\n".repeat(mark.length)),
    hasDirectives: text.includes("#") && DIRECTIVE.test(text),
    preambleEnd: (fixed) => (preambleEnds[Number(fixed)] ??= findPreambleEnd(text, fixed)),
  };
}

/** A comment that may be a directive or a suppression ends it, and so does one that cpp would act on. */
function findPreambleEnd(text: string, fixed: boolean): number {
  const comment = fixed ? /^(?:[c*!]|\s*$)/i : /^\s*(?:!|$)/;
  let start = 0;
  while (start < text.length) {
    const end = endOfLine(text, start);
    const line = text.slice(start, end);
    if (!comment.test(line) || /\$|farport|\\$/i.test(line)) break;
    start = afterLineEnd(text, end);
  }
  return start;
}

/** Old systems filled the last block of a file with Ctrl-Z or zeros. */
function withoutEndMark(text: string): string {
  let end = text.length;
  for (let index = end - 1; index >= 0; index--) {
    const code = text.charCodeAt(index);
    if (code === 26 || (code === 0 && text.length - index < 512 && index > 0)) end = index;
    else if (code > 32 || code === 0) break;
  }
  return text.slice(0, end);
}

function isBinary(text: string): boolean {
  const length = Math.min(text.length, SNIFFED_CHARACTERS);
  let controls = 0;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 9 || (code > 13 && code < 26)) controls++;
  }
  return controls > length / 50;
}
