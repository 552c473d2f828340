// Gives an expression its type, its rank and the symbols that it names.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { valueType } from "../intrinsics/results.js";
import type { Expr } from "../model/index.js";
import { isUnknown } from "../nodes.js";
import { describeType, INTEGER } from "../types.js";
import { checkArrayConstructor } from "./array-constructors.js";
import { convert } from "./conversions.js";
import { checkLiteral } from "./literals.js";
import { checkName } from "./names.js";
import { checkBinary, checkUnary } from "./operators.js";
import { checkApply, checkMember } from "./references.js";

export function checkExpression(node: ast.Expr, context: Context): Expr {
  switch (node.kind) {
    case "name":
      return checkName(node, context);
    case "apply":
      return checkApply(node, context);
    case "member":
      return checkMember(node, context);
    case "coindexed":
      return checkExpression(node.base, context);
    case "unary":
      return checkUnary(node, context);
    case "binary":
      return checkBinary(node, context);
    case "parenthesised":
      return parenthesised(checkExpression(node.operand, context), node);
    case "array":
      return checkArrayConstructor(node, context);
    default:
      return checkLiteral(node, context);
  }
}

export function parenthesised(operand: Expr, { start, end }: ast.Expr): Expr {
  return { kind: "parenthesised", operand, type: valueType(operand.type), rank: operand.rank, start, end };
}

export function checkOptional(node: ast.Expr | undefined, context: Context): Expr | undefined {
  return node && checkExpression(node, context);
}

/** A subscript, a bound or a length. gfortran also takes a real, and truncates it. */
export function checkInteger(node: ast.Expr, context: Context): Expr {
  const expr = checkExpression(node, context);
  const { category } = expr.type;
  if (category === "integer" || category === "unknown") return expr;
  if (category === "real" || category === "boz") return convert(expr, INTEGER);
  return context.fail(node, `An integer is needed here, not ${describeType(expr.type)}`, [expr]);
}

export function checkCondition(node: ast.Expr, context: Context, shape: "scalar" | "array" = "scalar"): Expr {
  const expr = checkExpression(node, context);
  if (isUnknown(expr) || (expr.type.category === "logical" && (expr.rank === 0) === (shape === "scalar"))) return expr;
  return context.fail(node, `A logical ${shape} is needed here`, [expr]);
}
