// Reductions of array expressions, fused with the loop that computes the elements.
import { constantOf, sameType } from "../../semantics/index.js";
import type { Expr, IntrinsicCall, Type, Variable } from "../../semantics/model/index.js";
import { assignTo, binary, call, globalName, joined, literal, unary, update } from "../../tree/build/expressions.js";
import { declaration, guarded } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { storeIn } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { scalarText } from "./literals.js";
import { conversionTo, standIn } from "../emit/stand-ins.js";
import { isBig, kindOf, zeroOf } from "./types.js";
import { valueOf } from "./values.js";
import { constantCount, constantLength, isDeferred, wholeOf } from "../plan/facts.js";
import { combined, elementsOf } from "./elements.js";
import { forEachPosition } from "./element-loops.js";
import { isScalarList } from "./array-values.js";

/** Up to so many elements, a loop beats a call into the runtime. */
const FEW = 16;

interface Fold {
  name: string;
  start(ctx: Context, type: Type): Expression;
  /** Writes the statement for one element. */
  step(ctx: Context, total: Expression, item: Expr, type: Type): void;
}

function operation(operator: "+" | "*", left: Expr, right: Expr, type: Type): Expr {
  return { ...left, kind: "binary", operator, left, right, type, rank: 0 };
}

function accumulate(operator: "+" | "*"): Fold["step"] {
  return (ctx, total, item, type) => {
    const code = valueOf(ctx, operation(operator, standIn(total, type), item, type));
    ctx.statement(storeIn(total, code));
  };
}

function combine(operator: "||" | "&&"): Fold["step"] {
  return (ctx, total, item) => {
    const value = ctx.expression(() => valueOf(ctx, item));
    ctx.statement(assignTo(total, value, operator));
  };
}

function extreme(which: "max" | "min"): Fold {
  return {
    name: which === "max" ? "largest" : "smallest",
    start: (_, type) =>
      type.category === "real"
        ? literal(NaN)
        : literal(which === "max" ? -(2 ** (8 * kindOf(type) - 1)) : 2 ** (8 * kindOf(type) - 1) - 1),
    step: (ctx, total, item, type) => {
      const choose =
        type.category === "real" ? ctx.runtime(which === "max" ? "larger" : "smaller") : globalName(`Math.${which}`);
      ctx.statement(assignTo(total, call(choose, total, valueOf(ctx, item))));
    },
  };
}

const FOLDS: Partial<Record<string, Fold>> = {
  sum: { name: "total", start: zeroOf, step: accumulate("+") },
  product: {
    name: "product",
    start: (ctx, type) =>
      scalarText(ctx, type.category === "integer" ? 1n : type.category === "real" ? 1 : { re: 1, im: 0 }, type),
    step: accumulate("*"),
  },
  count: {
    name: "count",
    start: zeroOf,
    step: (ctx, total, item) => ctx.statement(guarded(valueOf(ctx, item), update(total, "++"))),
  },
  any: {
    name: "found",
    start: () => literal(false),
    step: combine("||"),
  },
  all: {
    name: "holds",
    start: () => literal(true),
    step: combine("&&"),
  },
  maxval: extreme("max"),
  minval: extreme("min"),
};

function dotTerm([a, b]: Expr[], type: Type): Expr {
  return operation("*", conversionTo(type, a), conversionTo(type, b), type);
}

/** The most items of a list that are compared one by one. */
const MOST_ALTERNATIVES = 8;

/** A constant, or a variable that always has a value. Leaving it unread changes nothing. */
function isPlainItem(item: Expr): boolean {
  return (
    constantOf(item) !== undefined || (item.kind === "variable" && !item.symbol.optional && !isDeferred(item.symbol))
  );
}

/** `any(x == [a, b])` as `x === a || x === b`, and `all` likewise. */
function spelledOut(ctx: Context, name: "any" | "all", mask: Expr): Expression | undefined {
  if (mask.kind !== "binary" || (mask.operator !== "==" && mask.operator !== "/=")) return undefined;
  const [scalar, values] = mask.left.rank === 0 ? [mask.left, mask.right] : [mask.right, mask.left];
  if (scalar.rank !== 0 || !isScalarList(values) || values.typed || constantOf(scalar) !== undefined) return undefined;
  const { items, type } = values as Expr & { items: Expr[] };
  const fits = (item: Expr): boolean =>
    isPlainItem(item) && sameType(item.type, type) && constantLength(item.type) === constantLength(items[0].type);
  if (items.length === 0 || items.length > MOST_ALTERNATIVES || type.category === "logical" || !items.every(fits))
    return undefined;

  const subject = elementsOf(ctx, scalar).at([]);
  return joined(
    items.map((right) => valueOf(ctx, { ...mask, rank: 0, left: subject, right })),
    name === "any" ? "||" : "&&",
  );
}

/** Undefined where the runtime's function serves as well, as it does for a whole array. */
export function fusedReduction(ctx: Context, { name, args, type, rank }: IntrinsicCall): Expression | undefined {
  const isDot = name === "dot_product" && (type.category === "real" || type.category === "integer");
  const fold = FOLDS[isDot ? "sum" : name];
  if (!fold || rank !== 0 || type.category === "character") return undefined;
  const operands = (isDot ? ["vector_a", "vector_b"] : [args.has("array") ? "array" : "mask"]).map(
    (keyword) => args.get(keyword) as Expr,
  );
  const alternatives = (name === "any" || name === "all") && spelledOut(ctx, name, operands[0]);
  if (alternatives) return alternatives;
  const mask = args.has("array") ? args.get("mask") : undefined;
  const isExtreme = name === "maxval" || name === "minval";
  if (isExtreme && (isBig(type) || (mask && type.category === "real"))) return undefined;
  const involved = mask ? [...operands, mask] : operands;
  const isOptional = (expr: Expr): boolean => expr.kind === "variable" && Boolean(expr.symbol.optional);
  const isLarge = involved.every(
    (expr) =>
      (wholeOf(expr) && (constantCount(wholeOf(expr) as Variable) ?? Infinity) > FEW) ||
      expr.kind === "call" ||
      expr.kind === "array",
  );
  if (isLarge || involved.some(({ rank: own }) => own < 0) || (mask && isOptional(mask))) return undefined;
  const { dimensions, at } = combined(
    involved.map((expr) => elementsOf(ctx, expr)),
    (values) => values,
  );
  const total = ctx.fresh(fold.name);
  const start = fold.start(ctx, type);
  ctx.statement(declaration("let", total, start));
  forEachPosition(ctx, dimensions, (position) => {
    const values = at(position);
    const step = (): void => fold.step(ctx, total, isDot ? dotTerm(values, type) : values[0], type);
    if (mask) ctx.out.when(valueOf(ctx, values[1]), step);
    else step();
  });
  const maybeEmpty = dimensions.filter(({ extent }) => (extent.known ?? 0) <= 0);
  if (isExtreme && type.category === "real" && maybeEmpty.length > 0) {
    const huge = scalarText(ctx, kindOf(type) === 4 ? Math.fround(3.4028235e38) : Number.MAX_VALUE, type);
    const isEmpty = joined(
      maybeEmpty.map(({ extent }) => binary(extent.code, "<=", 0)),
      "||",
    );
    ctx.statement(guarded(isEmpty, assignTo(total, name === "maxval" ? unary("-", huge) : huge)));
  }
  return total;
}
