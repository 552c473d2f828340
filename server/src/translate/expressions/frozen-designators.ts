// Designators that can be written twice, because what they would evaluate has been put in constants.
import { isObject, isVariable } from "../../analysis/kinds.js";
import type { Expr } from "../../semantics/model/index.js";
import { Affine } from "../emit/affine.js";
import type { Context } from "../emit/context.js";
import { countOf } from "./counts.js";
import { hasEffects } from "./operators.js";
import { placeOf } from "./places.js";
import { indexStandIn, standIn } from "../emit/stand-ins.js";
import { valueOf } from "./values.js";

/** A designator whose subscripts are evaluated now. With `wholly`, also where a pointer points. */
export function frozenDesignator(ctx: Context, expr: Expr, wholly = false): Expr {
  const fix = (part: Expr): Expr =>
    part.rank !== 0 || part.kind === "literal"
      ? part
      : indexStandIn(Affine.of(ctx.temporary("index", countOf(ctx, part))));
  const fixOptional = (part: Expr | undefined): Expr | undefined => part && fix(part);
  if (wholly && isVariable(expr)) {
    const isPlain = expr.rank === 0 && !isObject(expr.type);
    return standIn(
      ctx.temporary("target", isPlain ? placeOf(ctx, expr).ref() : valueOf(ctx, expr)),
      expr.type,
      expr.rank,
      { isRef: isPlain, role: "local", array: undefined },
    );
  }
  if (!("base" in expr)) return expr;
  const base = frozenDesignator(ctx, expr.base);
  if (expr.kind === "substring")
    return { ...expr, base, lower: fixOptional(expr.lower), upper: fixOptional(expr.upper) };
  if (expr.kind !== "subscripted") return { ...expr, base };
  const subscripts = expr.subscripts.map((s) =>
    s.kind === "triplet"
      ? { ...s, lower: fixOptional(s.lower), upper: fixOptional(s.upper), stride: fixOptional(s.stride) }
      : fix(s),
  );
  return { ...expr, base, subscripts };
}

/** A target that can be spelled twice, though a function in its subscripts has effects. */
export function evaluatedOnce(ctx: Context, target: Expr): Expr {
  return hasEffects(ctx, target) ? frozenDesignator(ctx, target) : target;
}
