import { asBytes } from "../source/encoding.js";
import { isBlank, isDigit } from "../source/line.js";
import type { Source } from "../source/source.js";
import type * as ast from "./ast/index.js";
import { Fault, type Atom } from "./tokens.js";

const RADIXES: Record<string, [RegExp, string]> = {
  b: [/^[01]+$/, "0b"],
  o: [/^[0-7]+$/, "0o"],
  z: [/^[\da-f]+$/i, "0x"],
  x: [/^[\da-f]+$/i, "0x"],
};
const LONGEST_BOZ = 128;

export function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

export function isNamePart(code: number): boolean {
  return isLetter(code) || isDigit(code) || code === 95 || code === 36;
}

export function isQuote(code: number): boolean {
  return code === 39 || code === 34;
}

export function nameAt(name: string, start: number, end: number): ast.Name {
  return { kind: "name", name, key: name.toLowerCase(), start, end };
}

/** The text of a literal as the bytes that its file holds. */
export function bytesOf(source: Source, text: string, start: number): string {
  return /[\x80-\uffff]/.test(text) ? asBytes(text, source.locate({ start, end: start + 1 }).file.encoding) : text;
}

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  0: "\0",
  "\\": "\\",
};
const ESCAPE = /\\(?:[abfnrtv0\\]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U0000[\da-fA-F]{4})/g;

/** The text of a string or a format, with C's escapes replaced where the dialect has them. */
export function unescaped({ dialect }: Source, text: string): string {
  if (!dialect.backslashEscapes) return text;
  return text.replace(ESCAPE, (escape) => ESCAPES[escape[1]] ?? String.fromCharCode(parseInt(escape.slice(2), 16)));
}

