import type * as ast from "../../syntax/ast/index.js";
import { constantLengthOf } from "../constants/shapes.js";
import type { Context } from "../context.js";
import { widerType } from "../intrinsics/results.js";
import type { BinaryOperator, Expr, Type, Unary } from "../model/index.js";
import { isUnknown, unknownExpr } from "../nodes.js";
import { characterType, defaultType, describeType, isNumeric, LOGICAL, sameType, UNKNOWN } from "../types.js";
import { bitwiseOperation } from "./bitwise.js";
import { convert, isHollerith } from "./conversions.js";
import { checkExpression } from "./expressions.js";
import { definedOperation } from "./generics.js";

type Family = "arithmetic" | "equality" | "order" | "logical" | "concatenation";

const FAMILIES = new Map<string, Family>([
  ...["+", "-", "*", "/", "**"].map((operator) => [operator, "arithmetic"] as const),
  ...["==", "/="].map((operator) => [operator, "equality"] as const),
  ...["<", "<=", ">", ">="].map((operator) => [operator, "order"] as const),
  ...[".and.", ".or.", ".eqv.", ".neqv."].map((operator) => [operator, "logical"] as const),
  ["//", "concatenation"],
]);

export function checkUnary(node: ast.Unary, context: Context): Expr {
  const { operator, start, end } = node;
  const operand = checkExpression(node.operand, context);
  const { type, rank } = operand;
  const fits = operator === ".not." ? type.category === "logical" : isNumeric(type);
  if (["+", "-", ".not."].includes(operator) && (fits || isUnknown(operand))) {
    return { kind: "unary", operator: operator as Unary["operator"], operand, type, rank, start, end };
  }
  return (
    definedOperation(`operator(${operator})`, [operand], node, context) ??
    bitwiseOperation(node, [operand], context) ??
    context.fail(node, `The operator ${operator} is not defined for ${describeType(type)}`, [operand])
  );
}

/** The type to which an intrinsic operator brings both operands, if it applies to them. */
function operandType(family: Family, left: Expr, right: Expr): Type | undefined {
  const [a, b] = [left.type, right.type];
  if (family === "logical") return a.category === "logical" && b.category === "logical" ? widerType(a, b) : undefined;
  if (a.category === "character" && b.category === "character")
    return family !== "arithmetic" && a.kind === b.kind ? a : undefined;
  if (family === "concatenation") return undefined;
  if (isNumeric(a) && isNumeric(b)) {
    const type = widerType(a, b);
    return family === "order" && type.category === "complex" ? undefined : type;
  }
  if (isNumeric(a) && (b.category === "boz" || isHollerith(right))) return a;
  return isNumeric(b) && (a.category === "boz" || isHollerith(left)) ? b : undefined;
}

function intrinsicOperation(
  operator: string,
  left: Expr,
  right: Expr,
  { start, end }: ast.Binary,
  context: Context,
): Expr | undefined {
  const family = FAMILIES.get(operator);
  if (!family) return undefined;
  const rank = Math.max(left.rank, right.rank);
  let type: Type = UNKNOWN;
  if (isUnknown(left) || isUnknown(right)) {
    if (left.type.category === "derived" || right.type.category === "derived") return undefined;
  } else {
    const common = operandType(family, left, right);
    if (!common) return undefined;
    const keepsExponent = operator === "**" && right.type.category === "integer" && left.type.category !== "integer";
    type =
      family === "equality" || family === "order"
        ? defaultType("logical", context.dialect.kinds)
        : keepsExponent
          ? left.type
          : common;
    if (family === "concatenation" && common.category === "character") {
      const length = (constantLengthOf(left.type) ?? NaN) + (constantLengthOf(right.type) ?? NaN);
      type = characterType(Number.isNaN(length) ? "assumed" : length, common.kind);
    }
    if (!keepsExponent) [left, right] = [convert(left, common), convert(right, common)];
  }
  return { kind: "binary", operator: operator as BinaryOperator, left, right, type, rank, start, end };
}

/** What gfortran and its peers allow where no interface gives the operator a meaning. */
function extendedOperation(node: ast.Binary, left: Expr, right: Expr, context: Context): Expr | undefined {
  const { operator, start, end } = node;
  const isEquality = FAMILIES.get(operator) === "equality";
  const bitwise = bitwiseOperation(node, [left, right], context);
  if (bitwise) return bitwise;
  if (operator === ".xor." || (isEquality && left.type.category === "logical")) {
    return intrinsicOperation(operator === "==" ? ".eqv." : ".neqv.", left, right, node, context);
  }
  const { type } = left;
  if (!isEquality || type.category !== "derived" || !sameType(type, right.type)) return undefined;
  if (!type.symbol.scope.builtIn || !/^ieee_(class|round)_type$/.test(type.symbol.key)) return undefined;
  const name = operator === "==" ? "ieee_equal" : "ieee_not_equal";
  const args = new Map(Object.entries({ x: left, y: right }));
  return {
    kind: "intrinsic",
    name,
    args,
    elemental: true,
    type: LOGICAL,
    rank: Math.max(left.rank, right.rank),
    start,
    end,
  };
}

function combine(node: ast.Binary, left: Expr, right: Expr, context: Context): Expr {
  const { operator } = node;
  const conforms = left.rank === right.rank || left.rank === 0 || right.rank === 0;
  const intrinsic = intrinsicOperation(operator, left, right, node, context);
  if (intrinsic && conforms) return intrinsic;
  const defined = definedOperation(`operator(${operator})`, [left, right], node, context);
  // `use ieee_arithmetic, only: operator(==)` names something that no interface of ours declares.
  if (defined)
    return (
      (isUnknown(defined) && left.type.category === "derived" && extendedOperation(node, left, right, context)) ||
      defined
    );
  if (intrinsic) {
    context.error(node, `The operands of ${operator} have ranks ${left.rank} and ${right.rank}`, left, right);
    return intrinsic;
  }
  if (isUnknown(left) || isUnknown(right)) return unknownExpr(node, [left, right]);
  const types = `${describeType(left.type)} and ${describeType(right.type)}`;
  return (
    extendedOperation(node, left, right, context) ??
    context.fail(node, `The operator ${operator} is not defined for ${types}`, [left, right])
  );
}

export function checkBinary(node: ast.Binary, context: Context): Expr {
  // A long sum nests to the left, deeper than the stack would bear.
  const chain = [node];
  let first = node.left;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  let result = checkExpression(first, context);
  for (const link of chain.reverse()) result = combine(link, result, checkExpression(link.right, context), context);
  return result;
}
