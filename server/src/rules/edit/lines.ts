import type { Source } from "../../source/source.js";
import type { TextEdit } from "../rule.js";

const FREE_FORM_LIMIT = 132;
const FREE_FORM_COMFORT = 110;
const FIXED_MARGIN = 6;

const isBreak = (character: string | undefined): boolean => character === "\n" || character === "\r";

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && !isBreak(text[offset - 1])) offset--;
  return offset;
}

/** Before the line end. */
export function lineEnd(text: string, offset: number): number {
  while (offset < text.length && !isBreak(text[offset])) offset++;
  return offset;
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return Math.min(text.length, end + (text.startsWith("\r\n", end) ? 2 : 1));
}

/** How many characters of a fixed-form line hold code. A tab in the margin leads to column 7. */
export function fixedWidth(line: string, lineLength: number): number {
  const margin = /^[ \d]{0,5}\t[1-9]?/.exec(line)?.[0].length ?? FIXED_MARGIN;
  return lineLength - FIXED_MARGIN + margin;
}

/** Where a line's code ends, and the places after a comma or a blank where it can be continued. */
function scan(line: string, from: number): { codeEnd: number; breaks: number[] } {
  const breaks: number[] = [];
  let quote = "";
  let at = from;
  for (; at < line.length && (quote || line[at] !== "!"); at++) {
    const character = line[at];
    if (quote) quote = character === quote ? "" : quote;
    else if (character === "'" || character === '"') quote = character;
    else if (character === "," || (character === " " && line[at - 1] !== " ")) breaks.push(at + 1);
  }
  return { codeEnd: line.slice(0, at).trimEnd().length, breaks };
}

/** A directive is continued with its sentinel, which in fixed form stands in the first column. */
function wrapDirective(source: Source, indent: string, sentinel: string, text: string): string[] {
  const fixed = source.form === "fixed";
  const room = (fixed ? source.lineLength : FREE_FORM_COMFORT - indent.length) - sentinel.length - 4;
  const pieces = text.match(new RegExp(`\\S.{0,${room}}$|\\S.{0,${room}}[ ,]|\\S+`, "g")) ?? [];
  return pieces.map((piece, index) => {
    if (fixed) return `${sentinel}${index > 0 ? "&" : " "}${piece.trim()}`;
    return `${indent}${sentinel} ${piece.trim()}${index < pieces.length - 1 ? " &" : ""}`;
  });
}

/** Continues a line on as many more as it needs. A free-form line may stay as long as `allowance`. */
export function wrap(source: Source, line: string, allowance = 0): string[] {
  const directive = /^(\s*)(!\$omp)\s+(.*)/i.exec(line);
  if (directive) return wrapDirective(source, directive[1], directive[2], directive[3]);
  const fixed = source.form === "fixed";
  const depth = /^ */.exec(fixed ? line.slice(FIXED_MARGIN) : line)![0].length;
  const lead = fixed ? `     &${" ".repeat(Math.min(depth + 2, 24))}` : " ".repeat(Math.min(depth + 4, 48));
  const lines: string[] = [];
  for (;;) {
    const limit = fixed
      ? fixedWidth(line, source.lineLength)
      : Math.min(FREE_FORM_LIMIT, Math.max(FREE_FORM_COMFORT, allowance));
    const { codeEnd, breaks } = scan(line, fixed && !line.startsWith("\t") ? FIXED_MARGIN : 0);
    if (codeEnd <= limit) return [...lines, line];
    const usable = breaks.filter((at) => at > lead.length + 2 && at <= limit - (fixed ? 0 : 2) && at < codeEnd - 1);
    const at = usable.findLast((place) => line[place - 1] === "," && place > limit / 2) ?? usable.at(-1);
    if (at !== undefined) {
      lines.push(line.slice(0, at).trimEnd() + (fixed ? "" : " &"));
      line = lead + line.slice(at).trimStart();
    } else {
      // One long token or string: it is cut anywhere, and goes on with no blank between.
      const [head, mark] = fixed ? ["", "     &"] : ["&", "&"];
      const cut = line.slice(0, limit - head.length);
      lines.push(cut + head);
      const rest = line.slice(cut.length);
      const room = limit - mark.length - head.length;
      const pieces = rest.match(new RegExp(`.{1,${room}}`, "g")) ?? [];
      return [...lines, ...pieces.map((piece, index) => mark + piece + (index < pieces.length - 1 ? head : ""))];
    }
  }
}

/** Drops the `;` that a removed statement left at the end of the code. */
function tidy(line: string): string {
  const { codeEnd } = scan(line, 0);
  return line[codeEnd - 1] === ";" ? line.slice(0, codeEnd - 1) + line.slice(codeEnd).replace(/^ +$/, "") : line;
}

function narrowed(text: string, edit: TextEdit): TextEdit {
  let { start, end } = edit;
  let [from, to] = [0, edit.text.length];
  while (start < end && from < to && text[start] === edit.text[from] && !isBreak(text[start])) {
    start++;
    from++;
  }
  while (start < end && from < to && text[end - 1] === edit.text[to - 1] && !isBreak(text[end - 1])) {
    end--;
    to--;
  }
  return { start, end, text: edit.text.slice(from, to) };
}

/** One edit for splices that share lines. */
function refit(source: Source, splices: TextEdit[]): TextEdit {
  const { text, lineEnd: newline } = source.file;
  const start = lineStart(text, splices[0].start);
  const lastStart = lineStart(text, splices.at(-1)!.end);
  const end = lineEnd(text, lastStart);
  const last = text.slice(lastStart, end);
  const fixed = source.form === "fixed";
  const width = fixed ? fixedWidth(last, source.lineLength) : Infinity;
  // What stands past the last column is a sequence number, unless it is the rest of a comment.
  const numbered =
    last.length > width && !/^\s*!/.test(last.slice(scan(last.slice(0, width), FIXED_MARGIN).codeEnd, width));
  const tail = numbered ? last.slice(width) : "";
  let changed = "";
  let at = start;
  for (const splice of splices) {
    changed += text.slice(at, splice.start) + splice.text;
    at = splice.end;
  }
  changed += text.slice(at, end - tail.length);
  const lines = changed
    .split("\n")
    .map((line) => tidy(numbered ? line.trimEnd() : line))
    .filter((line) => line.trim() !== "" && (fixed ? !/^ {5}\S\s*$/.test(line) : true))
    .flatMap((line) => wrap(source, line, last.length));
  if (lines.length === 0) return { start, end: nextLineStart(text, end), text: "" };
  if (numbered) lines.push(lines.pop()!.padEnd(width) + tail);
  return narrowed(text, { start, end, text: lines.join(newline) });
}

/**
 * Turns changes inside lines, whose text may hold "\n", into edits that keep the lines valid: long ones are continued,
 * emptied ones go, and sequence numbers stay in their columns. The splices must not overlap.
 */
export function fitSplices(source: Source, splices: TextEdit[]): TextEdit[] {
  const groups: TextEdit[][] = [];
  for (const splice of splices) {
    const group = groups.at(-1);
    if (group && splice.start <= lineEnd(source.file.text, group.at(-1)!.end)) group.push(splice);
    else groups.push([splice]);
  }
  return groups.map((group) => refit(source, group));
}

/** In the order of the text; an insertion comes before a replacement that starts at its place. */
export function inOrder(edits: TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end || Number(a.leads ?? 0) - Number(b.leads ?? 0));
}

export function applyEdits(text: string, edits: TextEdit[]): string {
  let result = "";
  let at = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}
