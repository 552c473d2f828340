import { constantOf, sameType } from "../../semantics/index.js";
import type { Expr } from "../../semantics/model/index.js";
import type { Editor } from "./editor.js";

/** An expression as it was written, before any implicit conversion. */
export function unconverted(expr: Expr): Expr {
  return expr.kind === "conversion" ? expr.operand : expr;
}

export function isDefaultInteger(expr: Expr): boolean {
  const { type } = unconverted(expr);
  return type.category === "integer" && type.kind === 4;
}

export function isZero(expr: Expr): boolean {
  const value = constantOf(expr);
  return value === 0n || Object.is(value, 0) || value === false;
}

/** The text of a value as an argument that must have the type and kind of an array. */
export function convertedFor(edit: Editor, value: Expr, text: string, array: Expr): string {
  const { type } = unconverted(value);
  const wanted = array.type;
  if (!("kind" in wanted) || wanted.category === "character" || sameType(type, wanted)) return text;
  const kind = edit.code`kind(${edit.text(array)})`;
  if (wanted.category === "complex") return edit.code`cmplx(${text}, kind=${kind})`;
  const conversion = { integer: edit.code`int`, real: edit.code`real`, logical: edit.code`logical` }[wanted.category];
  return `${conversion}(${text}, ${kind})`;
}

/** A character literal. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `text + offset`, with a number at the end of the text taken into the sum. */
export function plus(text: string, offset: number): string {
  if (/^-?\d+$/.test(text)) return String(Number(text) + offset);
  const [, head, last] = /^(.*[\w)])\s*([+-]\s*\d+)$/.exec(text) ?? [text, text, "0"];
  const sum = Number(last.replace(/\s/g, "")) + offset;
  return sum === 0 ? head : `${head} ${sum < 0 ? "-" : "+"} ${Math.abs(sum)}`;
}
