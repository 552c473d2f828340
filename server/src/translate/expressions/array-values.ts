// Array expressions as values: a view where there is one, else a new array.
import { isDesignator, isElemental, isObject, isVariable } from "../../analysis/kinds.js";
import type { ArrayConstructor, Expr, ListItem } from "../../semantics/model/index.js";
import {
  arrow,
  binary,
  call,
  conditional,
  globalName,
  list,
  literal,
  member,
  method,
  named,
  optionalMember,
  quote,
  spread,
} from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { listType } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { Affine } from "../emit/affine.js";
import { isMember } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { functionValue } from "./calls.js";
import { unrounded } from "./conversions.js";
import { affineOf, countOf } from "./counts.js";
import { intrinsicValue } from "./intrinsics.js";
import { constantText } from "./literals.js";
import { objectAs } from "./objects.js";
import { placeOf } from "./places.js";
import { element, indexStandIn, resolved, standIn } from "../emit/stand-ins.js";
import { arrayFromList, declaredLength, isBig, newArray, scalarType } from "./types.js";
import { valueOf } from "./values.js";
import { constantLength, hasVectorSubscript, isPolymorphic, wholeOf } from "../plan/facts.js";
import { type Elements, elementsOf, withSteadyExtents } from "./elements.js";
import { forEachPosition } from "./element-loops.js";
import { viewOf, wholeArray } from "./array-views.js";

const KEEPS_LENGTH: Record<string, string> = { adjustl: "string", adjustr: "string", merge: "tsource" };

/** The length of the strings of an expression, where that can be told without computing one. */
export function stringLengthOf(ctx: Context, written: Expr): Expression | undefined {
  const expr = resolved(ctx, written);
  const known = constantLength(expr.type);
  if (known !== undefined) return literal(known);
  switch (expr.kind) {
    case "variable":
    case "component":
      if (!wholeOf(expr)) return declaredLength(ctx, expr.type);
      return member(expr.rank === 0 ? valueOf(ctx, expr) : wholeArray(ctx, expr, true), "length");
    case "subscripted":
      return stringLengthOf(ctx, expr.base);
    case "substring": {
      const last = expr.upper ? affineOf(ctx, expr.upper) : Affine.of(stringLengthOf(ctx, expr.base) ?? 0);
      return call(globalName("Math.max"), 0, (expr.lower ? last.minus(affineOf(ctx, expr.lower)).plus(1) : last).code);
    }
    case "parenthesised":
    case "conversion":
      return stringLengthOf(ctx, expr.operand);
    case "binary": {
      const [left, right] = [stringLengthOf(ctx, expr.left), stringLengthOf(ctx, expr.right)];
      return left && right && binary(left, "+", right);
    }
    case "array":
      return expr.typed ? declaredLength(ctx, expr.type) : undefined;
    case "intrinsic": {
      const source = expr.args.get(KEEPS_LENGTH[expr.name]);
      return source && stringLengthOf(ctx, source);
    }
    default:
      return undefined;
  }
}

/** The items of a constructor, fit to stand in a TypeScript list. */
export function listItems(ctx: Context, items: readonly ListItem[], of: Expr): Expression[] {
  return items.flatMap((item): Expression | Expression[] => {
    if (item.kind === "array" && (item.type.category !== "character" || !item.typed))
      return listItems(ctx, item.items, of);
    if (item.kind !== "implied-do") {
      if (item.rank !== 0) return spread(arrayValue(ctx, item));
      return isObject(of.type) ? objectAs(ctx, item, of.type) : unrounded(ctx, valueOf(ctx, item), item.type);
    }
    const { variable, first, last, step } = item;
    const limits = [countOf(ctx, first), countOf(ctx, last), step ? countOf(ctx, step) : 1];
    const name = ctx.nameOf(variable);
    if (isBig(variable.type))
      ctx.bound.set(variable, standIn(call(named("BigInt"), name), variable.type, 0, { affine: Affine.of(name) }));
    let isSingle = true;
    const each = ctx.expression(() => {
      const values = listItems(ctx, item.items, of);
      isSingle = values.length === 1 && values[0].kind !== "spread";
      return isSingle ? values[0] : list(values);
    });
    const values = ctx.call("impliedDo", ...limits, arrow([name], each));
    return spread(isSingle ? values : method(values, "flat"));
  });
}