/** Reads names and literals. In fixed form a blank may stand anywhere in them. */
export class AtomReader {
  private readonly text: string;
  private readonly fixed: boolean;

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.fixed = source.form === "fixed";
  }

  /** Where the token goes on, if it does: `index`, or in fixed form the next character that is no blank. */
  next(index: number): number {
    while (this.fixed && isBlank(this.text.charCodeAt(index))) index++;
    return index;
  }

  private codeAfter(index: number): number {
    return this.text.charCodeAt(this.next(index));
  }

  /** The end of the run of characters from `index` that pass `test`. */
  private run(index: number, test: (code: number) => boolean): number {
    for (let next = this.next(index); test(this.text.charCodeAt(next)); next = this.next(index)) index = next + 1;
    return index;
  }

  private spelled(start: number, end: number): string {
    const text = this.text.slice(start, end);
    return this.fixed ? text.replace(/\s+/g, "") : text;
  }

  name(start: number): ast.Name {
    const { text } = this;
    let end = start + 1;
    while (isNamePart(text.charCodeAt(end))) end++;
    if (!this.fixed || !isNamePart(this.codeAfter(end))) return nameAt(text.slice(start, end), start, end);
    end = this.run(end, isNamePart);
    return nameAt(this.spelled(start, end), start, end);
  }

  /** A name, or a literal that starts with one: `z'ff'`, `ucs4_'text'`. */
  word(start: number): Atom {
    const name = this.name(start);
    if (!isQuote(this.codeAfter(name.end))) return name;
    if (Object.hasOwn(RADIXES, name.key)) return this.boz(name.key, this.quoted(this.next(name.end)), start);
    if (!name.key.endsWith("_")) return name;
    const kindParameter = nameAt(name.name.slice(0, -1), start, name.end - 1);
    return { ...this.quoted(this.next(name.end)), start, kindParameter };
  }

  /** A string, or the old `'ff'z`. */
  string(start: number): Atom {
    const literal = this.quoted(start);
    const suffix = this.text.charAt(literal.end).toLowerCase();
    if (!Object.hasOwn(RADIXES, suffix) || isNamePart(this.text.charCodeAt(literal.end + 1))) return literal;
    return { ...this.boz(suffix, literal, start), end: literal.end + 1 };
  }

  integer(start: number): ast.NumberLiteral {
    const end = this.run(start, isDigit);
    return { kind: "integer", text: this.spelled(start, end), start, end };
  }

  /** A number, or a literal that starts with one: `5hhello`, `4_'text'`. */
  number(start: number, limit: number): Atom {
    const { text } = this;
    const digitsEnd = this.run(start, isDigit);
    let end = digitsEnd;
    let next = this.next(end);
    if ((text.charCodeAt(next) | 32) === 104) return this.hollerith(start, next, limit);
    if (text[next] === "." && this.dottedWordEnd(next) < 0) next = this.next((end = this.run(next + 1, isDigit)));
    const letter = text.charCodeAt(next) | 32;
    if (letter === 100 || letter === 101 || letter === 113) {
      let exponent = this.next(next + 1);
      if (text[exponent] === "+" || text[exponent] === "-") exponent = this.next(exponent + 1);
      if (isDigit(text.charCodeAt(exponent))) next = this.next((end = this.run(exponent, isDigit)));
      else if (this.source.dialect.dec.operators && !isNamePart(this.codeAfter(next + 1))) {
        return { kind: "real", text: `${this.spelled(start, next + 1).toLowerCase()}0`, start, end: next + 1 };
      }
    }
    const kind = end === digitsEnd ? "integer" : "real";
    const spelled = end === start + 1 ? text[start] : this.spelled(start, end);
    const literal: ast.NumberLiteral = { kind, text: kind === "real" ? spelled.toLowerCase() : spelled, start, end };
    if (text[next] !== "_") return literal;
    if (!isQuote(this.codeAfter(next + 1))) return this.withKind(literal);
    return { ...this.quoted(this.next(next + 1)), start, kindParameter: literal };
  }

  /** Past the second dot of `.word.`, or -1. */
  dottedWordEnd(dot: number): number {
    const end = this.run(dot + 1, isLetter);
    return end > dot + 1 && this.codeAfter(end) === 46 ? this.next(end) + 1 : -1;
  }

  dottedWord(start: number, end: number): string {
    return this.spelled(start, end).toLowerCase();
  }

  withKind<Literal extends ast.NumberLiteral | ast.LogicalLiteral>(literal: Literal): Literal {
    if (this.codeAfter(literal.end) !== 95) return literal;
    const start = this.next(this.next(literal.end) + 1);
    const first = this.text.charCodeAt(start);
    if (!isNamePart(first)) throw new Fault("A kind must follow the underscore", literal);
    literal.kindParameter = isDigit(first) ? this.integer(start) : this.name(start);
    literal.end = literal.kindParameter.end;
    return literal;
  }

  private quoted(start: number): ast.StringLiteral {
    const { text } = this;
    const quote = text[start];
    let end = start + 1;
    for (; text[end] !== quote || text[++end] === quote; end++) {
      if (text[end] === "\n") throw new Fault("This string has no closing quote", { start, end });
    }
    const value = text.slice(start + 1, end - 1).replaceAll(quote + quote, quote);
    return { kind: "string", value: unescaped(this.source, bytesOf(this.source, value, start)), start, end };
  }

  private hollerith(start: number, letter: number, limit: number): ast.StringLiteral {
    const count = Number(this.spelled(start, letter));
    const end = letter + 1 + count;
    if (count === 0 || end > limit) {
      throw new Fault(`This Hollerith constant does not have ${count} characters`, { start, end: limit });
    }
    const value = bytesOf(this.source, this.text.slice(letter + 1, end), start);
    return { kind: "string", value, hollerith: true, start, end };
  }

  private boz(radix: string, { value, end }: ast.StringLiteral, start: number): ast.BozLiteral {
    const [digits, prefix] = RADIXES[radix];
    const text = value.replaceAll(" ", "");
    if (!digits.test(text) || text.length > LONGEST_BOZ)
      throw new Fault("This BOZ constant has a wrong digit", { start, end });
    return { kind: "boz", value: BigInt(prefix + text), start, end };
  }
}
