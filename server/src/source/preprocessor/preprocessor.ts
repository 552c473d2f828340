import type { Line, Stretch } from "../line.js";
import type { IncludeRequest } from "../options.js";
import type { Problem, TextFile } from "../source.js";
import { afterLineEnd, endOfLine } from "../text-file.js";
import { evaluateCondition } from "./condition.js";
import { Expander, JOINT, MacroError, UNFINISHED, endOfQuote, type Replacement } from "./expansion.js";
import { defineMacro, dynamicValue, initialMacros, type Macro } from "./macros.js";

/** Where the preprocessor's output goes. */
export interface LineSink {
  line(line: Line): void;
  include(line: Line, name: string, style: IncludeRequest["style"]): void;
  report(kind: Problem["kind"], message: string, line: Line): void;
}

/** What the preprocessor must know of the source form, for the file that it is reading. */
export interface LineRules {
  isDirective(text: string): boolean;
  /** The part of the line in which macros are looked for; undefined for a comment line. */
  codeRange(text: string): { from: number; to: number } | undefined;
}

interface Conditional {
  opening: Line;
  active: boolean;
  /** A branch has been taken, or the whole conditional lies in one that was not. */
  settled: boolean;
}

/** The most lines that the arguments of one macro may cover. */
const ARGUMENT_LINES = 100;
const IGNORED = ["", "pragma", "line", "ident", "sccs", "assert", "unassert"];

/** One run of cpp over a file and what it includes. */
export class Preprocessor {
  private readonly macros: Map<string, Macro>;
  private readonly expander: Expander;
  /** The line being read. */
  current?: Line;

  constructor(
    given: Readonly<Record<string, string>> | undefined,
    private readonly sink: LineSink,
  ) {
    this.macros = initialMacros(given);
    this.expander = new Expander(this.macros, (name) => {
      const { file, start } = this.current as Line;
      return dynamicValue(name, file.path, () => file.positionAt(start).line);
    });
  }

  /** Reads `text`, which is the file's text up to any end mark. */
  run(file: TextFile, text: string, rules: LineRules): void {
    const conditionals: Conditional[] = [];
    for (let start = 0; start < text.length;) {
      let end = endOfLine(text, start);
      const line: Line = { file, start, text: text.slice(start, end) };
      this.current = line;
      try {
        if (rules.isDirective(line.text)) {
          const directive = readDirective(text, start);
          end = directive.end;
          this.obey(directive.text, line, conditionals);
        } else if (conditionals.length === 0 || conditionals[conditionals.length - 1].active) {
          end = this.expandLine(line, text, rules);
        }
      } catch (error) {
        if (!(error instanceof MacroError)) throw error;
        this.sink.report("syntax", error.message, line);
      }
      start = afterLineEnd(text, end);
    }
    for (const { opening } of conditionals) this.sink.report("syntax", "This #if has no #endif", opening);
  }

  /** Passes the line on, with any later lines that it swallows, and returns the end of the last. */
  private expandLine(line: Line, text: string, rules: LineRules): number {
    const { start } = line;
    let end = start + line.text.length;
    const range = rules.codeRange(line.text);
    if (!range) {
      this.sink.line(line);
      return end;
    }
    const splices: Replacement[] = [];
    while (text[end - 1] === "\\" && end < text.length) {
      splices.push({ from: end - 1 - start, to: afterLineEnd(text, end) - start, text: "" });
      end = endOfLine(text, afterLineEnd(text, end));
    }
    let code = splices.length > 0 ? text.slice(start, end) : line.text.slice(0, range.to);
    let found = this.expander.replacements(code, range.from);
    for (let count = 0; found === UNFINISHED; count++) {
      const inComment = code.lastIndexOf("/*") > code.lastIndexOf("*/");
      const resume = inComment ? text.indexOf("*/", end) : afterLineEnd(text, end);
      if (resume < 0 || resume >= text.length || count > ARGUMENT_LINES) {
        throw new MacroError(inComment ? "This /* has no */" : "The arguments of a macro have no closing parenthesis");
      }
      end = endOfLine(text, resume);
      code = text.slice(start, end);
      found = this.expander.replacements(code, range.from);
    }
    if (splices.length > 0) found = found.concat(splices).sort((a, b) => a.from - b.from);
    this.sink.line(found.length === 0 ? line : rewrite(line, code, found));
    return end;
  }

  private obey(directive: string, line: Line, conditionals: Conditional[]): void {
    const [head, word] = /^\s*#[\s\uffff]*([A-Za-z_]*)[\s\uffff]*/.exec(directive) as RegExpExecArray;
    const rest = directive.slice(head.length);
    const plain = rest.replaceAll(JOINT, " ").trim();
    const enclosing = conditionals.at(-1);
    if (word === "if" || word === "ifdef" || word === "ifndef") {
      const opened = { opening: line, active: false, settled: enclosing?.active === false };
      conditionals.push(opened);
      if (!opened.settled) opened.settled = opened.active = this.holds(word, plain);
    } else if (word === "elif" || word === "else" || word === "endif") {
      if (!enclosing) throw new MacroError(`This #${word} has no #if`);
      enclosing.active = false;
      if (word === "endif") conditionals.pop();
      else if (!enclosing.settled) enclosing.settled = enclosing.active = word === "else" || this.holds("if", plain);
    } else if (enclosing?.active === false || IGNORED.includes(word)) return;
    else if (word === "define") {
      if (!defineMacro(this.macros, rest.replace(/[\s\uffff]+$/, ""))) throw new MacroError("#define needs a name");
    } else if (word === "undef") this.macros.delete(firstWord(plain));
    else if (word === "include" || word === "include_next") this.include(plain, line);
    else if (word === "error") this.sink.report("semantic", `#error ${plain}`, line);
    else if (word !== "warning") throw new MacroError(`#${word} is not a preprocessor directive`);
  }

  private holds(word: string, condition: string): boolean {
    if (word !== "if") return this.macros.has(firstWord(condition)) === (word === "ifdef");
    const decided = condition.replace(
      /\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g,
      (_, inside?: string, bare?: string) => (this.macros.has(inside ?? bare ?? "") ? " 1 " : " 0 "),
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

function firstWord(text: string): string {
  return /^\w*/.exec(text)?.[0] ?? "";
}

/** A directive with its continued lines joined, and each comment as a `JOINT`. */
function readDirective(source: string, start: number): { text: string; end: number } {
  let text = "";
  let end = endOfLine(source, start);
  let rest = source.slice(start, end);
  for (;;) {
    while (/\\[ \t]*$/.test(rest.slice(-80)) && end < source.length) {
      const next = afterLineEnd(source, end);
      end = endOfLine(source, next);
      text += rest.trimEnd().slice(0, -1);
      rest = source.slice(next, end);
    }
    const stripped = stripComments(text + rest);
    const close = stripped.open ? source.indexOf("*/", end) : -1;
    if (close < 0) return { text: stripped.text, end };
    text = stripped.text + JOINT;
    end = endOfLine(source, close);
    rest = source.slice(close + 2, end);
  }
}

function stripComments(text: string): { text: string; open: boolean } {
  if (!text.includes("/*")) return { text, open: false };
  let result = "";
  for (let index = 0; index < text.length;) {
    if (text.startsWith("/*", index)) {
      const close = text.indexOf("*/", index + 2);
      if (close < 0) return { text: result, open: true };
      result += JOINT;
      index = close + 2;
    } else {
      const next = text[index] === '"' || text[index] === "'" ? endOfQuote(text, index) : index + 1;
      result += text.slice(index, next);
      index = next;
    }
  }
  return { text: result, open: false };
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
