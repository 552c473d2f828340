import type { CheckedFile, Scope } from "../semantics/model/index.js";
import type { Location, Span, TextFile } from "../source/source.js";
import { outlineOf } from "../analysis/outline.js";
import { lineStart, nextLineStart } from "./edit/lines.js";

interface Allowance {
  rules: string[];
  file: TextFile;
  /** The comment's own line where it follows code, else the next line of code. */
  line: number;
  trailing: boolean;
}

const ALLOW = /\bfarport\s*:\s*allow\s*\(([^)]*)\)/i;

function allowanceAt({ file, start }: Location, rules: string[], fixed: boolean): Allowance {
  const holdsNoCode = fixed ? /(?:[c*#]|[ \t]*(?:!|\r|\n))/iy : /[ \t]*[!#\r\n]/y;
  const own = lineStart(file.text, start);
  let at = own;
  for (; at < file.text.length; at = nextLineStart(file.text, at)) {
    holdsNoCode.lastIndex = at;
    if (!holdsNoCode.test(file.text)) break;
  }
  return { rules, file, line: file.positionAt(at).line, trailing: at === own };
}

function allowancesOf(file: CheckedFile): Allowance[] {
  return file.memo.get(readAllowances);
}

function readAllowances(file: CheckedFile): Allowance[] {
  return file.comments.flatMap((comment) => {
    const names = ALLOW.exec(comment.text)?.[1]
      .toLowerCase()
      .split(/[\s,]+/);
    return names ? [allowanceAt(file.source.locate(comment), names, file.source.form === "fixed")] : [];
  });
}

/** `! farport: allow(rule)` stands on one of these lines, or right above the first. */
export function isAllowedAt(file: CheckedFile, rule: string, location: Location): boolean {
  return allowancesOf(file).some(
    (allowance) =>
      allowance.rules.includes(rule) &&
      allowance.file === location.file &&
      allowance.line >= location.file.positionAt(location.start).line &&
      allowance.line <= location.file.positionAt(location.end).line,
  );
}

/** The rule is allowed for the statement at a span, or above a construct, procedure or module around it. */
export function isAllowed(file: CheckedFile, scope: Scope, rule: string, span: Span): boolean {
  const relevant = allowancesOf(file).filter(({ rules }) => rules.includes(rule));
  if (relevant.length === 0) return false;
  const { source } = file;
  const first = lineStart(source.text, span.start);
  const statement = { start: first + Math.max(0, source.text.slice(first, span.end).search(/\S/)), end: span.end };
  if (isAllowedAt(file, rule, source.locate(statement))) return true;
  const around: Span[] = outlineOf(scope).statements.filter(({ start, end }) => start <= span.start && span.end <= end);
  for (let outer: Scope | undefined = scope; outer?.source === source; outer = outer.parent) around.push(outer);
  return around.some((outer) => {
    const { file: text, start } = source.locate(outer);
    const { line } = text.positionAt(start);
    return relevant.some((allowance) => !allowance.trailing && allowance.file === text && allowance.line === line);
  });
}
