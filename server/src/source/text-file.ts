import { Memo } from "./memo.js";
import type { Encoding, Position, TextFile } from "./source.js";

/** A file whose text is already known, such as an editor's document. */
export function textFile(path: string, text: string, encoding: Encoding = "utf-8"): TextFile {
  let starts: number[] | undefined;
  const lineStarts = (): number[] => (starts ??= findLineStarts(text));
  const file: TextFile = {
    memo: new Memo(() => file),
    path,
    text,
    encoding,
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? "\n",
    positionAt(offset: number): Position {
      const clamped = Math.max(0, Math.min(offset, text.length));
      const index = lastAtOrBefore(lineStarts(), clamped);
      return { line: index + 1, column: clamped - lineStarts()[index] + 1 };
    },
    offsetAt({ line, column }: Position): number {
      if (line > lineStarts().length) return text.length;
      const start = lineStarts()[Math.max(line, 1) - 1];
      return Math.min(start + Math.max(column, 1) - 1, endOfLine(text, start));
    },
  };
  return file;
}

const LINE_END = /[\r\n]/g;

/** The offset of the first line end at or after `offset`, or the length of the text. */
export function endOfLine(text: string, offset: number): number {
  LINE_END.lastIndex = offset;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

/** The start of the line after the line end at `end`. */
export function afterLineEnd(text: string, end: number): number {
  return end + (text.charCodeAt(end) === 13 && text.charCodeAt(end + 1) === 10 ? 2 : 1);
}

function findLineStarts(text: string): number[] {
  const starts: number[] = [];
  for (let start = 0; start <= text.length; start = afterLineEnd(text, endOfLine(text, start))) starts.push(start);
  return starts;
}

/** The index of the last of the ascending `values` that is at most `value`; 0 if there is none. */
export function lastAtOrBefore(values: readonly number[], value: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
