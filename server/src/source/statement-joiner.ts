import { commentOf, continueDirective } from "./comments.js";
import { LIMITS, LimitError } from "./limits.js";
import { isBlank, isDigit, skipBlanks, trimmedEnd, type Line } from "./line.js";
import type { MappedText } from "./mapped-text.js";
import type { Comment, SourceStatement } from "./source.js";

interface HeldComment {
  line: Line;
  from: number;
  /** Code stands before it on its line. */
  afterCode: boolean;
}

const BANG = 33;
const QUOTE = 34;
const APOSTROPHE = 39;
const SEMICOLON = 59;
const LOWER_H = 104;
const LOOK_BACK = 40;

/** What both forms share: joins the code of continued lines into statements, and gives each its comments. */
export class StatementJoiner {
  readonly statements: SourceStatement[] = [];
  readonly comments: Comment[] = [];
  /** The code of the quote that began an unfinished string. */
  private quote = 0;
  /** The characters that an unfinished Hollerith constant still needs. */
  private hollerith = 0;
  /** Where the last Hollerith constant of the last scan ended. */
  private hollerithEnd = -1;
  private current?: SourceStatement;
  private pieces: string[] = [];
  /** Comments wait, since the statement that they interrupt must come out in one piece. */
  private held: HeldComment[] = [];
  /** How many of the held comments are known to belong to the current statement. */
  private heldInside = 0;
  private blankSeen = false;
  private counted = 0;

  constructor(
    private readonly output: MappedText,
    private readonly fixed: boolean,
  ) {}

  get inLiteral(): boolean {
    return this.quote !== 0 || this.hollerith > 0;
  }

  blankLine(): void {
    this.blankSeen = true;
  }

  commentLine(line: Line, from: number): void {
    this.count();
    this.held.push({ line, from, afterCode: false });
  }

  trailingComment(line: Line, from: number): void {
    this.held.push({ line, from, afterCode: true });
    if (this.current) this.heldInside = this.held.length;
    else this.attachToLast();
  }

  /** Finds where the code of a line ends: at a comment, at a `;`, or at `to`. */
  scan(line: Line, from: number, to: number): number {
    const { text } = line;
    this.hollerithEnd = -1;
    for (let index = from; index < to; index++) {
      const code = text.charCodeAt(index);
      if (this.hollerith > 0) {
        this.hollerith--;
        this.hollerithEnd = index + 1;
      } else if (this.quote !== 0) this.quote = code === this.quote ? 0 : this.quote;
      else if (code === APOSTROPHE || code === QUOTE) this.quote = code;
      else if (code === BANG || code === SEMICOLON) return index;
      else if ((code | 32) === LOWER_H) this.hollerith = this.hollerithCount(text, from, index);
    }
    return to;
  }

  /** The end of the code that was just scanned, without the blanks that are no part of a literal. */
  codeEnd(line: Line, from: number, stop: number): number {
    return this.inLiteral ? stop : Math.max(trimmedEnd(line.text, from, stop), this.hollerithEnd);
  }

  /** Adds code to the current statement, or begins one. */
  append(line: Line, from: number, to: number): void {
    if (!this.current) from = skipBlanks(line.text, from, to);
    if (from >= to) return;
    if (!this.current) this.begin();
    else this.heldInside = this.held.length;
    this.blankSeen = false;
    this.pieces.push(this.output.copy(line, from, to));
  }

  /** Adds blanks that the form implies. */
  pad(count: number): void {
    if (!this.current || count <= 0) return;
    this.hollerith = Math.max(0, this.hollerith - count);
    this.output.insert(" ".repeat(count));
  }

  /** The blanks that an unfinished Hollerith constant takes from the end of its line. */
  get owedBlanks(): number {
    return this.hollerith;
  }

  endStatement(): void {
    this.quote = 0;
    this.hollerith = 0;
    const statement = this.current;
    if (!statement) return;
    statement.end = this.output.length;
    this.output.insert("\n");
    this.statements.push(statement);
    this.current = undefined;
    this.pieces = [];
    if (this.heldInside === 0) return;
    const inside = this.held.splice(0, this.heldInside);
    this.heldInside = 0;
    const written = this.write(inside);
    if (inside[inside.length - 1].afterCode) statement.trailing = written.pop();
    if (written.length > 0) statement.leading = (statement.leading ?? []).concat(written);
  }

  finish(): void {
    this.endStatement();
    this.write(this.held.splice(0));
  }

  private count(): void {
    if (++this.counted <= LIMITS.lines) return;
    throw new LimitError(`The file has more statements and comments than the limit of ${LIMITS.lines}`);
  }

  private begin(): void {
    this.count();
    const leading = this.held.length > 0 ? this.write(this.held.splice(0)) : undefined;
    const blankBefore = this.blankSeen || undefined;
    this.current = { start: this.output.length, end: 0, leading, trailing: undefined, blankBefore };
  }

  /** For a comment after a `;` that ends its line. */
  private attachToLast(): void {
    const last = this.statements.at(-1);
    if (last && !last.trailing && this.held.length === 1) last.trailing = this.write(this.held.splice(0))[0];
  }

  private write(held: HeldComment[]): Comment[] {
    const written: Comment[] = [];
    for (const { line, from } of held) {
      const start = this.output.length;
      const comment = commentOf(this.output.copy(line, from, trimmedEnd(line.text, from)), start);
      this.output.insert("\n");
      if (written.length > 0 && continueDirective(written[written.length - 1], comment, this.fixed)) continue;
      written.push(comment);
      this.comments.push(comment);
    }
    return written;
  }

  /** The count before the `H` at `index`, or 0 where that letter begins no Hollerith constant. */
  private hollerithCount(text: string, from: number, index: number): number {
    let previous = index - 1;
    while (this.fixed && previous >= from && isBlank(text.charCodeAt(previous))) previous--;
    if (previous >= from && !isDigit(text.charCodeAt(previous))) return 0;
    const here = text.slice(Math.max(from, index - LOOK_BACK), index);
    const earlier = here.length < LOOK_BACK ? this.pieces.slice(-LOOK_BACK).join("").slice(-LOOK_BACK) : "";
    const before = this.fixed ? (earlier + here).replace(/\s/g, "") : earlier + here;
    const [, lead, digits] = /(\D)(\d+)$/.exec(before) ?? [];
    if (!digits) return 0;
    const head = (this.pieces.slice(0, LOOK_BACK).join("") + text.slice(from, Math.min(index, from + 200))).slice(
      0,
      200,
    );
    if (/^\d+format\(/i.test(head.replace(/\s/g, ""))) return Number(digits);
    const isTypeLength = lead === "*" && /^[\d\s]*[a-z\s]+\*[\d\s]+$/i.test(head);
    return isTypeLength || /[\w$]/.test(lead) ? 0 : Number(digits);
  }
}
