import { LIMITS } from "../source/limits.js";
import { isBlank, isDigit } from "../source/line.js";
import type { Source } from "../source/source.js";
import { AtomReader, isLetter, isQuote, nameAt } from "./atoms.js";
import * as T from "./tokens.js";

const SIGNS = new Map<string, [key: string, type: number]>([
  ...(
    [
      [T.COMMA, ","],
      [T.COLON, ":"],
      [T.DOUBLE_COLON, "::"],
      [T.EQUALS, "="],
      [T.ARROW, "=>"],
      [T.PERCENT, "%"],
      [T.SIGN, "+ -"],
      [T.PRODUCT, "* /"],
      [T.POWER, "**"],
      [T.CONCATENATION, "//"],
      [T.RELATION, "== /= < <= > >="],
      [T.CONNECTIVE, ".and. .or. .eqv. .neqv. .xor."],
      [T.NEGATION, ".not."],
      [T.OTHER, "& .."],
    ] as const
  ).flatMap(([type, keys]) => keys.split(" ").map((key): [string, [string, number]] => [key, [key, type]])),
  ...Object.entries({ ".eq.": "==", ".ne.": "/=", ".lt.": "<", ".le.": "<=", ".gt.": ">", ".ge.": ">=" }).map(
    ([word, key]): [string, [string, number]] => [word, [key, T.RELATION]],
  ),
]);

