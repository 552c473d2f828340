import type { Scope, Statement, Variable } from "../semantics/model/index.js";
import type { Span } from "../source/source.js";
import { allAccessesTo, type PlacedAccess } from "./accesses.js";
import { contains, unitOf } from "./designators.js";
import { outlineOf } from "./outline.js";

/** It belongs to one call of this scope, and nothing outside can see it but by an argument. */
export function isOwnLocal(variable: Variable, scope: Scope): boolean {
  const { role, common, equivalenced, volatile } = variable;
  return (
    role === "local" &&
    unitOf(variable.scope) === scope &&
    scope.kind !== "module" &&
    !common &&
    !equivalenced &&
    !volatile
  );
}

/** A loop around the access, or an earlier statement of its block or of one around it, sets the variable anew. */
function isSetBefore({ statement, scope, path, mode, expr }: PlacedAccess, since: Span): boolean {
  const sets = (candidate: Statement): boolean =>
    candidate.kind === "assignment" && candidate.target.kind === "variable" && candidate.target.symbol === path[0];
  if (mode === "write" && expr.kind === "variable") return true;
  const outline = outlineOf(scope);
  const counts = (items: object[]): boolean => items.some((item) => "variable" in item && item.variable === path[0]);
  if (statement.kind === "io" && counts(statement.items)) return true;
  return [statement, ...outline.ancestorsOf(statement)].some((around) => {
    if (around !== statement && around.kind === "do" && around.control?.variable === path[0]) return true;
    const { block, index } = outline.placeOf(around)!;
    const from = block.statements.slice(0, index).findLastIndex(sets);
    const run = block.statements.slice(from + 1, index + 1);
    return from >= 0 && !run.some((next) => contains(next, since) || outline.isBranchTarget(next));
  });
}

/** Nothing outside a construct reads the value that the construct leaves in a scalar. */
export function isDeadAfter(variable: Variable, construct: Span, scope: Scope): boolean {
  if (variable.role === "index") return true;
  if (!isOwnLocal(variable, scope) || variable.target) return false;
  return allAccessesTo(variable).every(
    (access) => contains(construct, access.statement) || isSetBefore(access, construct),
  );
}

/** The name stands nowhere in its scope's text but in its declaration and in these spans, whatever the macros are. */
export function isNamedOnlyIn(variable: Variable, spans: Span[]): boolean {
  const { source } = variable.scope;
  const word = new RegExp(`(?<![\\w%])${variable.key.replace(/\$/g, "\\$")}(?!\\w)`, "gi");
  const allowed = [...spans, variable.span];
  const code = (text: string): string =>
    text.replace(/'[^'\n]*'|"[^"\n]*"|!(?!\$).*/g, (skipped) => " ".repeat(skipped.length));
  const places = [...code(source.text.slice(variable.scope.start, variable.scope.end)).matchAll(word)];
  const isAllowed = (start: number): boolean => allowed.some((span) => contains(span, { start, end: start + 1 }));
  if (!places.every(({ index }) => isAllowed(variable.scope.start + index))) return false;
  const { file, start, end } = source.locate(variable.scope);
  const written = file.text.slice(start, end);
  if (!/^[ \t]*(?:#|[!c*]\$)/im.test(written)) return true;
  return (code(written).match(word)?.length ?? 0) <= places.length;
}

/** The scope has OpenMP or OpenACC directives, under which a new local variable may be shared by threads. */
export function hasDirectives(scope: Scope): boolean {
  return outlineOf(scope).statements.some(({ leading }) => leading?.some(({ style }) => style === "directive"));
}
