import type { Modes } from "../modes.js";
import { fail, IOSTAT } from "../status.js";
import { ABSENT, type DataCode, type DataEdit, type Format, type Step } from "./descriptors.js";

const MODE_CHANGES: Record<string, Partial<Modes> | undefined> = {
  BN: { blank: "null" },
  BZ: { blank: "zero" },
  DC: { decimal: "comma" },
  DP: { decimal: "point" },
  RU: { round: "up" },
  RD: { round: "down" },
  RZ: { round: "zero" },
  RN: { round: "nearest" },
  RC: { round: "compatible" },
  RP: { round: "processor_defined" },
  S: { sign: "processor_defined" },
  SP: { sign: "plus" },
  SS: { sign: "suppress" },
};
const OTHER_PAIRS = ["ES", "EN", "DT", "TL", "TR"];
const DATA_CODES = ["I", "B", "O", "Z", "F", "E", "D", "ES", "EN", "G", "L", "A", "DT"];
const SHOWN_WIDTH = 80;
const MOST_CACHED = 2000;

/** Fails with the format and a mark under the fault. */
export function formatFault(message: string, text: string, at: number): never {
  const skip = Math.max(0, at + 1 - SHOWN_WIDTH);
  return fail(IOSTAT.format, `${message}\n${text.slice(skip, skip + SHOWN_WIDTH)}\n${" ".repeat(at - skip)}^`);
}

class FormatParser {
  private index = 0;
  private readonly steps: Step[] = [];
  private readonly groups: number[] = [];
  private reversion = 0;

  constructor(
    private readonly text: string,
    private readonly defaultWidths: boolean,
  ) {}

  parse(): Format {
    if (this.next() !== "(") this.fault("Missing initial left parenthesis in format");
    while (this.peek() !== ")" || this.groups.length > 0) this.item();
    this.steps.push({ kind: "end" });
    return { text: this.text, steps: this.steps, reversion: this.reversion };
  }

  private item(): void {
    if (this.accept(",")) return;
    if (this.accept("*")) {
      if (!this.accept("(")) this.fault("Left parenthesis required after '*'");
      return this.openGroup(Infinity);
    }
    const sign = this.accept("-") ? -1 : this.accept("+") ? 1 : 0;
    const count = this.number();
    const code = this.code();
    if (code === "P") {
      if (count === ABSENT) this.fault("P descriptor requires leading scale factor");
      this.steps.push({ kind: "mode", change: { scale: sign < 0 ? -count : count } });
    } else if (sign !== 0 || (count === 0 && code !== "X")) this.fault("Expected P edit descriptor in format");
    else if (DATA_CODES.includes(code)) this.steps.push(this.dataEdit(code as DataCode, Math.max(1, count)));
    else if (code === "(") this.openGroup(Math.max(1, count));
    else if (code === "X") this.steps.push({ kind: "move", count: count === ABSENT ? 1 : count });
    else if (code === "/") this.steps.push({ kind: "slash", count: Math.max(1, count) });
    else if (count === ABSENT) this.steps.push(this.control(code));
    else if (code === "H") this.steps.push({ kind: "text", text: this.text.slice(this.index, (this.index += count)) });
    else this.unexpected(code);
  }

  private openGroup(repeat: number): void {
    if (this.groups.length === 0) this.reversion = this.steps.length;
    this.groups.push(this.steps.push({ kind: "open", repeat }));
  }

  /** The steps that take no count before them. */
  private control(code: string): Step {
    const change = MODE_CHANGES[code];
    if (change) return { kind: "mode", change };
    switch (code) {
      case ")":
        return { kind: "close", start: this.groups.pop() ?? 0 };
      case ":":
        return { kind: "colon" };
      case "$":
        return { kind: "dollar" };
      case "'":
      case '"':
        return { kind: "text", text: this.quoted(code) };
      case "T":
      case "TL":
      case "TR": {
        const count = this.required("Positive integer required in format", 1);
        return { kind: code === "T" ? "tab" : "move", count: code === "TL" ? -count : count };
      }
      default:
        return this.unexpected(code);
    }
  }

