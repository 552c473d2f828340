import type { Position, Range } from "vscode-languageserver";
import type { Span, TextFile } from "../source/source.js";

function positionOf(file: TextFile, offset: number): Position {
  const { line, column } = file.positionAt(offset);
  return { line: line - 1, character: column - 1 };
}

export function rangeOf(file: TextFile, { start, end }: Span): Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}

export function offsetsOf(file: TextFile, { start, end }: Range): Span {
  const [first, second] = [start, end].map(({ line, character }) =>
    file.offsetAt({ line: line + 1, column: character + 1 }),
  );
  return { start: Math.min(first, second), end: Math.max(first, second) };
}

/** From the start of the first line to the end of the last. */
export function wholeLines(file: TextFile, { start, end }: Span): Span {
  return {
    start: file.offsetAt({ line: file.positionAt(start).line, column: 1 }),
    end: file.offsetAt({ line: file.positionAt(end).line, column: Infinity }),
  };
}

export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** The part that differs between two texts: where it starts, and where it ends in each. */
export function changedPart(before: string, after: string): { start: number; oldEnd: number; newEnd: number } {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  let oldEnd = before.length;
  let newEnd = after.length;
  while (oldEnd > start && newEnd > start && before.charCodeAt(oldEnd - 1) === after.charCodeAt(newEnd - 1)) {
    oldEnd--;
    newEnd--;
  }
  return { start, oldEnd, newEnd };
}
