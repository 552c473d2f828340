import { isDigit, skipBlanks } from "../source/line.js";
import type { Source, Span } from "../source/source.js";
import type * as ast from "./ast/index.js";
import { nameAt } from "./atoms.js";
import { ATOM, Fault, OTHER, type Token } from "./tokens.js";

const LARGEST_LABEL = 99_999;

/** A place in the tokens of one statement. */
export class Cursor {
  index = 0;
  /** The end of what was last taken. */
  previousEnd: number;
  readonly fixed: boolean;
  private readonly past: Token;

  constructor(
    readonly source: Source,
    readonly tokens: Token[],
    readonly statement: Span,
  ) {
    const { start, end } = statement;
    this.fixed = source.form === "fixed";
    this.previousEnd = start;
    this.past = { type: OTHER, key: "", start: end, end, atom: undefined, close: 0, typeEnd: 0 };
  }

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  get start(): number {
    return this.peek().start;
  }

  token(index: number): Token {
    return index < this.tokens.length ? this.tokens[index] : this.past;
  }

  peek(ahead = 0): Token {
    return this.token(this.index + ahead);
  }

  at(key: string, ahead = 0): boolean {
    return this.peek(ahead).key === key;
  }

  atName(ahead = 0): boolean {
    return this.peek(ahead).atom?.kind === "name";
  }

  take(): Token {
    const token = this.peek();
    this.moveTo(this.index + 1);
    return token;
  }

  moveTo(index: number): void {
    this.index = index;
    this.previousEnd = this.token(index - 1).end;
  }

  accept(key: string): boolean {
    if (!this.at(key)) return false;
    this.take();
    return true;
  }

  expect(key: string): void {
    if (!this.accept(key)) this.fail(`'${key}'`);
  }

  /** The index after the token at `index`, or after its whole bracket. */
  after(index: number): number {
    return (this.token(index).close || index) + 1;
  }

  /** The index of the opening `bracket` whose partner stands just before `to`. Without one, the result is `to`. */
  lastBrackets(to: number, bracket: string): number {
    for (let index = this.index + 1; index < to; index = this.after(index)) {
      if (this.token(index).key === bracket && this.after(index) === to) return index;
    }
    return to;
  }

  /** The index of the next `key` at this level of brackets, or -1. */
  find(key: string, to = this.tokens.length): number {
    for (let index = this.index; index < to; index = this.after(index))
      if (this.tokens[index].key === key) return index;
    return -1;
  }

  /**
   * Takes a keyword, given without its blanks: "endif" matches `end if` and `endif`. In fixed form a name may follow it
   * with no blank between, and in either form a number may.
   */
  keyword(word: string): boolean {
    let index = this.index;
    let rest = word;
    for (let token = this.token(index); token.atom?.kind === "name"; token = this.token(index)) {
      if (rest.startsWith(token.key)) {
        rest = rest.slice(token.key.length);
        index++;
        if (rest !== "") continue;
        this.moveTo(index);
        return true;
      }
      if (!token.key.startsWith(rest) || !(this.fixed || /^\d+$/.test(token.key.slice(rest.length)))) break;
      this.index = index;
      this.dropCharacters(rest.length);
      return true;
    }
    return false;
  }

  name(): ast.Name {
    const { atom } = this.peek();
    if (atom?.kind !== "name" || isDigit(atom.key.charCodeAt(0))) this.fail("a name");
    this.take();
    return atom;
  }

  optionalName(): ast.Name | undefined {
    return this.atName() ? this.name() : undefined;
  }

  atLabel(): boolean {
    const { atom, key } = this.peek();
    return atom?.kind === "integer" || isDigit(key.charCodeAt(0));
  }

  label(): number {
    if (!this.atLabel()) this.fail("a label");
    const token = this.peek();
    const digits = token.atom?.kind === "integer" ? token.atom.text : token.key.replace(/\D.*/, "");
    const label = labelOf(digits, token);
    if (token.atom?.kind === "integer") this.take();
    else this.dropCharacters(digits.length);
    return label;
  }

  /** Items with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Such a list in parentheses; it may be empty. */
  parenthesisedList<Item>(item: () => Item): Item[] {
    return this.parenthesised(() => (this.at(")") ? [] : this.list(item)));
  }

  parenthesised<Inside>(read: () => Inside): Inside {
    this.expect("(");
    const inside = read();
    this.expect(")");
    return inside;
  }

  /** Takes `name =`. */
  argumentKeyword(): ast.Name | undefined {
    if (!this.at("=", 1) || !this.atName()) return undefined;
    const name = this.name();
    this.take();
    return name;
  }

  finish(): void {
    if (!this.done) this.fail("the end of the statement");
  }

  fail(expected: string, index = this.index): never {
    if (index >= this.tokens.length) {
      throw new Fault(`Expected ${expected}, but the statement ends`, this.tokens.at(-1) ?? this.statement);
    }
    throw new Fault(`Expected ${expected}, not '${this.spelling(this.tokens[index])}'`, this.tokens[index]);
  }

  spelling({ start, end }: Span): string {
    const text = this.source.text.slice(start, Math.min(end, start + 40));
    return end - start > text.length ? `${text}...` : text;
  }

  /** Takes the first characters of a name, and leaves the rest as the next token. */
  private dropCharacters(count: number): void {
    const { text } = this.source;
    const { atom, end } = this.peek();
    let start = this.start;
    for (let left = count; left > 0; left--) {
      this.previousEnd = start + 1;
      start = skipBlanks(text, start + 1);
    }
    const rest = nameAt((atom as ast.Name).name.slice(count), start, end);
    const isNumber = /^\d+$/.test(rest.key);
    const next: ast.Name | ast.NumberLiteral = isNumber ? { kind: "integer", text: rest.key, start, end } : rest;
    this.tokens[this.index] = {
      type: ATOM,
      key: isNumber ? "" : rest.key,
      start,
      end,
      atom: next,
      close: 0,
      typeEnd: 0,
    };
  }
}

export function labelOf(digits: string, span: Span): number {
  const label = Number(digits);
  if (label < 1 || label > LARGEST_LABEL) throw new Fault(`A label is a number from 1 to ${LARGEST_LABEL}`, span);
  return label;
}
