import type { Comment, Trivia } from "../../source/source.js";
import type { Commented } from "../../tree/nodes.js";
import type { Writer } from "./writer.js";

/** Without anything that would end a line comment, or that a tool would take for an instruction. */
function plain(text: string): string {
  return text
    .replace(/[\r\n\u2028\u2029]/g, " ")
    .replace(/@ts-/g, "@ ts-")
    .replace(/^([#@]) ?(source)/, " $1 $2")
    .trimEnd();
}

function lineComment({ text, style }: Comment): string {
  const body = plain(style === "directive" ? ` !${text}` : text);
  return /^[\w/]/.test(body) ? `// ${body}` : `//${body}`;
}

export function writeComments(out: Writer, comments: readonly Comment[] | undefined): void {
  for (const comment of comments ?? []) if (!out.moved.has(comment)) out.comment(lineComment(comment));
}

export function writeLeading(out: Writer, { blankBefore, leading }: Trivia): void {
  if (blankBefore) out.blank();
  writeComments(out, leading);
}

/** Puts a trailing comment on the first statement that was written for its line, or else on a line of its own. */
export function writeTrailing(out: Writer, { trailing }: Trivia, first: Commented | undefined): void {
  if (!trailing || out.moved.has(trailing)) return;
  if (!first) out.comment(lineComment(trailing));
  else first.trailing = `${first.trailing ? `${first.trailing} ` : ""}${lineComment(trailing)}`;
}

/** Writes what `body` writes, with the comments around it. */
export function withComments(out: Writer, trivia: Trivia, body: () => void): void {
  writeLeading(out, trivia);
  const first = out.written.length;
  body();
  writeTrailing(out, trivia, out.written[first]);
}

export function isDoc({ style }: Comment): boolean {
  return style === "doc" || style === "postdoc";
}

export function writeDoc(out: Writer, lines: readonly string[]): void {
  const texts = lines.map((line) => plain(line).replaceAll("*/", "*\\/"));
  const margin = Math.min(...texts.filter((text) => text !== "").map((text) => text.search(/\S/)));
  const body = texts
    .map((text) => text.slice(margin))
    .join("\n")
    .replace(/^\n+|\n+$/g, "")
    .split("\n");
  if (body.length === 1) {
    if (body[0] !== "") out.comment(`/** ${body[0]} */`);
    return;
  }
  out.comment(["/**", ...body.map((text) => ` * ${text}`.trimEnd()), " */"].join("\n"));
}

/** The comments above a declaration, with its documentation, and any further lines, as one JSDoc comment. */
export function writeDocumented(out: Writer, trivia: Trivia, more: readonly string[] = []): void {
  const leading = (trivia.leading ?? []).filter((comment) => !out.moved.has(comment));
  const start = leading.findIndex(isDoc);
  const documentation = start < 0 ? [] : leading.slice(start).filter((comment) => comment.style !== "directive");
  if (trivia.blankBefore) out.blank();
  writeComments(
    out,
    leading.filter((comment) => !documentation.includes(comment)),
  );
  if (trivia.trailing && isDoc(trivia.trailing)) documentation.push(trivia.trailing);
  const margin = /^\s*/.exec(documentation.find(({ text }) => text.trim() !== "")?.text ?? "")?.[0] ?? "";
  writeDoc(out, [...documentation.map(({ text }) => text), ...more.map((line) => margin + line)]);
}

/** Writes a declaration under its documentation. */
export function withDocumentation(out: Writer, trivia: Trivia, body: () => void, more?: readonly string[]): void {
  writeDocumented(out, trivia, more);
  const first = out.written.length;
  body();
  if (trivia.trailing && !isDoc(trivia.trailing)) writeTrailing(out, trivia, out.written[first]);
}
