import { LIMITS } from "../source/limits.js";
import { isBlank, isDigit, skipBlanks } from "../source/line.js";
import type { Source, SourceStatement, Span } from "../source/source.js";
import { bytesOf, unescaped } from "./atoms.js";
import { labelOf } from "./cursor.js";
import type { Grammar } from "./grammar.js";
import { Lexer } from "./lexer.js";
import type { Part, Section } from "./parts.js";
import { StatementReader } from "./statement-reader.js";
import { readStatement } from "./statements/classify.js";
import { Fault } from "./tokens.js";

/** A statement that could not be read. */
export interface Failure {
  fault: Fault;
  /** What it seems to open: the word after its `end`, or a kind of program unit. */
  opens?: string;
}

const FORMAT = /f\s*o\s*r\s*m\s*a\s*t\s*(?=\()/iy;
/** For statements that cannot even be split into tokens; they are matched without their blanks. */
const OPENINGS: [RegExp, string][] = [
  [/^(\w+:)?if\(.*then$/i, "if"],
  [/^(\w+:)?do([a-z]\w*=.*,|while\(|concurrent\()/i, "do"],
  [/^(\w+:)?select(case|type|rank)\(/i, "select"],
  [/^(\w+:)?associate\(/i, "associate"],
  [/^(pure|impure|elemental|recursive|module)*subroutine/i, "subroutine"],
  [/^(?!end|call|print|write|if\()[^='":]*function[a-z]/i, "function"],
];

/** Reads the statements of one source, each by itself. */
export class PartReader {
  /** Set when the last part is an `error`. */
  failure?: Failure;
  private readonly lexer: Lexer;

  constructor(
    private readonly source: Source,
    private readonly grammar: Grammar,
  ) {
    this.lexer = new Lexer(source);
  }

  read(statement: SourceStatement, place: Section): Part {
    const { text, form } = this.source;
    const { end } = statement;
    let { start } = statement;
    while (isDigit(text.charCodeAt(start)) || (form === "fixed" && isBlank(text.charCodeAt(start)))) start++;
    const digits = start > statement.start ? text.slice(statement.start, start).replace(/\s/g, "") : "";
    const span = { start: skipBlanks(text, start), end };
    if (this.lexer.total > LIMITS.fileTokens) {
      throw new Fault(`The file has more tokens than the limit of ${LIMITS.fileTokens}`, span, "limit");
    }
    let label;
    let reader;
    let part: Part;
    try {
      if (digits) label = labelOf(digits, { start: statement.start, end: start });
      const simple = digits ? this.labelled(span) : undefined;
      reader = simple
        ? undefined
        : new StatementReader(this.source, this.lexer.tokenize(span.start, end), span, place, this.grammar);
      part = simple ?? readStatement(reader as StatementReader);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      this.failure = { fault, opens: reader ? reader.opens : this.guessOpening(span) };
      part = { kind: "error", ...span };
    }
    if (label) part.label = label;
    if (statement.leading) part.leading = statement.leading;
    if (statement.trailing) part.trailing = statement.trailing;
    if (statement.blankBefore) part.blankBefore = true;
    return part;
  }

  /** A label alone, or a `format` statement, whose items are no tokens. */
  private labelled({ start, end }: Span): Part | undefined {
    if (start >= end) return { kind: "continue", start: end, end };
    FORMAT.lastIndex = start;
    if (!FORMAT.test(this.source.text) || FORMAT.lastIndex >= end) return undefined;
    const text = this.source.text.slice(FORMAT.lastIndex, end).trimEnd();
    // An element of an array named `format` may be assigned.
    if (/^\([^'"h]*\)\s*=/i.test(text)) return undefined;
    if (!text.endsWith(")")) throw new Fault("A format must end with ')'", { start, end });
    return { kind: "format", text: unescaped(this.source, bytesOf(this.source, text, start)), start, end };
  }

  private guessOpening({ start, end }: Span): string | undefined {
    const text = this.source.text.slice(start, end).replace(/\s/g, "");
    const ends = text.length > 400 ? text.slice(0, 200) + text.slice(-200) : text;
    return OPENINGS.find(([pattern]) => pattern.test(ends))?.[1];
  }
}
