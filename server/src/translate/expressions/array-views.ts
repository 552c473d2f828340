// Array designators as views of the storage that they name.
import { isDesignator, isObject } from "../../analysis/kinds.js";
import { integerOf } from "../../semantics/index.js";
import type { Expr, Subscript, Subscripted } from "../../semantics/model/index.js";
import { arrow, list, member, method, quote, UNDEFINED } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { countOf } from "./counts.js";
import { deferredEntityOf, placeOf, slotOf } from "./places.js";
import { displayName, isStandIn, resolved, standIn } from "../emit/stand-ins.js";
import { classOf, moldOf } from "./types.js";
import { wholeOf } from "../plan/facts.js";
import { livePointer } from "../emit/tracing.js";
import { arrayValue, stringLengthOf } from "./array-values.js";

/** A designator divided after its one part that has a rank. */
export interface RankedPart {
  /** A whole array, or a section of one. */
  root: Expr;
  /** The designator with `root` replaced by one of its elements; absent where `root` is all of it. */
  rest?: (element: Expr) => Expr;
}

function extended(inner: RankedPart, step: (base: Expr) => Expr): RankedPart {
  return { root: inner.root, rest: (element) => step(inner.rest ? inner.rest(element) : element) };
}

export function rankedPartOf(expr: Expr): RankedPart {
  if (expr.kind === "component" && expr.base.rank !== 0) {
    return extended(rankedPartOf(expr.base), (base) => ({ ...expr, base, rank: expr.component.rank }));
  }
  const isElement = expr.kind === "subscripted" && expr.subscripts.every((s) => s.kind !== "triplet" && s.rank === 0);
  if (isElement || expr.kind === "substring" || expr.kind === "complex-part") {
    return extended(rankedPartOf(expr.base), (base) => ({ ...expr, base, rank: 0 }));
  }
  return { root: expr };
}

/** The descriptor of a whole array, with its own bounds. With `mayDangle`, a pointer's target need not exist. */
export function wholeArray(ctx: Context, written: Expr, mayDangle = false): Expression {
  const expr = resolved(ctx, written);
  if (!wholeOf(expr) && !deferredEntityOf(ctx, expr)) return arrayValue(ctx, expr);
  const code = slotOf(ctx, expr).value();
  return !mayDangle && deferredEntityOf(ctx, expr)?.pointer
    ? livePointer(ctx, code, displayName(expr), expr.rank)
    : code;
}

function selectorText(ctx: Context, subscript: Subscript): Expression {
  if (subscript.kind !== "triplet") return countOf(ctx, subscript);
  const parts = [subscript.lower, subscript.upper, subscript.stride].map((part) =>
    part ? countOf(ctx, part) : UNDEFINED,
  );
  const given = parts.slice(0, parts.findLastIndex((part) => part !== UNDEFINED) + 1);
  return given.length === 0 ? quote(":") : list(given);
}

function rootView(ctx: Context, root: Expr): Expression {
  if (root.kind !== "subscripted") return wholeArray(ctx, root);
  return method(
    wholeArray(ctx, root.base),
    "section",
    ...root.subscripts.map((subscript) => selectorText(ctx, subscript)),
  );
}

/** A designator that has no vector subscript. */
export function viewOf(ctx: Context, expr: Expr): Expression {
  const { root, rest } = rankedPartOf(expr);
  const whole = rootView(ctx, root);
  if (!rest) return whole;
  if (expr.kind === "complex-part" && expr.base === root)
    return ctx.call("complexParts", whole, moldOf(ctx, expr.type), quote(expr.part));
  if (expr.kind === "component" && expr.component.isParent && expr.base === root && expr.type.category === "derived") {
    return ctx.call("parentParts", method(whole, "rebased"), classOf(ctx, expr.type.symbol));
  }
  const name = ctx.fresh("each");
  const item = isObject(root.type)
    ? standIn(member(name, "value"), root.type)
    : standIn(name, root.type, 0, { isRef: true });
  const part = ctx.expression(() => placeOf(ctx, rest(item)).ref());
  const length = expr.type.category === "character" ? stringLengthOf(ctx, expr) : undefined;
  return ctx.call("partsOf", whole, moldOf(ctx, expr.type, length), arrow([name], part));
}

/** Whether a section of a contiguous array is contiguous too.  */
export function isDenseSection({ subscripts }: Subscripted): boolean {
  const isFull = (s: Subscript): boolean => s.kind === "triplet" && !s.lower && !s.upper && !s.stride;
  const first = subscripts.findIndex((s) => !isFull(s));
  if (first < 0) return true;
  const partial = subscripts[first];
  const isUnit = partial.kind !== "triplet" || !partial.stride || integerOf(partial.stride) === 1;
  return isUnit && subscripts.slice(first + 1).every((s) => s.kind !== "triplet");
}

/** "no" is a section that is written with gaps; "maybe" depends on what a caller or a pointer supplies. */
export function contiguityOf(ctx: Context, written: Expr): "yes" | "no" | "maybe" {
  const expr = resolved(ctx, written);
  if (!isDesignator(expr)) return expr.kind === "call" && expr.procedure.result?.pointer ? "maybe" : "yes";
  const { root, rest } = rankedPartOf(expr);
  if (rest || (root.kind === "subscripted" && !isDenseSection(root))) return "no";
  const entity = wholeOf(resolved(ctx, root.kind === "subscripted" ? root.base : root));
  if (!entity || isStandIn(entity) || entity.role === "associate") return "maybe";
  const isOpen = entity.pointer || entity.array?.form === "assumed-shape" || entity.array?.form === "assumed-rank";
  return isOpen && !entity.contiguous ? "maybe" : "yes";
}
