import type { Line } from "../line.js";
import type { TextFile } from "../source.js";
import { afterLineEnd, endOfLine } from "../text-file.js";
import { JOINT, endOfQuote } from "./expansion.js";
import { parseDefinition, type Definition } from "./macros.js";

export interface Directive {
  /** What follows the `#`. */
  word: string;
  /** What follows the word, with its continued lines and without its comments. */
  operand: string;
  /** The first word of the operand. */
  name: string;
  definition?: Definition;
  /** Its first line. */
  line: Line;
  /** The end of its last line. */
  end: number;
}

const noDirectives = (): Map<number, Directive> => new Map();

/** The directives of a file that have been read so far, by offset. A header may be read thousands of times. */
export function directivesOf(file: TextFile): Map<number, Directive> {
  return file.memo.get(noDirectives);
}

/** `source` is the text of the line's file. */
export function readDirective(line: Line, source: string): Directive {
  const { text, end } = joinLines(source, line.start);
  const [head, word] = /^\s*#[\s\uffff]*([A-Za-z_]*)[\s\uffff]*/.exec(text) as RegExpExecArray;
  const rest = text.slice(head.length);
  const operand = rest.replaceAll(JOINT, " ").trim();
  const definition = word === "define" ? parseDefinition(rest.slice(0, operand.length)) : undefined;
  return { word, operand, name: /^\w*/.exec(operand)?.[0] ?? "", definition, line, end };
}

/** Each comment becomes a `JOINT`. */
function joinLines(source: string, start: number): { text: string; end: number } {
  let text = "";
  let end = endOfLine(source, start);
  let rest = source.slice(start, end);
  for (;;) {
    let spliced = "";
    while (rest.trimEnd().endsWith("\\") && end < source.length) {
      const next = afterLineEnd(source, end);
      end = endOfLine(source, next);
      spliced += rest.trimEnd().slice(0, -1);
      rest = source.slice(next, end);
    }
    const stripped = stripComments(spliced + rest);
    text += stripped.text;
    const close = stripped.open ? source.indexOf("*/", end) : -1;
    if (close < 0) return stripped.open ? { text: "#error This /* has no */", end: source.length } : { text, end };
    text += JOINT;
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
