// Questions about code that has already been built.
import { assignTo } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { isSameNode } from "../../tree/rewrite.js";

export function unsigned(code: Expression): Expression {
  return code.kind === "unary" && code.operator === "-" ? code.operand : code;
}

function isChain(code: Expression): boolean {
  if (code.kind === "member") return !code.optional && isChain(code.object);
  if (code.kind === "non-null") return isChain(code.operand);
  return ["name", "this", "number", "bigint", "boolean", "null"].includes(code.kind);
}

/** A name, a number or a chain of fields: cheap to evaluate again, and without effects. */
export function isSimple(code: Expression): boolean {
  return isChain(code.kind === "unary" ? code.operand : code);
}

export function isNumber(code: Expression): boolean {
  const { kind } = unsigned(code);
  return kind === "number" || kind === "bigint";
}

/** The value of a literal that is written as a whole number, with or without a sign. */
export function integerIn(code: Expression): bigint | undefined {
  const size = unsigned(code);
  const isWhole = size.kind === "bigint" || (size.kind === "number" && !size.text && Number.isInteger(size.value));
  if (!isWhole || (size !== code && Number(size.value) === 0)) return undefined;
  return size === code ? BigInt(size.value) : -BigInt(size.value);
}

export function isMember(code: Expression, ...names: string[]): code is Expression & { kind: "member" } {
  return code.kind === "member" && names.includes(code.name);
}

/** An assignment, as `x += y` where the value is `x + y`. */
export function storeIn(target: Expression, code: Expression): Expression {
  if (code.kind !== "binary" || !isSameNode(code.left, target)) return assignTo(target, code);
  const { operator, right } = code;
  const isArithmetic = operator === "+" || operator === "-" || operator === "*" || operator === "/";
  return isArithmetic ? assignTo(target, right, operator) : assignTo(target, code);
}
