import { constantOf, integerOf } from "../../semantics/index.js";
import type { Binary, Expr, Type, Unary } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { binary, call, cast, globalName, method, not, quote, unary } from "../../tree/build/expressions.js";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../../tree/nodes.js";
import { integerIn, isSimple } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { constantLength } from "../plan/facts.js";
import { isPinned } from "../plan/pinned.js";
import { wrapped } from "./conversions.js";
import { byRule } from "./intrinsics.js";
import { constantText } from "./literals.js";
import { isStandIn } from "../emit/stand-ins.js";
import { isBig, kindOf, scalarType } from "./types.js";
import { valueOf } from "./values.js";

const COMPARISONS: Record<string, ComparisonOperator> = {
  "==": "===",
  "/=": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
  ".eqv.": "===",
  ".neqv.": "!==",
};
const COMPLEX_METHODS: Record<string, string> = { "+": "plus", "-": "minus", "*": "times", "/": "over" };
const COUNTING_INTRINSICS = /^(size|len|len_trim|[lu]bound|count|index|scan|verify|ia?char|(max|min|find)loc)$/;
const SMALL = 1024;

/** Far from the limits of its kind: a small constant, or something that counts or indexes. */
function isModest(ctx: Context, expr: Expr): boolean {
  const known = integerOf(expr);
  if (known !== undefined) return Math.abs(known) <= SMALL;
  switch (expr.kind) {
    case "variable":
      return (
        (ctx.plan.usage.indices.has(expr.symbol) && !ctx.plan.usage.extremes.has(expr.symbol)) ||
        (expr.symbol.role === "index" && (!isStandIn(expr.symbol) || Boolean(expr.symbol.affine)))
      );
    case "parenthesised":
    case "unary":
      return isModest(ctx, expr.operand);
    case "intrinsic":
      return COUNTING_INTRINSICS.test(expr.name);
    case "binary":
      return (expr.operator === "+" || expr.operator === "-") && isModest(ctx, expr.left) && isModest(ctx, expr.right);
    default:
      return false;
  }
}

function isSmallFactor(expr: Expr): boolean {
  const known = integerOf(expr);
  return known !== undefined && known > 0 && known <= 16;
}

/** Hashes and generators rely on products that wrap; a stored value plus a modest one stays in range. */
function mayOverflow(ctx: Context, { operator, left, right }: Binary): boolean {
  if (operator === "*")
    return !((isSmallFactor(left) && isModest(ctx, right)) || (isSmallFactor(right) && isModest(ctx, left)));
  const isTame = (expr: Expr): boolean =>
    expr.kind === "parenthesised"
      ? isTame(expr.operand)
      : expr.kind === "binary"
        ? expr.operator === "/" || !mayOverflow(ctx, expr)
        : (integerOf(expr) === undefined && !(expr.kind === "variable" && ctx.plan.usage.extremes.has(expr.symbol))) ||
          isModest(ctx, expr);
  return !((isModest(ctx, left) && isTame(right)) || (isModest(ctx, right) && isTame(left)));
}

function integerOperation(ctx: Context, expr: Binary, left: Expression, right: Expression): Expression {
  const { operator, type } = expr;
  const plain = binary(left, operator as ArithmeticOperator, right);
  if (operator === "/")
    return isBig(type) ? plain : integerOf(expr.right) ? binary(plain, "|", 0) : ctx.call("quotient", left, right);
  if (kindOf(type) >= 4 && !mayOverflow(ctx, expr)) return plain;
  const known = integerOf(expr);
  if (known !== undefined && known !== 0 && Math.abs(known) < 2 ** 31 && !isBig(type) && kindOf(type) === 4)
    return plain;
  return operator === "*" && kindOf(type) === 4
    ? call(globalName("Math.imul"), left, right)
    : wrapped(ctx, plain, type);
}

function isIntegerSum(expr: Expr): boolean {
  return expr.kind === "binary" && expr.type.category === "integer" && (expr.operator === "+" || expr.operator === "-");
}

/** A sum is exact on its way, so it is enough to wrap the whole. */
function termOf(ctx: Context, expr: Expr): Expression {
  if (expr.kind !== "binary" || !isIntegerSum(expr)) return valueOf(ctx, expr);
  return binary(termOf(ctx, expr.left), expr.operator as ArithmeticOperator, termOf(ctx, expr.right));
}

