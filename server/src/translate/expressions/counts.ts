// Integers that count or index something. They cannot overflow in a working program, so nothing wraps them.
import { integerOf } from "../../semantics/index.js";
import type { Dimension, Expr } from "../../semantics/model/index.js";
import { binary, call, list, literal, named, quote } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { Affine } from "../emit/affine.js";
import { integerIn, isMember, isNumber, unsigned } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { isStandIn, resolved } from "../emit/stand-ins.js";
import { isBig, kindOf } from "./types.js";
import { valueOf } from "./values.js";

function bare(expr: Expr): Expr {
  if (expr.kind === "parenthesised" || (expr.kind === "unary" && expr.operator === "+")) return bare(expr.operand);
  const operand =
    expr.kind === "conversion"
      ? expr.operand
      : expr.kind === "intrinsic" && expr.name === "int"
        ? expr.args.get("a")
        : undefined;
  return operand?.type.category === "integer" && kindOf(operand.type) <= kindOf(expr.type) ? bare(operand) : expr;
}

/** An integer of any kind as a `number`. */
export function countOf(ctx: Context, written: Expr): Expression {
  const expr = bare(written);
  if (expr.kind === "literal" && typeof expr.value === "bigint") return literal(Number(expr.value));
  if (expr.type.category === "real") return ctx.call("truncate", valueOf(ctx, expr));
  if (expr.kind === "binary" && (expr.operator === "+" || expr.operator === "-" || expr.operator === "*"))
    return binary(countOf(ctx, expr.left), expr.operator, countOf(ctx, expr.right));
  if (expr.kind === "unary" && expr.operand.kind === "literal") return literal(integerOf(expr) as number);
  const code = valueOf(ctx, expr);
  if (!isBig(expr.type)) return code;
  return integerIn(code) === undefined ? call(named("Number"), code) : literal(Number(integerIn(code)));
}

export function affineOf(ctx: Context, written: Expr): Affine {
  const expr = bare(resolved(ctx, written));
  if (expr.kind === "variable" && isStandIn(expr.symbol) && expr.symbol.affine) return expr.symbol.affine;
  if (expr.type.category === "integer") {
    if (expr.kind === "unary") return affineOf(ctx, expr.operand).times(Affine.of(-1));
    if (expr.kind === "binary" && "+-*".includes(expr.operator)) {
      const [left, right] = [affineOf(ctx, expr.left), affineOf(ctx, expr.right)];
      return expr.operator === "+" ? left.plus(right) : expr.operator === "-" ? left.minus(right) : left.times(right);
    }
  }
  return Affine.of(countOf(ctx, expr));
}

/** A variable's name: nothing that a loop over an array's elements can change. */
export function isPlainName(code: Expression): boolean {
  const size = unsigned(code);
  return isNumber(size) || (isMember(size, "value") ? size.object : size).kind === "name";
}

/** With every term evaluated now. */
export function frozen(ctx: Context, name: string, value: Affine): Affine {
  return value.map((code) => (isPlainName(code) ? code : ctx.temporary(name, code)));
}

/** One dimension as the runtime takes it: an upper bound, or both. */
export function boundText(
  ctx: Context,
  { lower, upper }: Dimension,
  last: Expression = upper ? countOf(ctx, upper) : quote("*"),
): Expression {
  return !lower || integerOf(lower) === 1 ? last : list([countOf(ctx, lower), last]);
}
