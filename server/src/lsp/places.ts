// What stands at a place in a document. Offsets here are those of the user's text.
import { outlineOf } from "../analysis/outline.js";
import { scopesOf } from "../rules/index.js";
import type { CheckedFile, Scope, Statement } from "../semantics/model/index.js";
import type { Span } from "../source/source.js";
import { touches, wholeLines } from "./ranges.js";

/** Where a span of the source lies in the file itself; nothing where it lies in an included file. */
export function ownPlace({ source }: CheckedFile, { start, end }: Span): Span | undefined {
  const [first, last] = [source.locate({ start, end: start }), source.locate({ start: Math.max(start, end - 1), end })];
  return first.file === source.file && last.file === source.file ? { start: first.start, end: last.end } : undefined;
}

/** Whether a span of the source has a line in common with `place`. */
export function sharesLine(file: CheckedFile, span: Span | undefined, place: Span): boolean {
  const own = span && ownPlace(file, span);
  return own !== undefined && touches(wholeLines(file.source.file, own), place);
}

/** The scopes that have a line in common with `place`, hosts first. */
export function scopesAt(file: CheckedFile, place: Span): Scope[] {
  // A scope that starts or ends in an included file cannot be ruled out.
  return scopesOf(file).filter((scope) => !ownPlace(file, scope) || sharesLine(file, scope, place));
}

/** The innermost scope that holds all of `place`. */
export function scopeAround(file: CheckedFile, { start, end }: Span): Scope | undefined {
  return scopesOf(file).findLast((scope) =>
    [start, end].every((at) => sharesLine(file, scope, { start: at, end: at })),
  );
}

/** Those of one scope that have a line in common with `place`, constructs before what they hold. */
export function statementsAt(file: CheckedFile, scope: Scope, place: Span): Statement[] {
  return outlineOf(scope).statements.filter((statement) => sharesLine(file, statement, place));
}

const ALLOCATING_CALLS = ["move_alloc", "reallocate"];

export function isAllocation(statement: Statement): boolean {
  if (statement.kind === "intrinsic-call") return ALLOCATING_CALLS.includes(statement.name);
  return statement.kind === "allocate" || statement.kind === "deallocate";
}
