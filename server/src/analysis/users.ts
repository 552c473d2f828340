import type { Program } from "../semantics/index.js";
import type { ProcedureSymbol, Scope, Variable } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import { unitOf } from "./designators.js";

/** The generic names and bindings by which a procedure can also be called. */
function otherNamesOf(procedure: ProcedureSymbol): string[] {
  const symbols = procedure.origin === "module" ? [...procedure.scope.symbols.values()] : [];
  return symbols.flatMap((symbol) => {
    const type = symbol.kind === "generic" ? symbol.type : symbol.kind === "type" ? symbol : undefined;
    const bound = type?.bindings.filter((binding) => binding.procedure === procedure).map(({ key }) => key) ?? [];
    const generics = [...(type?.generics ?? [])].filter(([, keys]) => keys.some((key) => bound.includes(key)));
    const isGeneric = symbol.kind === "generic" && symbol.specifics.includes(procedure);
    return [...(isGeneric ? [symbol.key] : []), ...bound, ...generics.map(([key]) => key)];
  });
}

/**
 * The scopes of the project that may refer to a procedure, a module variable or a component, found from their text so
 * that no other body has to be checked. Undefined where they cannot all be known.
 */
export function scopesNaming(
  program: Program,
  symbol: ProcedureSymbol | Variable,
  more: string[] = [],
): Scope[] | undefined {
  const { scope, key, access } = symbol;
  const words = [...new Set([key, ...more, ...(symbol.kind === "procedure" ? otherNamesOf(symbol) : [])])];
  if (words.some((word) => word.includes("("))) return undefined;
  const isExternal = symbol.kind === "procedure" && symbol.origin === "external";
  if (!isExternal && scope.kind !== "module" && scope.kind !== "submodule") return withProcedures(unitOf(scope));
  const isHidden = access === "private" && words.length === 1 && !("owner" in symbol && symbol.owner);
  const files = isHidden ? [] : words.map((word) => program.filesMentioning(word, scope.source));
  if (files.includes(undefined)) return undefined;
  const pattern = `(?<![\\w$])(?:${words.join("|").replaceAll("$", "\\$")})(?![\\w$])`;
  const [named, renamed] = [new RegExp(pattern, "i"), new RegExp(`\\buse\\b.*=>\\s*${pattern}`, "i")];
  return [...new Set([program.fileOf(scope), ...files.flat()])].flatMap((file) => {
    const text = file?.source.text ?? "";
    const scopes = file?.units.flatMap(withProcedures) ?? [];
    return renamed.test(text)
      ? scopes
      : scopes.filter(({ start, end, contains }) => named.test(text.slice(start, contains?.start ?? end)));
  });
}
