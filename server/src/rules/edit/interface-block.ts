import type { ProcedureSymbol, Scope } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[a-z_]\w*/g) ?? [];

/**
 * The statements of an interface body for a definition: its heading, and what its specification part says about the
 * dummies, the result and whatever their declarations name. A leading tab is one level.
 */
export function interfaceBody({ name, form, inner, dummies, result }: ProcedureSymbol): string[] {
  const scope = inner as Scope;
  const text = ({ start, end }: Span): string => scope.source.text.slice(start, end).trim();
  const needed = new Set([...dummies, result].flatMap((symbol) => (symbol && "key" in symbol ? symbol.key : [])));
  for (const word of wordsOf(text(scope.header!))) if (scope.symbols.has(word)) needed.add(word);
  const declarations = new Map(
    [...scope.symbols.values()].flatMap((symbol) =>
      "declaration" in symbol && symbol.declaration ? [[symbol.declaration.start, symbol.declaration] as const] : [],
    ),
  );
  const lines: string[] = [];
  // Backwards, since a declaration relies only on earlier ones, but for those of the dummies, which all stay.
  for (const statement of scope.specification.toReversed()) {
    const declaration = declarations.get(statement.start);
    const kept = declaration?.entities.filter(({ key }) => needed.has(key)) ?? [];
    let own = text(statement).split("\n");
    if (declaration && kept.length > 0)
      own = [
        `${[declaration.typeSpec, ...declaration.attributes].map(text).join(", ")} :: ${kept.map(text).join(", ")}`,
      ];
    else if (
      declaration ||
      ["data", "format", "save", "external", "statement-function", "entry"].includes(statement.keyword)
    )
      continue;
    else if (
      !["use", "implicit"].includes(statement.keyword) &&
      !wordsOf(own.join(" ")).some((word) => needed.has(word))
    )
      continue;
    for (const word of wordsOf(own.join(" "))) if (scope.symbols.has(word)) needed.add(word);
    lines.unshift(...own.map((line) => `\t${line.trim()}`));
  }
  const heading = text(scope.header!);
  const end = `end ${form} ${name}`;
  return [heading, ...lines, /SUBROUTINE|FUNCTION/.test(heading) ? end.toUpperCase() : end];
}