const RECORD_STATEMENT = /^(?:record|structure) *\/ *[\w$]+ *\//im;
const DEFINED_OPERATOR = /(?<=operator ?\( ?)\.[a-z]+\./gi;

/** Splits statements into tokens, and pairs their brackets. */
export class Lexer {
  private readonly atoms: AtomReader;
  private readonly text: string;
  /** How many tokens all statements so far have had. */
  total = 0;
  private tokens: T.Token[] = [];
  private open: number[] = [];

  private hasRecords?: boolean;
  private definedOperators?: Set<string>;

  constructor(private readonly source: Source) {
    this.atoms = new AtomReader(source);
    this.text = source.text;
  }

  tokenize(start: number, end: number): T.Token[] {
    this.tokens = [];
    this.open.length = 0;
    for (let index = start; index < end;) {
      const code = this.text.charCodeAt(index);
      index = isBlank(code) ? index + 1 : this.token(code, index, end);
    }
    this.total += this.tokens.length;
    if (this.tokens.length > LIMITS.statementTokens) {
      throw new T.Fault(`This statement passes the limit of ${LIMITS.statementTokens} tokens`, { start, end }, "limit");
    }
    if (this.open.length > 0)
      throw new T.Fault("This bracket is never closed", this.tokens[this.open[this.open.length - 1]]);
    return this.tokens;
  }

  /** Adds the token at `start`, and returns its end. */
  private token(code: number, start: number, limit: number): number {
    const { atoms, text, tokens } = this;
    if (tokens.length > LIMITS.statementTokens) return limit;
    if (isLetter(code) || code === 95 || code === 36) return this.addAtom(atoms.word(start));
    if (isDigit(code)) {
      // The length in `real*8 d0` or `character*4 h` has no exponent and is no Hollerith count.
      const isLength = tokens.length === 2 && tokens[1].key === "*";
      return this.addAtom(isLength ? atoms.integer(start) : atoms.number(start, limit));
    }
    if (isQuote(code)) return this.addAtom(atoms.string(start));
    const next = atoms.next(start + 1);
    switch (text[start]) {
      case ",":
        return this.add(T.COMMA, ",", start, start + 1);
      case "(":
        // `operator(/)`, `operator(//)` and `operator(/=)` open no array constructor.
        return text[next] === "/" && !/^\s*[)/=]/.test(text.slice(next + 1, next + 40))
          ? this.opening(T.OPEN_SQUARE, "[", start, next + 1)
          : this.opening(T.OPEN, "(", start, start + 1);
      case "[":
        return this.opening(T.OPEN_SQUARE, "[", start, start + 1);
      case ")":
        return this.closing(T.CLOSE, ")", start, start + 1);
      case "]":
        return this.closing(T.CLOSE_SQUARE, "]", start, start + 1);
      case "/":
        if (text[next] === ")" && this.innermost()?.type === T.OPEN_SQUARE)
          return this.closing(T.CLOSE_SQUARE, "]", start, next + 1);
        break;
      case ".":
        if (isDigit(text.charCodeAt(next))) return this.addAtom(atoms.number(start, limit));
        if (this.selectsComponent(start)) return this.add(T.PERCENT, "%", start, start + 1);
        if (text[next] !== ".") return this.dotted(start);
        break;
      case "%":
        if (this.startsOperand() && isLetter(text.charCodeAt(next))) {
          const { name, end } = atoms.name(next);
          return this.addAtom(nameAt(`%${name}`, start, end));
        }
    }
    return this.sign(start, next);
  }

  private sign(start: number, next: number): number {
    const { text } = this;
    const second = text.charCodeAt(next);
    const pair = second >= 42 && second <= 62 && !isDigit(second) ? SIGNS.get(text[start] + text[next]) : undefined;
    const [key, type] = pair ?? SIGNS.get(text[start]) ?? this.stray(start);
    if (type === T.DOUBLE_COLON) {
      const bracket = this.innermost();
      if (bracket?.type === T.OPEN_SQUARE) bracket.typeEnd = this.tokens.length;
    }
    return this.add(type, key, start, pair ? next + 1 : start + 1);
  }

  /** Whether the dot is DEC's `%`, as in `star.mass` or `star.orbit.period`, and does not start an operator. */
  private selectsComponent(dot: number): boolean {
    const { atoms, text, source } = this;
    const before = this.tokens.at(-1);
    if (before?.atom?.kind !== "name" && before?.type !== T.CLOSE) return false;
    const end = atoms.dottedWordEnd(dot);
    const word = end < 0 ? undefined : atoms.dottedWord(dot, end);
    if (word && (SIGNS.has(word) || word === ".true." || word === ".false.")) return false;
    this.hasRecords ??= source.dialect.dec.structures || RECORD_STATEMENT.test(text);
    if (!this.hasRecords || !isLetter(text.charCodeAt(atoms.next(dot + 1)))) return false;
    this.definedOperators ??= new Set(text.match(DEFINED_OPERATOR)?.map((each) => each.toLowerCase()));
    return !word || (before.end === dot && !this.definedOperators.has(word));
  }

  private dotted(start: number): number {
    const end = this.atoms.dottedWordEnd(start);
    if (end < 0) this.stray(start);
    const word = this.atoms.dottedWord(start, end);
    if (word === ".true." || word === ".false.") {
      return this.addAtom(this.atoms.withKind({ kind: "logical", value: word === ".true.", start, end }));
    }
    const [key, type] = SIGNS.get(word) ?? [word, T.DEFINED];
    return this.add(type, key, start, end);
  }

  private stray(start: number): never {
    const code = this.text.codePointAt(start) ?? 0;
    const shown =
      code > 32 && code < 127 ? `'${this.text[start]}'` : `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    throw new T.Fault(`The character ${shown} has no meaning here`, { start, end: start + 1 });
  }

  private startsOperand(): boolean {
    const type = this.tokens.at(-1)?.type;
    return type === T.OPEN || type === T.COMMA || type === T.EQUALS;
  }

  private innermost(): T.Token | undefined {
    return this.open.length > 0 ? this.tokens[this.open[this.open.length - 1]] : undefined;
  }

  private opening(type: number, key: string, start: number, end: number): number {
    if (this.open.push(this.tokens.length) > LIMITS.bracketDepth) {
      throw new T.Fault(`Brackets are nested past the limit of ${LIMITS.bracketDepth}`, { start, end }, "limit");
    }
    return this.add(type, key, start, end);
  }

  private closing(type: number, key: string, start: number, end: number): number {
    const opening = this.innermost();
    if (opening?.type !== type - 1) throw new T.Fault("This bracket closes nothing", { start, end });
    opening.close = this.tokens.length;
    this.open.pop();
    return this.add(type, key, start, end);
  }

  private add(type: number, key: string, start: number, end: number): number {
    this.tokens.push({ type, key, start, end, atom: undefined, close: 0, typeEnd: 0 });
    return end;
  }

  private addAtom(atom: T.Atom): number {
    const { start, end } = atom;
    this.tokens.push({
      type: T.ATOM,
      key: atom.kind === "name" ? atom.key : "",
      start,
      end,
      atom,
      close: 0,
      typeEnd: 0,
    });
    return end;
  }
}
