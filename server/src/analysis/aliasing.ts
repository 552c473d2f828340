// Whether designators with different names can stand for the same storage.
import type { Type, Variable } from "../semantics/model/index.js";
import type { Path } from "./designators.js";
import { isObject } from "./kinds.js";

/** A real pointer can be aimed at a part of a complex number. */
const mayShareType = (a: Type, b: Type): boolean =>
  a.category === b.category || [a, b].some((type) => isObject(type) || type.category === "complex");

/** A pointer may lead to it, or it is one. */
export const hasOtherNames = (path: Path): boolean => path.some(({ pointer, target }) => pointer || target);

/** A dummy with the `target` attribute may, like a pointer, be another name of any target. */
const leadsElsewhere = (path: Path): boolean =>
  path.some(({ pointer, target, role }) => pointer || (target && role === "dummy"));

const isInUnion = (path: Path): boolean => path.some(({ role, equivalenced }) => role === "component" && equivalenced);

/** Components of different names never meet, unless one is a pointer or can hold the other. */
function areOtherComponents(a: Variable, b: Variable): boolean {
  return (
    a.key !== b.key && [a, b].every(({ role, pointer, type }) => role === "component" && !pointer && !isObject(type))
  );
}

/**
 * Whether two paths may meet through a pointer, a target, a union or `equivalence`. A caller that knows where variables lie
 * can say which of them share bytes; otherwise any two that are equivalenced may.
 */
export function mayAlias(
  a: Path,
  b: Path,
  shareBytes = (one: Variable, other: Variable): boolean => Boolean(one.equivalenced && other.equivalenced),
): boolean {
  if (a.length === 0 || b.length === 0) return false;
  if (a[0] !== b[0] && (shareBytes(a[0], b[0]) || a[0].crayPointer || b[0].crayPointer)) return true;
  if (isInUnion(a) && isInUnion(b)) return true;
  const [mine, theirs] = [a.at(-1)!, b.at(-1)!];
  if (!mayShareType(mine.type, theirs.type) || areOtherComponents(mine, theirs)) return false;
  return (leadsElsewhere(a) && hasOtherNames(b)) || (leadsElsewhere(b) && hasOtherNames(a));
}
