import type { Line, Stretch } from "../line.js";
import { markerIn } from "../line-markers.js";
import type { IncludeRequest } from "../options.js";
import type { Problem, TextFile } from "../source.js";
import { afterLineEnd, endOfLine } from "../text-file.js";
import { evaluateCondition } from "./condition.js";
import { directivesOf, readDirective, type Directive } from "./directive.js";
import { Expander, MacroError, UNFINISHED, type Replacement } from "./expansion.js";
import { dynamicValue, type Macro } from "./macros.js";

/** Where the preprocessor's output goes. */
export interface LineSink {
  line(line: Line): void;
  include(line: Line, name: string, style: IncludeRequest["style"]): void;
  report(kind: Problem["kind"], message: string, line: Line): void;
}

/** What the preprocessor must know of the source form, for the file that it is reading. */
export interface LineRules {
  isDirective(text: string): boolean;
  /** The offset from which macros are looked for; undefined for a comment line. */
  codeStart(text: string): number | undefined;
}

interface Conditional {
  opening: Line;
  operand: string;
  active: boolean;
  /** A branch has been taken, or the whole conditional lies in one that was not. */
  settled: boolean;
  /** The next line is the first of an active branch. */
  fresh: boolean;
}

/** The most lines that the arguments of one macro may cover. */
const ARGUMENT_LINES = 100;
const PROSE = /^\s*[a-z]{2,}(?: +[a-z]+){3}/i;
/** The words that can start a statement of four bare words. */
const STATEMENT_WORD =
  /^(?:end|double|module|pure|impure|elemental|recursive|non|integer|real|complex|logical|character)/i;
const IGNORED = ["", "warning", "pragma", "line", "ident", "sccs", "assert", "unassert"];

/** One run of cpp over a file and what it includes. */
export class Preprocessor {
  private readonly expander: Expander;
  /** The line being read. */
  current?: Line;
  /** What the last line marker of each file has made of `__FILE__`, and adds to `__LINE__`. */
  private readonly markers = new Map<TextFile, { name?: string; shift: number }>();

  constructor(
    private readonly macros: Map<string, Macro>,
    givenName: (file: TextFile) => string,
    private readonly sink: LineSink,
  ) {
    this.expander = new Expander(this.macros, (name) => {
      const { file, start } = this.current as Line;
      const marker = this.markers.get(file);
      return dynamicValue(
        name,
        () => marker?.name ?? givenName(file),
        () => file.positionAt(start).line + (marker?.shift ?? 0),
      );
    });
  }

  /** Reads `text`, which is the file's text up to any end mark, from an offset on. */
  run(file: TextFile, text: string, from: number, rules: LineRules): void {
    const conditionals: Conditional[] = [];
    const directives = directivesOf(file);
    this.markers.delete(file);
    for (let start = from; start < text.length;) {
      let directive = text[start] === "#" ? directives.get(start) : undefined;
      const line = directive?.line ?? { file, start, text: text.slice(start, endOfLine(text, start)) };
      let end = start + line.text.length;
      this.current = line;
      try {
        if (directive || rules.isDirective(line.text)) {
          directive ??= directives.get(start);
          if (!directive) directives.set(start, (directive = readDirective(line, text)));
          end = directive.end;
          this.obey(directive, line, conditionals);
        } else {
          const enclosing = conditionals.at(-1);
          if (enclosing?.fresh) this.checkForProse(enclosing, line, rules);
          if (enclosing?.active !== false) end = this.expandLine(line, text, rules);
        }
      } catch (error) {
        if (!(error instanceof MacroError)) throw error;
        this.sink.report("syntax", error.message, line);
      }
      start = afterLineEnd(text, end);
    }
    for (const { opening } of conditionals) this.sink.report("syntax", "This #if has no #endif", opening);
  }

  /** Code older than `#error` stops a build with a sentence in a branch. That is a missing macro, not bad syntax. */
  private checkForProse(conditional: Conditional, line: Line, rules: LineRules): void {
    conditional.fresh = false;
    const isComment = rules.codeStart(line.text) === undefined;
    const words = isComment ? undefined : PROSE.exec(line.text)?.[0].trim().split(/ +/);
    if (!words || words.some((word) => this.macros.has(word)) || STATEMENT_WORD.test(words[0])) return;
    const wanted = conditional.operand
      .match(/\b[A-Za-z_]\w*/g)
      ?.find((name) => name !== "defined" && !this.macros.has(name));
    if (!wanted) return;
    conditional.active = false;
    this.sink.report("missing", `The macro ${wanted} must be defined for this code to build`, conditional.opening);
  }

