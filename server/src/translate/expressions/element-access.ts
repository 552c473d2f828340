import type { Expr, Subscripted } from "../../semantics/model/index.js";
import { method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { unrounded } from "./conversions.js";
import { countOf } from "./counts.js";
import type { Assignable } from "./places.js";
import { wholeArray } from "./array-views.js";

export function subscriptsOf(ctx: Context, { subscripts }: Subscripted): Expression[] {
  return subscripts.map((subscript) => countOf(ctx, subscript as Expr));
}

/** One element of an array. */
export function elementPlace(ctx: Context, expr: Subscripted): Assignable {
  const array = wholeArray(ctx, expr.base);
  const subscripts = subscriptsOf(ctx, expr);
  return {
    value: () => method(array, "get", ...subscripts),
    store: (code) => method(array, "set", ...subscripts, unrounded(ctx, code, expr.type)),
    ref: () => method(array, "ref", ...subscripts),
  };
}
