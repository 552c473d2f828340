// Code that the preprocessor chooses among. The analysis sees one variant, and must not blame it for what another does.
import type { Scope, Variable } from "../../semantics/model/index.js";

const written = new WeakMap<Scope, string>();

/** The user's text of a scope that has conditional parts, and otherwise nothing. */
function conditionalText(scope: Scope): string {
  let text = written.get(scope);
  if (text === undefined) {
    const { file, start, end } = scope.source.locate(scope);
    text = file.text.slice(start, end);
    written.set(scope, (text = /^[ \t]*#[ \t]*if/m.test(text) ? text : ""));
  }
  return text;
}

export const hasVariants = (scope: Scope): boolean => conditionalText(scope) !== "";

const settingsOf = (text: string, { key }: Variable): number => {
  const name = new RegExp(`\\b${key.replaceAll("$", "\\$")}\\b`, "i");
  return text.split("\n").filter((line) => /alloc|nullify|=>/i.test(line) && name.test(line)).length;
};

/** A statement that was left out allocates, releases or aims the variable. */
export function isSetInOtherVariant(scope: Scope, variable: Variable): boolean {
  if (!hasVariants(scope)) return false;
  const seen = scope.source.text.slice(scope.start, scope.end);
  return settingsOf(conditionalText(scope), variable) > settingsOf(seen, variable);
}
