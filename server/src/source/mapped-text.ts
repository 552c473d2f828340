import { LIMITS, LimitError } from "./limits.js";
import type { Line } from "./line.js";
import type { Location, Span, TextFile } from "./source.js";
import { lastAtOrBefore } from "./text-file.js";

/** Text that is put together from pieces of files, and remembers where each came from. */
export class MappedText {
  length = 0;
  private parts: string[] = [];
  // One entry for each piece. There are millions in a large project, so they are not objects.
  private readonly offsets: number[] = [];
  private readonly files: TextFile[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly macros = new Set<number>();

  constructor(private readonly file: TextFile) {}

  /** Appends a part of a line, and returns it. */
  copy(line: Line, from: number, to: number): string {
    const { stretches } = line;
    if (!stretches) this.mark(0, line.file, line.start + from, line.start + to);
    else {
      for (let index = firstStretch(line, from); index < stretches.length && stretches[index].at < to; index++) {
        const { at, start, end, macro } = stretches[index];
        const first = Math.max(from, at);
        const last = Math.min(to, stretches[index + 1]?.at ?? to);
        if (first >= last) continue;
        if (macro) this.macros.add(this.offsets.length);
        this.mark(first - from, line.file, macro ? start : start + first - at, macro ? end : start + last - at);
      }
    }
    const text = line.text.slice(from, to);
    this.insert(text);
    return text;
  }

  /** Appends text that is in no file. It is located at the end of the piece before it. */
  insert(text: string): void {
    this.parts.push(text);
    this.length += text.length;
    if (this.length > LIMITS.expandedCharacters) {
      throw new LimitError(
        `With its includes and macros it passes the limit of ${LIMITS.expandedCharacters} characters`,
      );
    }
  }

  /** Ends the building. */
  takeText(): string {
    const text = this.parts.join("");
    this.parts = [];
    return text;
  }

  locate(span: Span): Location {
    if (this.offsets.length === 0) return { file: this.file, start: 0, end: 0, inMacro: false };
    const first = lastAtOrBefore(this.offsets, span.start);
    const file = this.files[first];
    let last = Math.max(first, lastAtOrBefore(this.offsets, span.end - 1));
    while (this.files[last] !== file || this.starts[last] < this.starts[first]) last--;
    const start = this.macros.has(first) ? this.starts[first] : this.offsetIn(first, span.start);
    const end = this.macros.has(last) ? this.ends[last] : this.offsetIn(last, span.end);
    return { file, start, end: Math.max(start, end), inMacro: this.cutsMacro(span, first, last) };
  }

  /** A span that holds whole expansions and more, as the statement `my_real x` does, can be edited. */
  private cutsMacro(span: Span, first: number, last: number): boolean {
    if (this.sameMacro(first, last)) return true;
    const cutsFirst = this.macros.has(first) && (span.start > this.offsets[first] || this.sameMacro(first, first - 1));
    // The one character that may remain is the line end.
    const remaining = (this.offsets[last + 1] ?? this.length) - span.end;
    const cutsLast = this.macros.has(last) && (remaining > 1 || this.sameMacro(last, last + 1));
    return cutsFirst || cutsLast;
  }

  private sameMacro(one: number, other: number): boolean {
    return (
      this.macros.has(one) &&
      this.macros.has(other) &&
      this.starts[one] === this.starts[other] &&
      this.files[one] === this.files[other]
    );
  }

  private offsetIn(piece: number, offset: number): number {
    return Math.min(this.starts[piece] + Math.max(0, offset - this.offsets[piece]), this.ends[piece]);
  }

  private mark(ahead: number, file: TextFile, start: number, end: number): void {
    this.offsets.push(this.length + ahead);
    this.files.push(file);
    this.starts.push(start);
    this.ends.push(end);
  }
}

function firstStretch({ stretches = [] }: Line, from: number): number {
  let index = 0;
  for (let step = 1 << 20; step > 0; step >>= 1) {
    if (index + step < stretches.length && stretches[index + step].at <= from) index += step;
  }
  return index;
}
