import type { CheckedFile, Scope } from "../../semantics/model/index.js";
import type { Location, Source, Span } from "../../source/source.js";
import type { Fix, ModuleName, TextEdit } from "../rule.js";
import { fitSplices, fixedWidth, inOrder, lineEnd, lineStart, nextLineStart, wrap } from "./lines.js";
import { type Style, styled, styleOf } from "./style.js";

/**
 * Collects the edits of one fix in the user's text. It takes spans of the scope's source. Whatever cannot be done
 * there, such as an edit in a macro's expansion or in an included file, declines the whole fix.
 */
export class TextEditor {
  protected readonly source: Source;
  protected readonly written: string;
  protected readonly style: Style;
  protected readonly modules = new Set<ModuleName>();
  private readonly splices: TextEdit[] = [];
  private readonly insertions: TextEdit[] = [];
  private readonly claims: string[] = [];
  private declined = false;

  constructor(
    protected readonly file: CheckedFile,
    readonly scope: Scope,
  ) {
    this.source = scope.source;
    this.written = scope.source.file.text;
    this.style = styleOf(scope);
  }

  /** A template for code in lower case, which comes out in the case of the code around it. */
  readonly code = (parts: readonly string[], ...values: (string | number)[]): string =>
    styled(this.style, parts, values);

  decline(): this {
    this.declined = true;
    return this;
  }

  /** See `Fix.claims`. The name need only be unique within the scope. */
  claim(name: string, scope = this.scope): this {
    this.claims.push(`${scope.start}:${name}`);
    return this;
  }