export function hasEffects(ctx: Context, expr: Expr): boolean {
  return someExpression(expr, (inner) => inner.kind === "call" && ctx.plan.usage.hasEffects(inner.procedure));
}

/** gfortran evaluates both operands, which shows only where the second has effects. */
function logical(ctx: Context, { operator, left, right }: Binary): Expression {
  const first = valueOf(ctx, left);
  if (hasEffects(ctx, right)) return ctx.call(operator === ".and." ? "both" : "either", first, valueOf(ctx, right));
  return binary(
    first,
    operator === ".and." ? "&&" : "||",
    ctx.expression(() => valueOf(ctx, right)),
  );
}

function comparison(ctx: Context, expr: Binary, left: Expression, right: Expression): Expression {
  const { type } = expr.left;
  const operator = COMPARISONS[expr.operator];
  const equality = (test: Expression): Expression => (operator === "===" ? test : not(test));
  if (type.category === "complex") return equality(method(left, "equals", right));
  const length = constantLength(type);
  if (type.category === "character" && (length === undefined || length !== constantLength(expr.right.type))) {
    if (operator === "===" || operator === "!==") return equality(ctx.call("sameText", left, right));
    return binary(ctx.call("compareStrings", left, right), operator, 0);
  }
  return binary(
    isPinned(ctx.scope, expr) || (/^[=!]==$/.test(operator) && isLiteralCode(left) && isLiteralCode(right))
      ? restated(ctx, left, type)
      : left,
    operator,
    right,
  );
}

const isLiteralCode = (code: Expression): boolean => integerIn(code) !== undefined || code.kind === "boolean";

/** Code with its whole type, where TypeScript has narrowed that to one value. */
export function restated(ctx: Context, code: Expression, type: Type): Expression {
  return cast(code, scalarType(ctx, type));
}

/** A real operation that raises the IEEE flags, and rounds in the current mode. */
function watched(ctx: Context, left: Expression, operator: string, right: Expression, type: Type): Expression {
  return ctx.call("ieeeOperation", left, quote(operator), right, kindOf(type) === 4 ? 4 : undefined);
}

function power(ctx: Context, expr: Binary): Expression {
  // gfortran rounds a constant power correctly, which repeated multiplication does not.
  const constant = constantOf(expr);
  if (constant !== undefined) return constantText(ctx, constant, expr.type);
  if (expr.type.category === "real" && expr.right.type.category === "integer" && integerOf(expr.right) === 2) {
    const base = valueOf(ctx, expr.left);
    if (ctx.plan.usage.watchesArithmetic) {
      const factor = ctx.once("base", base);
      return watched(ctx, factor, "*", factor, expr.type);
    }
    const square = isSimple(base) ? binary(base, "*", base) : ctx.call("square", base);
    return expr.type.kind === 4 ? ctx.call("f32", square) : square;
  }
  return byRule(
    ctx,
    {
      name: "**",
      args: new Map([
        ["x", expr.left],
        ["y", expr.right],
      ]),
    },
    expr.type,
    0,
  );
}

export function binaryValue(ctx: Context, expr: Binary): Expression {
  const { operator, type } = expr;
  if (operator === ".and." || operator === ".or.") return logical(ctx, expr);
  if (operator === "**") return power(ctx, expr);
  const isWrappedSum = isIntegerSum(expr) && mayOverflow(ctx, expr) && integerOf(expr) === undefined;
  const [left, right] = [expr.left, expr.right].map((part) => (isWrappedSum ? termOf : valueOf)(ctx, part));
  if (operator in COMPARISONS) return comparison(ctx, expr, left, right);
  if (operator === "//") return binary(left, "+", right);
  if (type.category === "integer") return integerOperation(ctx, expr, left, right);
  if (type.category === "complex") return method(left, COMPLEX_METHODS[operator], right);
  if (ctx.plan.usage.watchesArithmetic && constantOf(expr) === undefined)
    return watched(ctx, left, operator, right, type);
  const result = binary(left, operator as ArithmeticOperator, right);
  return kindOf(type) === 4 ? ctx.call("f32", result) : result;
}

export function unaryValue(ctx: Context, { operator, operand, type }: Unary): Expression {
  const code = valueOf(ctx, operand);
  if (operator === "+") return code;
  if (operator === ".not.") return not(code);
  if (type.category === "complex") return method(code, "negated");
  if (type.category !== "integer" || isBig(type) || integerOf(operand)) return unary("-", code);
  // A negative zero would show once it became a real.
  return wrapped(ctx, unary("-", code), type);
}
