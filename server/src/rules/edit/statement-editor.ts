import type { Statement } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import type { Span, Trivia } from "../../source/source.js";
import { contains } from "../../analysis/designators.js";
import { type Outline, outlineOf, type StatementOf } from "../../analysis/outline.js";
import { lineStart, nextLineStart } from "./lines.js";
import { TextEditor } from "./text-editor.js";

/** An executable statement or construct, or the span of any other statement. */
export type Anchor = Span & Trivia & { label?: number };

/** A directive that must stand right above its statement. */
const BINDING_DIRECTIVE = /^\$(?:omp|acc)\s+(?!end)(?:\w+\s+)*?(?:do|simd|loop|taskloop|distribute|atomic)\b/i;

export const hasBindingDirective = ({ leading }: Trivia): boolean =>
  leading?.some((comment) => comment.style === "directive" && BINDING_DIRECTIVE.test(comment.text)) ?? false;

/**
 * Edits whole statements. New lines are given without indentation, a leading tab for each deeper level. An `if`
 * statement becomes a construct where its action gains company, and a label stays where branches need it.
 */
export class StatementEditor extends TextEditor {
  private readonly opened = new Map<Statement, string[]>();

  insertBefore(statement: Anchor, ...lines: string[]): this {
    if (hasBindingDirective(statement) || statement.start === statement.end) return this.decline();
    const isTarget = this.outlineAround(statement).isBranchTarget(statement);
    if (isTarget && this.endsLoop(statement)) return this.decline();
    const { start } = this.firstCharacter(statement);
    const guard = this.open(statement);
    if (!guard) return this.linesBefore(start, lines, this.indentOf(statement), isTarget);
    const indent = this.indentOf(guard);
    return this.splice(
      start,
      start,
      lines.map((line) => `${this.indented(line, "")}\n${indent}${this.style.step}`).join(""),
    );
  }

  insertAfter(statement: Anchor, ...lines: string[]): this {
    if (this.endsLoop(statement) || statement.start === statement.end) return this.decline();
    const guard = this.open(statement);
    if (!guard) return this.linesAfter(this.lastCharacter(statement).end, lines, this.indentOf(statement));
    this.opened.get(guard)!.push(...lines);
    return this;
  }

  /** Adds statements to the end of the executable part of the scope, or of one of its `block` constructs. */
  insertAtEnd(scope: { contains?: Span; footer: Span; body: { statements: Statement[] } }, ...lines: string[]): this {
    const end = scope.contains ?? scope.footer;
    const { start } = this.firstCharacter(end);
    const last = scope.body.statements.findLast((statement) => statement.end > statement.start);
    const indent = last ? this.indentOf(last) : this.indentAt(start) + this.style.step;
    const isLabelled = /\d\s*$/.test(this.written.slice(Math.max(0, start - 12), start).replace(/^[^]*[\r\n]/, ""));
    if (isLabelled || !last || !this.isEditable(last) || this.hasDirectiveBetween(last, end)) {
      return this.linesBefore(start, lines, indent, isLabelled);
    }
    return this.linesAfter(this.lastCharacter(last).end, lines, indent);
  }

  replaceStatement(statement: Anchor, ...lines: string[]): this {
    if (lines.length > 1 && (this.endsLoop(statement) || hasBindingDirective(statement))) return this.decline();
    const guard = lines.length > 1 || /^if\b/i.test(lines[0]) ? this.open(statement) : undefined;
    const indent = guard ? this.indentOf(guard) + this.style.step : this.indentOf(statement);
    const text = lines.map((line) => this.indented(line, indent)).join("\n");
    return this.replace(statement, text.trimStart());
  }

  /** Its comments stay. The action of an `if` statement takes the `if` with it. */
  remove(statement: Anchor): this {
    const guard = this.guardOf(statement);
    if (guard) return this.remove(guard);
    if (hasBindingDirective(statement)) return this.decline();
    if (statement.label !== undefined) return this.replace(statement, this.code`continue`);
    const { start, end } = this.locate(statement);
    return this.splice(start, end + /^(?:\s*;)?\s*/.exec(this.restOfLine(end))![0].length, "");
  }

  /** Like `insertBefore`, but a branch to the statement's label skips the new lines. */
  insertAbove(statement: Anchor, ...lines: string[]): this {
    if (hasBindingDirective(statement) || statement.start === statement.end) return this.decline();
    return this.linesBefore(this.firstCharacter(statement).start, lines, this.indentOf(statement));
  }