function isImpliedDo(ctx: Context, code: Expression): boolean {
  const loop = code.kind === "call" && isMember(code.callee, "flat") ? code.callee.object : code;
  return ctx.argumentsOf(loop, "impliedDo") !== undefined;
}

/** A constructor's values as a TypeScript list. */
export function constructorList(ctx: Context, expr: ArrayConstructor): Expression {
  const items = listItems(ctx, expr.items, expr);
  const [only] = items;
  const isLoneLoop = items.length === 1 && only.kind === "spread" && isImpliedDo(ctx, only.operand);
  return isLoneLoop ? only.operand : list(items);
}

function constructorValue(ctx: Context, expr: ArrayConstructor): Expression {
  const [first] = expr.items;
  const length =
    expr.type.category !== "character"
      ? undefined
      : (stringLengthOf(ctx, expr) ??
        (first && first.kind !== "implied-do" && first.rank !== 0 && isDesignator(first)
          ? stringLengthOf(ctx, first)
          : undefined));
  return arrayFromList(ctx, expr.type, constructorList(ctx, expr), length);
}

/** A new array with the elements of an expression; where a mask is given, only with those that it selects. */
export function computedArray(ctx: Context, expr: Expr, elements = elementsOf(ctx, expr), mask?: Elements): Expression {
  const { type } = expr;
  const dimensions = withSteadyExtents(ctx, elements.dimensions);
  const extents = dimensions.map(({ extent }) => extent.code);
  const length = type.category === "character" ? stringLengthOf(ctx, expr) : undefined;
  // Only the values themselves tell their length or their type.
  if ((!mask && isPolymorphic(type)) || (type.category === "character" && length === undefined)) {
    const values = ctx.fresh("values");
    ctx.statement(declaration("const", values, list([]), listType(scalarType(ctx, type))));
    forEachPosition(ctx, dimensions, (position) => {
      const value = (): Expression => valueOf(ctx, elements.at(position));
      const item = mask ? conditional(valueOf(ctx, mask.at(position)), ctx.expression(value), quote("")) : value();
      ctx.statement(method(values, "push", item));
    });
    const vector = arrayFromList(
      ctx,
      type,
      values,
      mask && optionalMember(method(values, "find", named("Boolean")), "length"),
    );
    return extents.length === 1 ? vector : method(vector, "shaped", ...extents);
  }
  const result = standIn(
    ctx.temporary("values", newArray(ctx, type, list(extents), undefined, length)),
    type,
    expr.rank,
  );
  forEachPosition(ctx, dimensions, (position) => {
    const target = element(
      result,
      position.map((p) => indexStandIn(p.plus(1))),
    );
    const store = (): void => ctx.statement(placeOf(ctx, target).store(valueOf(ctx, elements.at(position))));
    if (mask) ctx.out.when(valueOf(ctx, mask.at(position)), store);
    else store();
  });
  return wholeArray(ctx, result);
}

/** Whether its value is at hand without a loop of ours. */
export function isReadyMade(expr: Expr): boolean {
  return !isElemental(expr) && !hasVectorSubscript(expr);
}

/** A whole array keeps its bounds; anything else has lower bounds of 1. */
export function arrayValue(ctx: Context, written: Expr): Expression {
  const expr = resolved(ctx, written);
  if (expr.kind === "parenthesised" && isReadyMade(expr.operand)) return ownedArray(ctx, expr.operand);
  if (!isReadyMade(expr)) return computedArray(ctx, expr);
  switch (expr.kind) {
    case "literal":
      return constantText(ctx, expr.value, expr.type);
    case "array":
      return constructorValue(ctx, expr);
    case "call": {
      const code = functionValue(ctx, expr);
      return expr.procedure.result?.pointer ? method(code, "rebased") : code;
    }
    case "intrinsic":
      return intrinsicValue(ctx, expr);
    default:
      return expr.kind === "variable" || "base" in expr ? viewOf(ctx, expr) : ctx.refuse("this array expression");
  }
}

/** An array with lower bounds of 1 that nothing else refers to. */
export function ownedArray(ctx: Context, expr: Expr): Expression {
  const code = arrayValue(ctx, expr);
  return isReadyMade(expr) && (isDesignator(expr) || isVariable(expr)) ? method(code, "copy") : code;
}

/** A constructor that only lists scalars. */
export function isScalarList(expr: Expr): expr is ArrayConstructor & { items: Expr[] } {
  return expr.kind === "array" && expr.items.every((item) => item.kind !== "implied-do" && item.rank === 0);
}