  private dataEdit(code: DataCode, repeat: number): DataEdit {
    const at = this.index - 1;
    let [width, digits, exponentDigits, iotype] = [ABSENT, ABSENT, ABSENT, "DT"];
    const vList: number[] = [];
    if (code === "DT") {
      if (this.peek() === "'" || this.peek() === '"') iotype += this.quoted(this.next());
      if (this.accept("(")) this.valueList(vList);
    } else if (code === "A" || code === "L") {
      width = this.number();
      if (width === 0 && code === "A") this.fault("Zero width in format descriptor");
    } else if (!this.defaultWidths || /\d/.test(this.peek())) {
      const needsDigits = "FEDESENG".includes(code);
      width = this.required(`${needsDigits && code !== "F" ? "Positive" : "Nonnegative"} width required in format`);
      if (this.accept(".")) digits = this.required("Nonnegative width required in format");
      else if (needsDigits && (code !== "G" || width > 0)) this.faultAtNext("Period required in format");
      if (!needsDigits && width > 0 && digits > width) this.fault("Minimum digits exceeds field width");
      if (needsDigits && code !== "F" && digits !== ABSENT) exponentDigits = this.exponentWidth();
    }
    return { kind: "data", code, width, digits, exponentDigits, repeat, at, iotype, vList };
  }

  private exponentWidth(): number {
    const start = this.index;
    if (this.code() === "E") return this.required("Positive exponent width required in format");
    this.index = start;
    return ABSENT;
  }

  private valueList(values: number[]): void {
    do {
      const sign = this.accept("-") ? -1 : 1;
      this.accept("+");
      values.push(sign * this.required("Positive integer required in format"));
    } while (this.accept(","));
    if (!this.accept(")")) this.faultAtNext("Right parenthesis expected");
  }

  private quoted(quote: string): string {
    let text = "";
    for (;;) {
      const end = this.text.indexOf(quote, this.index);
      if (end < 0) formatFault("Unterminated character constant in format", this.text, this.text.length - 1);
      text += this.text.slice(this.index, end);
      this.index = end + 1;
      if (this.text[this.index] !== quote) return text;
      text += quote;
      this.index++;
    }
  }

  private code(): string {
    const first = this.next();
    const pair = first + this.peek();
    return pair.length === 2 && (MODE_CHANGES[pair] || OTHER_PAIRS.includes(pair)) ? first + this.next() : first;
  }

  private number(): number {
    let value = ABSENT;
    while (this.peek() >= "0" && this.peek() <= "9") value = 10 * Math.max(0, value) + Number(this.next());
    return value;
  }

  private required(message: string, least = 0): number {
    const value = this.number();
    if (value === ABSENT) this.faultAtNext(message);
    return value < least ? this.fault(message) : value;
  }

  /** Blanks mean nothing outside strings. */
  private nextIndex(): number {
    let at = this.index;
    while (this.text[at] === " " || this.text[at] === "\t") at++;
    return at;
  }

  private peek(): string {
    return this.text.charAt(this.nextIndex()).toUpperCase();
  }

  private next(): string {
    const found = this.peek();
    this.index = Math.min(this.text.length, this.nextIndex() + 1);
    return found;
  }

  private accept(wanted: string): boolean {
    return this.peek() === wanted && this.next() === wanted;
  }

  private unexpected(code: string): never {
    return this.fault(
      code === "" ? "Unexpected end of format string" : `Unexpected element '${code.at(-1)}' in format`,
    );
  }

  private faultAtNext(message: string): never {
    this.next();
    return this.fault(message);
  }

  private fault(message: string): never {
    return formatFault(message, this.text, Math.max(0, this.index - 1));
  }
}

const formats = new Map<string, Format>();

/** With `defaultWidths`, a descriptor for a number may lack its width. */
export function parseFormat(text: string, defaultWidths = false): Format {
  // No valid format starts with this mark.
  const key = defaultWidths ? `\n${text}` : text;
  let format = formats.get(key);
  if (format === undefined) {
    if (formats.size >= MOST_CACHED) formats.clear();
    formats.set(key, (format = new FormatParser(text, defaultWidths).parse()));
  }
  return format;
}
