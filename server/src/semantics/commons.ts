import type { Scope } from "./model/index.js";

/** The keys of the common blocks to which a scope gives first values. Old code does that in procedures too. */
export function initialisedCommons(scope: Scope): string[] {
  if (scope.kind === "block-data") return scope.commons.map(({ key }) => key);
  if (scope.commons.length === 0) return [];
  const text = scope.data.map(({ start, end }) => scope.source.text.slice(start, end)).join(" ");
  const words = new Set(text.toLowerCase().match(/[a-z][\w$]*/g));
  return scope.commons.filter(({ members }) => members.some(({ key }) => words.has(key))).map(({ key }) => key);
}