  /** The text of a span on one line, as the user wrote it, macros too. */
  text(span: Span): string {
    const { file, start, end, inMacro } = this.source.locate(span);
    if (inMacro && !this.isWholeMacro(span, start)) this.decline();
    const written = file.text.slice(start, end);
    if (!/[\r\n]/.test(written)) return written;
    const joined = this.source.text.slice(span.start, span.end);
    for (const { index } of joined.matchAll(/\w+/g)) {
      if (this.source.locate({ start: span.start + index, end: span.start + index + 1 }).inMacro) this.decline();
    }
    this.requireUnconditional(span);
    return /['"]/.test(joined) ? joined : joined.replace(/\s+/g, " ");
  }

  /** The same, with some of its parts spelled anew. */
  textWith(span: Span, parts: { at: Span; text: string }[]): string {
    const inside = parts.filter(({ at }) => at.start >= span.start && at.end <= span.end);
    if (inside.length === 0) return this.text(span);
    const between = (start: number, end: number): string => {
      const [, before, middle, after] = /^(\s*)([^]*?)(\s*)$/.exec(this.source.text.slice(start, end))!;
      const own = middle && this.text({ start: start + before.length, end: end - after.length });
      return before.slice(0, 1) + own + after.slice(0, 1);
    };
    let [text, from] = ["", span.start];
    for (const part of inside.toSorted((a, b) => a.at.start - b.at.start)) {
      text += between(from, part.at.start) + part.text;
      from = part.at.end;
    }
    return text + between(from, span.end);
  }

  /** Takes items out of a list with commas, in which at least one stays. */
  removeItems<T extends Span>(items: T[], isRemoved: (item: T) => boolean): this {
    const lastKept = items.findLastIndex((item) => !isRemoved(item));
    items.forEach((item, index) => {
      if (index > lastKept) this.splice(this.locate(items[index - 1]).end, this.locate(item).end, "");
      else if (isRemoved(item)) this.splice(this.locate(item).start, this.locate(items[index + 1]).start, "");
    });
    return this;
  }

  /** Replaces a part of a statement with text that has no line break. */
  replace(span: Span, text: string): this {
    const { start, end } = this.locate(span);
    return this.splice(start, end, text);
  }

  /** Adds text to a statement, right after one of its parts. */
  append(span: Span, text: string): this {
    const last = { start: span.end - 1, end: span.end };
    const { file, start, end, inMacro } = this.source.locate(last);
    if (file !== this.source.file || (inMacro && !this.isWholeMacro(span, start))) this.decline();
    return this.splice(end, end, text);
  }

  /** Rewrites an OpenMP directive, whose text starts with its sentinel. */
  replaceDirective(directive: Span, text: string): this {
    const { start, end } = this.locate(directive);
    const from = lineStart(this.written, start);
    const lines = wrap(this.source, `${this.indentAt(start)}!${text.trim()}`);
    this.insertions.push({ start: from, end: lineEnd(this.written, end), text: lines.join(this.source.file.lineEnd) });
    return this;
  }

  /** Moves the lines between two line starts one level in, unless the columns of fixed form would suffer. */
  protected indentLines(from: number, to: number): void {
    const text = this.written.slice(from, to);
    const lines = text.split(/(?<=\n)|(?<=\r)(?!\n)/);
    const fixed = this.source.form === "fixed";
    const limit = (fixed ? this.source.lineLength : 132) - this.style.step.length;
    // A continued string goes on in the very column where it stands.
    if (lines.some((line) => line.trimEnd().length > limit || (/['"]/.test(line) && (fixed || /&\s*$/.test(line)))))
      return;
    for (const line of lines) {
      const margin = (fixed ? /^[ \d]{5}[^\t\r\n](?=.*\S)/ : /^(?=[ \t]+\S)/).exec(line);
      if (margin)
        this.insertions.push({
          start: from + margin[0].length,
          end: from + margin[0].length,
          text: this.style.step,
          leads: true,
        });
      from += line.length;
    }
  }

  /** Declines where a preprocessor directive stands within a span: other settings would give other code. */
  requireUnconditional(span: Span): this {
    const { file, start, end } = this.source.locate(span);
    return /[\r\n][ \t]*#/.test(file.text.slice(start, end)) ? this.decline() : this;
  }

  /** Undefined where it was declined. */
  fix(title: string, safe: boolean): Fix | undefined {
    const splices = inOrder(this.splices);
    if (this.declined || overlap(splices)) return undefined;
    const edits = inOrder([...this.insertions, ...fitSplices(this.source, splices)]);
    if (edits.length === 0 || overlap(edits)) return undefined;
    return {
      title,
      safe,
      edits,
      ...(this.modules.size > 0 && { modules: [...this.modules] }),
      ...(this.claims.length > 0 && { claims: this.claims }),
    };
  }

  private isWholeMacro(span: Span, use: number): boolean {
    return [span.start - 1, span.end].every((at) => {
      const beside = this.source.locate({ start: at, end: at + 1 });
      return !beside.inMacro || beside.start !== use || /\s/.test(this.source.text[at] ?? " ");
    });
  }

  protected isEditable(span: Span): boolean {
    const { file, inMacro } = this.source.locate(span);
    return file === this.source.file && !inMacro;
  }

  protected locate(span: Span): Span {
    if (this.isEditable(span)) return this.source.locate(span);
    this.decline();
    return { start: 0, end: 0 };
  }

  /** Replaces a range of the user's text. Comments inside it move to the lines above. */
  protected splice(start: number, end: number, text: string): this {
    const removed = this.written.slice(start, end);
    if (/[\r\n][ \t]*#/.test(removed)) this.decline();
    if (/[\r\n]/.test(removed)) {
      const inside = (at: Location): boolean => at.file === this.source.file && at.start >= start && at.end <= end;
      const comments = this.file.comments.filter((comment) => inside(this.source.locate(comment)));
      const margin = this.source.form === "fixed" ? "" : this.indentAt(start);
      const lines = comments.map((comment) => `${margin}!${comment.text}${this.source.file.lineEnd}`);
      const above = lineStart(this.written, start);
      if (lines.length > 0) this.insertions.push({ start: above, end: above, text: lines.join(""), leads: true });
    }
    this.splices.push({ start, end, text });
    return this;
  }

  /** The blanks that put a new line under the first statement of the line at an offset. */
  protected indentAt(offset: number): string {
    const line = this.written.slice(lineStart(this.written, offset), lineEnd(this.written, offset));
    const margin = this.source.form === "fixed" ? /^(?:[ \d]{0,5}\t|.{0,6})[ \t]*/ : /^[ \t]*(?:\d+[ \t]+)?/;
    const indent = margin.exec(line)![0].replace(/[^\t]/g, " ");
    return this.source.form === "fixed" && !indent.includes("\t") ? indent.padEnd(6) : indent;
  }

  /** Each leading tab of a line stands for one level of indentation. */
  protected indented(line: string, indent: string): string {
    return line === "" ? "" : indent + line.replace(/^\t+/, (tabs) => this.style.step.repeat(tabs.length));
  }

  protected startsLine(offset: number): boolean {
    const before = this.written.slice(lineStart(this.written, offset), offset);
    return this.source.form === "fixed" ? /^(?:[ \d]{0,5}\t|[ \d]{5}[ 0])\s*$/.test(before) : /^[\s\d]*$/.test(before);
  }

  /** What follows an offset on its line, up to the last column of code. */
  protected restOfLine(offset: number): string {
    const start = lineStart(this.written, offset);
    const line = this.written.slice(start, lineEnd(this.written, offset));
    return line.slice(
      offset - start,
      this.source.form === "fixed" ? fixedWidth(line, this.source.lineLength) : undefined,
    );
  }

  protected endsLine(offset: number): boolean {
    return /^[\s;]*(!.*)?$/.test(this.restOfLine(offset));
  }

  private insertLines(at: number, lines: string[], indent: string, leads = false): this {
    const newline = this.source.file.lineEnd;
    const text = lines.flatMap((line) => wrap(this.source, this.indented(line, indent))).join(newline);
    const unfinished = at !== lineStart(this.written, at);
    this.insertions.push({ start: at, end: at, text: unfinished ? newline + text : text + newline, leads });
    return this;
  }

  /** Puts statements before the one that starts at an offset, and with `underLabel` between it and its label. */
  protected linesBefore(offset: number, lines: string[], indent: string, underLabel = false): this {
    if (!underLabel && this.startsLine(offset))
      return this.insertLines(lineStart(this.written, offset), lines, indent, true);
    const text = lines.map((line) => this.indented(line, indent)).join("\n");
    return this.splice(offset, offset, `${text.trimStart()}\n${indent}`);
  }

  /** Puts statements after the one that ends at an offset. */
  protected linesAfter(offset: number, lines: string[], indent: string): this {
    if (this.endsLine(offset)) return this.insertLines(nextLineStart(this.written, offset), lines, indent);
    return this.splice(offset, offset, lines.map((line) => `\n${this.indented(line, indent)}`).join(""));
  }
}

function overlap(edits: TextEdit[]): boolean {
  return edits.some((edit, index) => index > 0 && edit.start < edits[index - 1].end);
}
