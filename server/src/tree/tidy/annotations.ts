// Which type a declaration must state, once it takes its value from a variable's first assignment.
import { namedType } from "../build/types.js";
import type { Expression, Type } from "../nodes.js";
import { someNode } from "../walk.js";

const NEVER_LITERAL = new Set(["size", "value", "length", "re", "im"]);

/** The type that TypeScript gives a variable which starts with this literal. */
export function typeOfLiteral(value: Expression): Type | undefined {
  const { kind } = value;
  return kind === "number" || kind === "bigint" || kind === "boolean" || kind === "string"
    ? namedType(kind)
    : undefined;
}

function mayHaveLiteralType(value: Expression, mayBeLiteral: (name: string) => boolean): boolean {
  switch (value.kind) {
    case "name":
      return mayBeLiteral(value.name);
    case "member":
      return !NEVER_LITERAL.has(value.name) && value.object.kind !== "call";
    case "unary":
      return value.operator === "-" && (value.operand.kind === "number" || value.operand.kind === "bigint");
    case "conditional":
      return true;
    default:
      return typeOfLiteral(value) !== undefined;
  }
}

function endsInBoolean(value: Expression): boolean {
  if (value.kind !== "binary" || (value.operator !== "&&" && value.operator !== "||")) return false;
  return value.right.kind === "boolean" || endsInBoolean(value.right);
}

/** `mayBeLiteral` tells whether TypeScript may know the one value of a name. */
export function needsAnnotation(
  keyword: "const" | "let",
  value: Expression,
  mayBeLiteral: (name: string) => boolean,
): boolean {
  // TypeScript would give a constant the type of its one value, and then reject comparisons with others.
  if (keyword === "const" && mayHaveLiteralType(value, mayBeLiteral)) return true;
  // In a loop, the type of what may be null can come to depend on itself.
  return endsInBoolean(value) || someNode(value, (part) => part.kind === "member" && Boolean(part.optional));
}
