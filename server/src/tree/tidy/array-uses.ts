// What code does with an array, as far as the runtime's methods and functions tell.
import type { Node } from "../nodes.js";
import type { Survey, Use } from "../survey.js";

/** The arrays whose elements need no finalising, and whose constructor takes the shape first. */
export const PLAIN_ARRAYS = /^(?:(?:Real|Integer|Complex)\d+|Logical)Array$/;
/** The members that give or set elements, and do not depend on an array's bounds. */
const BOUNDLESS_MEMBERS = new Set(["size", "fill", "assign", "setAll", "extent", "copy", "toArray"]);
const ELEMENT_MEMBERS = new Set([...BOUNDLESS_MEMBERS, "get", "set", "lbound", "ubound"]);
/** These give the array itself. */
const CHAINING_MEMBERS = new Set(["fill", "assign", "setAll"]);
/** The runtime's functions that only read the elements of their arrays, in order. */
const READERS = new Set(
  "print write sum product maxval minval dotProduct norm2 count all any cshift eoshift matmul".split(" "),
);

/** The name of the method that a node calls, if it is that of a numeric or logical array. */
export function arrayMethodOf(survey: Survey, node: Node): string | undefined {
  if (node.kind !== "call" || node.callee.kind !== "member") return undefined;
  const { declarator, parameter } = survey.receiverOf(node) ?? {};
  const made = declarator?.value?.kind === "new" ? survey.runtimeCalleeOf(declarator.value) : undefined;
  const type = parameter?.type?.kind === "named" ? parameter.type.name : made;
  return PLAIN_ARRAYS.test(type ?? "") ? node.callee.name : undefined;
}

function isMemberUse({ node, parent, grandparent, site: { statement } }: Use, members: ReadonlySet<string>): boolean {
  if (parent.kind !== "member" || parent.object !== node || !members.has(parent.name)) return false;
  if (parent.name === "size") return true;
  if (grandparent?.kind !== "call" || grandparent.callee !== parent) return false;
  return (
    !CHAINING_MEMBERS.has(parent.name) || (statement.kind === "expression" && statement.expression === grandparent)
  );
}

/** Whether a use does the same for any array with the same extents and elements, and keeps no hold on it. */
export function ignoresBounds(survey: Survey, use: Use): boolean {
  const { parent } = use;
  if (parent.kind === "spread" || isMemberUse(use, BOUNDLESS_MEMBERS)) return true;
  if (parent.kind !== "call") return false;
  return READERS.has(survey.runtimeCalleeOf(parent) ?? "") || arrayMethodOf(survey, parent) === "assign";
}

/** Whether a use does the same for a fixed array as for an allocated one, and keeps no hold on it. */
export function onlyTouchesElements(survey: Survey, use: Use): boolean {
  return isMemberUse(use, ELEMENT_MEMBERS) || ignoresBounds(survey, use);
}

/** The name of the method and its arguments, if the node is `x = x.rebased(...)` or `x = x.shaped(...)`. */
export function viewTakenBy(node: Node | undefined, name: string): { method: string; args: Node[] } | undefined {
  if (node?.kind === "expression") return viewTakenBy(node.expression, name);
  if (node?.kind !== "assign" || node.operator || node.target.kind !== "name" || node.target.name !== name)
    return undefined;
  if (node.value.kind !== "call" || node.value.callee.kind !== "member") return undefined;
  const { object, name: method } = node.value.callee;
  const isView = object.kind === "name" && object.name === name && (method === "rebased" || method === "shaped");
  return isView ? { method, args: node.value.args } : undefined;
}
