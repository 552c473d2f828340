// Finds where the lines of formatted code came from. Formatting keeps the statements and their order.
import type { ParserOptions } from "prettier";
import { parsers } from "prettier/plugins/babel";

/** A node of the formatter's own syntax tree. Its lines count from 1. */
interface SyntaxNode {
  type: string;
  loc: { start: { line: number; column: number }; end: { line: number } };
  [field: string]: unknown;
}

const MEMBERS = new Set(["SwitchCase", "ClassMethod", "ClassProperty", "TSDeclareMethod"]);
const NOT_CHILDREN = new Set(["loc", "range", "extra", "comments", "tokens"]);

function startsLine({ type }: SyntaxNode): boolean {
  const isStatement = type.endsWith("Statement") || type.endsWith("Declaration");
  return isStatement ? type !== "BlockStatement" && type !== "EmptyStatement" : MEMBERS.has(type);
}

/** The parts that the printer gives an origin, each before those inside it, and the comments. */
async function partsOf(code: string): Promise<{ parts: SyntaxNode[]; comments: SyntaxNode[] }> {
  const file = (await parsers["babel-ts"].parse(code, {} as ParserOptions)) as SyntaxNode;
  const parts: SyntaxNode[] = [];
  const visit = (value: unknown): void => {
    if (Array.isArray(value)) return value.forEach(visit);
    if (typeof value !== "object" || value === null || !("type" in value)) return;
    const node = value as SyntaxNode;
    if (startsLine(node)) parts.push(node);
    for (const field in node) if (!NOT_CHILDREN.has(field)) visit(node[field]);
    if (node.type === "DoWhileStatement") parts.push(node.test as SyntaxNode);
  };
  visit(file);
  return { parts, comments: file.comments as SyntaxNode[] };
}

/** For each line of the formatted code, the line of the original that its statement starts on. Both count from 0. */
export async function lineCorrespondence(original: string, formatted: string): Promise<(number | undefined)[]> {
  const [before, after] = [await partsOf(original), await partsOf(formatted)];
  const texts = formatted.split("\n");
  const lines = new Array<number | undefined>(texts.length).fill(undefined);
  after.parts.forEach(({ loc }, index) =>
    lines.fill(before.parts[index].loc.start.line - 1, loc.start.line - 1, loc.end.line),
  );
  after.comments.forEach(({ loc }, index) => {
    const standsAlone = texts[loc.start.line - 1].slice(0, loc.start.column).trim() === "";
    if (standsAlone) lines.fill(before.comments[index].loc.start.line - 1, loc.start.line - 1, loc.end.line);
  });
  return lines.map((line, index) => (["", "}"].includes(texts[index].trim()) ? undefined : line));
}
