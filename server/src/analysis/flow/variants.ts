// Code that the preprocessor chooses among. The analysis sees one variant, and must not blame it for what another does.
import type { Scope, Variable } from "../../semantics/model/index.js";

/** The user's text of a scope that has conditional parts. For any other scope it is empty. */
function conditionalText(scope: Scope): string {
  const { file, start, end } = scope.source.locate(scope);
  const text = file.text.slice(start, end);
  return /^[ \t]*#[ \t]*if/m.test(text) ? text : "";
}

export const hasVariants = (scope: Scope): boolean => scope.memo.get(conditionalText) !== "";

const settingsOf = (text: string, { key }: Variable): number => {
  const name = new RegExp(`\\b${key.replaceAll("$", "\\$")}\\b`, "i");
  return text.split("\n").filter((line) => /alloc|nullify|=>/i.test(line) && name.test(line)).length;
};

/** A statement that was left out allocates, releases or aims the variable. */
export function isSetInOtherVariant(scope: Scope, variable: Variable): boolean {
  if (!hasVariants(scope)) return false;
  const seen = scope.source.text.slice(scope.start, scope.end);
  return settingsOf(scope.memo.get(conditionalText), variable) > settingsOf(seen, variable);
}