  /** Passes the line on, with any later lines that it swallows, and returns the end of the last. */
  private expandLine(line: Line, text: string, rules: LineRules): number {
    const { start } = line;
    let end = start + line.text.length;
    const from = rules.codeStart(line.text);
    if (from === undefined) {
      this.sink.line(line);
      return end;
    }
    const splices: Replacement[] = [];
    while (text[end - 1] === "\\" && end < text.length) {
      splices.push({ from: end - 1 - start, to: afterLineEnd(text, end) - start, text: "" });
      end = endOfLine(text, afterLineEnd(text, end));
    }
    let code = splices.length > 0 ? text.slice(start, end) : line.text;
    let found = this.expander.replacements(code, from);
    for (let count = 0; found === UNFINISHED; count++) {
      const inComment = code.lastIndexOf("/*") > code.lastIndexOf("*/");
      const resume = inComment ? text.indexOf("*/", end - 1) : afterLineEnd(text, end);
      if (resume < 0 || resume >= text.length || count > ARGUMENT_LINES) {
        throw new MacroError(inComment ? "This /* has no */" : "The arguments of a macro have no closing parenthesis");
      }
      end = endOfLine(text, resume);
      code = text.slice(start, end);
      found = this.expander.replacements(code, from);
    }
    if (splices.length > 0) found = found.concat(splices).sort((a, b) => a.from - b.from);
    this.sink.line(found.length === 0 ? line : rewrite(line, code, found));
    return end;
  }

  private obey(directive: Directive, line: Line, conditionals: Conditional[]): void {
    const { word, operand, name, definition } = directive;
    const enclosing = conditionals.at(-1);
    if (enclosing) enclosing.fresh = false;
    if (word === "if" || word === "ifdef" || word === "ifndef") {
      const opened = { opening: line, operand, active: false, settled: enclosing?.active === false, fresh: false };
      conditionals.push(opened);
      if (!opened.settled) opened.fresh = opened.settled = opened.active = this.holds(directive);
    } else if (word === "elif" || word === "else" || word === "endif") {
      if (!enclosing) throw new MacroError(`This #${word} has no #if`);
      enclosing.active = false;
      if (word === "endif") conditionals.pop();
      else if (!enclosing.settled) enclosing.fresh = enclosing.settled = enclosing.active = this.holds(directive);
    } else if (enclosing?.active === false) return;
    else if (definition) this.macros.set(definition[0], definition[1]);
    else if (word === "define") throw new MacroError("#define needs a name");
    else if (word === "undef") this.macros.delete(name);
    else if (word === "include" || word === "include_next") this.include(operand, line);
    else if (word === "error") this.sink.report("semantic", `#error ${operand}`, line);
    else if (!IGNORED.includes(word)) throw new MacroError(`#${word} is not a preprocessor directive`);
    else this.followMarker(line);
  }

  private followMarker({ file, start, text }: Line): void {
    const marker = markerIn(text);
    if (!marker) return;
    const shift = marker.line - file.positionAt(start).line - 1;
    this.markers.set(file, { name: marker.name ?? this.markers.get(file)?.name, shift });
  }

  private holds({ word, name, operand }: Directive): boolean {
    if (word === "ifdef" || word === "ifndef") return this.macros.has(name) === (word === "ifdef");
    if (word === "else") return true;
    const decided = operand.replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, inside?: string, bare?: string) =>
      this.macros.has(inside ?? bare ?? "") ? " 1 " : " 0 ",
    );
    return evaluateCondition(this.expander.expandAll(decided));
  }

  private include(operand: string, line: Line): void {
    const match = /^\s*(?:"([^"]+)"|<([^>]+)>)/.exec(
      /^["<]/.test(operand) ? operand : this.expander.expandAll(operand),
    );
    if (!match) throw new MacroError('#include needs a "file" or a <file>');
    this.sink.include(line, match[1] ?? match[2], match[1] ? "quoted" : "angled");
  }
}

function rewrite({ file, start }: Line, code: string, replacements: Replacement[]): Line {
  const stretches: Stretch[] = [];
  let text = "";
  let done = 0;
  const add = (piece: string, from: number, to: number, macro: boolean): void => {
    stretches.push({ at: text.length, start: start + from, end: start + to, macro });
    text += piece;
    done = to;
  };
  for (const { from, to, text: replacement } of replacements) {
    if (from < done) continue;
    add(code.slice(done, from), done, from, false);
    add(replacement, from, to, true);
  }
  add(code.slice(done), done, code.length, false);
  return { file, start, text, stretches };
}
