import type * as ast from "../../syntax/ast/index.js";
import { constantOf } from "../constants/evaluate.js";
import { roundTo } from "../constants/values.js";
import type { Context } from "../context.js";
import { constantInteger, writtenKind } from "./type-specs.js";
import { callIntrinsic } from "./intrinsic-calls.js";
import type { Expr } from "../model/index.js";
import { literal, spanOf, unknownExpr } from "../nodes.js";
import { BOZ, characterType, INTEGER8, type KINDS, numericType } from "../types.js";
import { checkExpression } from "./expressions.js";

type Kinded = ast.NumberLiteral | ast.StringLiteral | ast.LogicalLiteral;

function kindOfLiteral(
  node: Kinded,
  category: keyof typeof KINDS,
  absent: number,
  context: Context,
): number | undefined {
  const { kindParameter } = node;
  return kindParameter
    ? writtenKind(category, constantInteger(kindParameter, context, "A kind"), node, context)
    : absent;
}

function integerLiteral(node: ast.NumberLiteral, context: Context): Expr {
  const value = BigInt(node.text);
  const { integer } = context.dialect.kinds;
  if (!node.kindParameter && node.text.length < 10) return literal(value, numericType("integer", integer), node);
  // Other compilers give a default integer that does not fit the next kind. 2**31 may stand after a minus.
  const kind = kindOfLiteral(node, "integer", value > 2n ** 31n ? INTEGER8.kind : integer, context);
  if (kind === undefined) return unknownExpr(node);
  if (value > 2n ** BigInt(8 * kind - 1))
    return context.fail(node, `${node.text} is too large for an integer of kind ${kind}`);
  return literal(value, numericType("integer", kind), node);
}

function realLiteral(node: ast.NumberLiteral, context: Context): Expr {
  const { text } = node;
  const { real, double } = context.dialect.kinds;
  const kind = kindOfLiteral(node, "real", text.includes("d") ? double : text.includes("q") ? 16 : real, context);
  if (kind === undefined) return unknownExpr(node);
  return literal(roundTo(Number(text.replace(/[dq]/, "e")), kind), numericType("real", kind), node);
}

function complexLiteral(node: ast.ComplexLiteral, context: Context): Expr {
  const parts = [node.re, node.im].map((part) => checkExpression(part, context));
  const args = parts.map((value) => ({ value, ...spanOf(value) }));
  const call = callIntrinsic("complex", { span: node, form: "function", args, context });
  // Named constants keep their names.
  const isPlain = parts.every((part) => (part.kind === "unary" ? part.operand : part).kind === "literal");
  const value = isPlain ? constantOf(call) : undefined;
  return value === undefined ? call : literal(value, call.type, node);
}

export function checkLiteral(node: Kinded | ast.BozLiteral | ast.ComplexLiteral, context: Context): Expr {
  switch (node.kind) {
    case "integer":
      return integerLiteral(node, context);
    case "real":
      return realLiteral(node, context);
    case "complex":
      return complexLiteral(node, context);
    case "boz":
      return literal(node.value, BOZ, node);
    case "logical": {
      const kind = kindOfLiteral(node, "logical", context.dialect.kinds.integer, context);
      return kind ? literal(node.value, numericType("logical", kind), node) : unknownExpr(node);
    }
    case "string": {
      const kind = kindOfLiteral(node, "character", 1, context);
      if (!kind) return unknownExpr(node);
      const text = literal(node.value, characterType(node.value.length, kind), node);
      if (node.hollerith) text.hollerith = true;
      return text;
    }
  }
}
