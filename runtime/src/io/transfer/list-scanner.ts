import { END_OF_FILE } from "../status.js";
import type { Records } from "../units/records.js";
import type { Channel } from "./channel.js";

/** One value of a list, as it is written. The text of a string is without its quotes. */
export interface Token {
  readonly text: string;
  readonly quoted: boolean;
}

const isBlank = (character: string): boolean =>
  character === " " || character === "\t" || character === "\r" || character === "\n";

/** Cuts the records of list-directed and namelist input into values. */
export class ListScanner {
  readonly records: Records;
  /** A value has been read, and the separator after it has not. */
  private separatorDue = false;
  private readonly commaSeparates: boolean;

  /** In a namelist, `!` starts a comment. */
  constructor(
    channel: Channel,
    private readonly hasComments: boolean,
  ) {
    this.records = channel.records;
    this.commaSeparates = channel.modes.decimal === "point";
  }

  /** The next character that is no blank, on this record or a later one. */
  peek(): string {
    const { records } = this;
    for (;;) {
      if (!records.load()) throw END_OF_FILE;
      const next = this.peekOnRecord();
      if (next !== "" && !(next === "!" && this.hasComments)) return next;
      // In an internal file, a comment can end at a newline character.
      const lineEnd = records.text.indexOf("\n", records.column);
      if (lineEnd < 0) records.reset();
      else records.column = lineEnd;
    }
  }

  /** The first character of the next value, after the separator that the last one is owed. */
  peekValue(): string {
    const next = this.peek();
    const owed = this.separatorDue && this.isSeparator(next);
    this.separatorDue = false;
    if (!owed) return next;
    this.records.column++;
    return this.peek();
  }

  /** Passes the `=` of a namelist item. A separator after that stands for a null value. */
  startValues(): void {
    this.records.column++;
    this.separatorDue = false;
  }

  isSeparator(character: string): boolean {
    return character === ";" || (character === "," && this.commaSeparates);
  }

  /** Passes what a sticky pattern matches here, and returns the match. */
  accept(pattern: RegExp): RegExpExecArray | null {
    const match = this.match(pattern);
    if (match) this.records.column += match[0].length;
    return match;
  }

  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.records.column;
    return pattern.exec(this.records.text);
  }

  /** The `r` of `r*`, where there is one. */
  repeatCount(): number | undefined {
    const match = this.accept(/(\d+)\*/y);
    return match ? Number(match[1]) : undefined;
  }

  /** The value that starts here: undefined for a null value, and null for a string with something stuck to its end. */
  token(complex: boolean): Token | undefined | null {
    const first = this.records.text.charAt(this.records.column);
    const quoted = first === "'" || first === '"';
    const text = quoted ? this.string(first) : first === "(" && complex ? this.parenthesised() : this.word();
    if (!this.endsValue(this.records.text.charAt(this.records.column))) return null;
    this.separatorDue = !this.isSeparator(this.peekOnRecord());
    if (!this.separatorDue) this.records.column++;
    return text === "" && !quoted ? undefined : { text, quoted };
  }

  private peekOnRecord(): string {
    const { records } = this;
    while (isBlank(records.text.charAt(records.column))) records.column++;
    return records.text.charAt(records.column);
  }

  private endsValue(next: string): boolean {
    if (next === "" || next === "/" || isBlank(next) || this.isSeparator(next)) return true;
    return this.hasComments && (next === "!" || next === "&" || next === "$");
  }

  private word(): string {
    const { records } = this;
    const start = records.column;
    while (!this.endsValue(records.text.charAt(records.column))) records.column++;
    return records.text.slice(start, records.column);
  }

  private string(quote: string): string {
    const { records } = this;
    let text = "";
    for (records.column++; ; records.column++) {
      text += this.upTo(quote);
      if (records.text[records.column] !== quote) return text;
      text += quote;
    }
  }

  private parenthesised(): string {
    return `${this.upTo(")")})`;
  }

  /** The text before a character, which it passes, over as many records as it takes. */
  private upTo(last: string): string {
    const { records } = this;
    let text = "";
    for (;;) {
      const end = records.text.indexOf(last, records.column);
      text += records.text.slice(records.column, end < 0 ? undefined : end);
      if (end >= 0) {
        records.column = end + 1;
        return text;
      }
      records.reset();
      if (!records.load()) throw END_OF_FILE;
    }
  }
}