  /** Removes a statement or construct, and gives its lines to be put elsewhere. */
  takeOut(statement: Anchor): string[] {
    this.remove(statement);
    const spans = [statement, ...this.file.comments.filter((comment) => contains(statement, comment))];
    const lines = this.source.text.slice(statement.start, statement.end).split("\n");
    if (lines.length === 1) return [this.text(statement)];
    let [at, depth] = [statement.start, 0];
    return lines.flatMap((line) => {
      const isComment = spans.slice(1).some(({ start }) => start >= at && start <= at + line.search(/\S|$/) + 1);
      at += line.length + 1;
      const code = line.trim();
      if (code === "" || isComment) return [];
      const outdents = /^(?:end|else|case)/i.test(code) && !/^\w+\s*=/.test(code);
      if (outdents) depth = Math.max(0, depth - 1);
      const indented = "\t".repeat(depth) + code;
      if (/^(?:\w+\s*:\s*)?(?:do\b|select|block$|associate|else|case|if\b.*then$)/i.test(code)) depth++;
      return indented;
    });
  }

  /** Splits the condition of an `if` construct with one clause over two nested ones. False where its lines are shared. */
  nest(construct: StatementOf<"if">, condition: Span, outer: string, inner: string): boolean {
    const [opened, end] = [this.lastCharacter(construct.header).end, this.lastCharacter(construct).end];
    const closing = lineStart(this.written, end);
    if (!this.endsLine(opened) || !/^[ \t]*end\s*if/i.test(this.written.slice(closing, end))) return false;
    const indent = this.indentOf(construct);
    this.replace(condition, outer).linesAfter(opened, [this.code`\tif (${inner}) then`], indent);
    this.indentLines(nextLineStart(this.written, opened), closing);
    this.linesBefore(closing + this.written.slice(closing).search(/\S/), [this.code`\tend if`], indent);
    return true;
  }

  override fix(title: string, safe: boolean): ReturnType<TextEditor["fix"]> {
    for (const [guard, after] of this.opened) {
      const lines = [...after.map((line) => `\t${line}`), this.code`end if`];
      this.linesAfter(this.lastCharacter(guard).end, lines, this.indentOf(guard));
    }
    this.opened.clear();
    return super.fix(title, safe);
  }

  protected indentOf(statement: Span): string {
    return this.indentAt(this.source.locate(statement).start);
  }

  protected hasDirectiveBetween(first: Span, second: Span): boolean {
    const between = this.written.slice(this.source.locate(first).end, this.source.locate(second).start);
    return /[\r\n][ \t]*(?:#|[!c*]\$)/i.test(between);
  }

  /** A statement may start or end in a macro, as `my_real :: x` does, so long as the macro is not split. */
  protected firstCharacter({ start }: Span): Span {
    return this.boundary(
      start,
      start - 1,
      /(?:^|\n)[\s\d]*$/.test(this.source.text.slice(Math.max(0, start - 200), start))
        ? this.source.text.lastIndexOf("\n", start) - 1
        : start - 1,
    );
  }

  protected lastCharacter({ end }: Span): Span {
    const next = /\S/.exec(this.source.text.slice(end, end + 200));
    return this.boundary(end - 1, end, end + (next?.index ?? 0));
  }

  private boundary(at: number, ...neighbours: number[]): Span {
    const place = this.source.locate({ start: at, end: at + 1 });
    const sharesMacro = (other: number): boolean => {
      if (other < 0 || !/\S/.test(this.source.text[other] ?? "")) return false;
      const beside = this.source.locate({ start: other, end: other + 1 });
      return beside.inMacro && beside.start === place.start;
    };
    if (place.file === this.source.file && !(place.inMacro && neighbours.some(sharesMacro))) return place;
    this.decline();
    return { start: 0, end: 0 };
  }

  /** A fix may reach into the procedures that its scope contains. */
  private outlineAround(statement: Span): Outline {
    return outlineOf(withProcedures(this.scope).findLast((scope) => contains(scope, statement)) ?? this.scope);
  }

  private guardOf(statement: Anchor): StatementOf<"if"> | undefined {
    const parent = this.outlineAround(statement).placeOf(statement)?.parent;
    return parent?.kind === "if" && parent.inline ? parent : undefined;
  }

  /** The statement is also the end of a labelled `do`. */
  private endsLoop(statement: Anchor): boolean {
    const parent = this.outlineAround(statement).placeOf(statement)?.parent;
    if (parent?.kind === "if" && parent.inline) return this.endsLoop(parent);
    return parent?.kind === "do" && parent.end === statement.end;
  }

  /** Turns the `if` statement around an action into a construct, once. */
  private open(action: Anchor): Statement | undefined {
    const guard = this.guardOf(action);
    if (!guard || this.opened.has(guard)) return guard;
    if (this.endsLoop(guard)) this.decline();
    this.opened.set(guard, []);
    const close = this.source.text.lastIndexOf(")", action.start - 1);
    const from = this.locate({ start: close, end: close + 1 }).end;
    const opening = this.code` then\n${this.indentOf(guard)}${this.style.step}`;
    this.splice(from, this.firstCharacter(action).start, opening);
    return guard;
  }
}
