import { baseVariableOf } from "./designators.js";
import { leavesOf } from "./expressions/array-constructors.js";
import type { CommonBlock, Scope } from "./model/index.js";

/** The keys of the common blocks to which a scope gives first values. Old code does that in procedures too. */
export function initialisedCommons(scope: Scope): string[] {
  if (scope.kind === "block-data") return scope.commons.map(({ key }) => key);
  if (scope.commons.length === 0) return [];
  const given = new Set(scope.data.flatMap(({ objects }) => leavesOf(objects).map(baseVariableOf)));
  const sets = scope.equivalences.map((set) => set.map(baseVariableOf));
  // The loop also visits what it adds, so it follows a chain of equivalences to its end.
  for (const variable of given) {
    if (variable?.equivalenced)
      for (const other of sets.filter((set) => set.includes(variable)).flat()) given.add(other);
  }
  const isGiven = ({ members }: CommonBlock): boolean =>
    members.some((member) => given.has(member) || member.initializer);
  return scope.commons.filter(isGiven).map(({ key }) => key);
}
