// Reads an integer expression as a linear one.
import { integerOf } from "../semantics/index.js";
import type { Expr } from "../semantics/model/index.js";
import { keyOf } from "./designators.js";
import { Linear } from "./linear.js";

/**
 * `other` gives the value of each part that is not a sum or a multiple. By default such a part is an unknown, and parts that are
 * written alike are the same unknown.
 */
export function linearOf(expr: Expr, other: (part: Expr) => Linear = (part) => Linear.of(keyOf(part))): Linear {
  if (expr.type.category !== "integer" || expr.rank !== 0) return other(expr);
  const constant = integerOf(expr);
  if (constant !== undefined) return Linear.of(constant);
  if (expr.kind === "parenthesised" || (expr.kind === "conversion" && expr.operand.type.category === "integer")) {
    return linearOf(expr.operand, other);
  }
  if (expr.kind === "unary") return linearOf(expr.operand, other).times(expr.operator === "-" ? -1 : 1);
  if (expr.kind !== "binary" || !["+", "-", "*"].includes(expr.operator)) return other(expr);
  const [left, right] = [linearOf(expr.left, other), linearOf(expr.right, other)];
  if (expr.operator !== "*") return left.plus(right, expr.operator === "-" ? -1 : 1);
  if (left.known !== undefined) return right.times(left.known);
  return right.known === undefined ? other(expr) : left.times(right.known);
}
