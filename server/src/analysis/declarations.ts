import type { Scope, Variable } from "../semantics/model/index.js";
import type { Span } from "../source/source.js";
import { contains } from "./designators.js";

/**
 * Where a finding about a declaration goes: the entity, or the whole statement where the entity is on a later line.
 * With `bounds`, the statement that gives its bounds.
 */
export function declarationOf(variable: Variable, bounds = false): Span {
  const { scope, declaration, key, span } = variable;
  const own = declaration?.entities.find((entity) => entity.key === key) ?? span;
  const statement =
    (bounds ? boundsStatementOf(variable) : undefined) ??
    declaration ??
    scope.specification.find((each) => contains(each, span));
  if (!statement) return own;
  const lineOf = (at: Span): number => {
    const { file, start } = scope.source.locate(at);
    return file.positionAt(start).line;
  };
  return contains(statement, own) && lineOf(own) === lineOf(statement)
    ? own
    : { start: statement.start, end: statement.end };
}

function boundsStatementOf({ scope, key }: Variable): Span | undefined {
  const named = new RegExp(`^dimension(?:\\s*::)?(?:.*[\\s,:]|)${key.replaceAll("$", "\\$")}\\s*\\(`, "i");
  return scope.specification.find(({ start, end }) => named.test(scope.source.text.slice(start, end)));
}

/** How many times a name stands in the specification part of a scope. */
export function timesSpecified(scope: Scope, key: string): number {
  const word = new RegExp(`(?<![\\w%])${key.replaceAll("$", "\\$")}(?!\\w)`, "gi");
  return scope.specification.reduce(
    (sum, { start, end }) => sum + (scope.source.text.slice(start, end).match(word)?.length ?? 0),
    0,
  );
}
