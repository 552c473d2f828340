// The extents of array expressions.
import { constantShapeOf } from "../../../semantics/constants/shapes.js";
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Expr, IntrinsicCall, ListItem, Subscripted, Triplet } from "../../../semantics/model/index.js";
import { operandsOf } from "../../../semantics/walk.js";
import { isElemental } from "../../kinds.js";
import { Linear } from "../../linear.js";
import { resultBounds } from "./translation.js";
import { constant, type Quantity, ONE, plus, ZERO } from "../domain/quantities.js";
import { type Bound, extentOf } from "../domain/values.js";
import type { Run } from "../run.js";
import { boundsFrom, boundsOf } from "./designators.js";
import { numberOf } from "./numbers.js";

export type Shape = (Quantity | undefined)[];

/** The subscripts that a triplet or a loop runs over. */
export interface Stretch {
  first?: Quantity;
  last?: Quantity;
  step?: number;
}

export function stretchOf(run: Run, { lower, upper, stride }: Triplet, bound: Bound | undefined): Stretch {
  return {
    first: lower ? numberOf(run, lower) : bound?.lower,
    last: upper ? numberOf(run, upper) : bound?.upper,
    step: stride ? numberOf(run, stride).known : 1,
  };
}

export function countOf({ first, last, step }: Stretch): Quantity | undefined {
  if (!first || !last || !step) return undefined;
  const length = extentOf(step > 0 ? { lower: first, upper: last } : { lower: last, upper: first })!;
  const size = Math.abs(step);
  if (length.terms.some(({ factor }) => factor % size !== 0)) return undefined;
  const terms = length.terms.map(({ unknown, factor }) => ({ unknown, factor: factor / size }));
  return new Linear(Math.ceil(length.constant / size) + 0, terms);
}

function sectionShape(run: Run, { base, subscripts }: Subscripted): Shape | undefined {
  if (subscripts.every((subscript) => subscript.kind !== "triplet" && subscript.rank === 0)) {
    return base.kind === "component" ? shapeOf(run, base.base) : undefined;
  }
  const bounds = boundsOf(run, base);
  return subscripts.flatMap((subscript, dimension) => {
    if (subscript.kind === "triplet") return [countOf(stretchOf(run, subscript, bounds?.[dimension]))];
    return subscript.rank === 0 ? [] : [shapeOf(run, subscript)?.[0]];
  });
}

function sizeOf(run: Run, expr: Expr): Quantity | undefined {
  if (expr.rank === 0) return expr.type.category === "unknown" ? undefined : ONE;
  return shapeOf(run, expr)?.reduce((size, extent) => size && extent && run.derivations.of("*", [size, extent]), ONE);
}

function lengthOf(run: Run, items: ListItem[]): Quantity | undefined {
  let length = ZERO;
  for (const item of items) {
    let own: Quantity | undefined;
    if (item.kind === "implied-do") {
      const step = item.step ? numberOf(run, item.step).known : 1;
      const passes = countOf({ first: numberOf(run, item.first), last: numberOf(run, item.last), step });
      const each = lengthOf(run, item.items);
      own = passes && each?.terms.length === 0 ? run.derivations.of("*", [passes, each]) : undefined;
    } else own = sizeOf(run, item);
    if (!own) return undefined;
    length = plus(length, own);
  }
  return length;
}

/** The values of a list of extents, such as `[n, 3]` or `shape(a)`. */
export function extentsIn(run: Run, list: Expr): Shape | undefined {
  if (list.rank === 0) return [numberOf(run, list)];
  if (list.kind === "intrinsic" && list.name === "shape") return shapeOf(run, list.args.get("source")!);
  if (list.kind !== "array" || list.items.some((item) => item.kind === "implied-do" || item.rank !== 0))
    return undefined;
  return list.items.map((item) => numberOf(run, item as Expr));
}

const REDUCTIONS = new Set(["sum", "product", "maxval", "minval", "count", "any", "all", "norm2", "maxloc", "minloc"]);

function transformedShape(run: Run, call: IntrinsicCall): Shape | undefined {
  const { name, args } = call;
  const of = (keyword: string): Shape | undefined => (args.has(keyword) ? shapeOf(run, args.get(keyword)!) : undefined);
  const dimension = args.has("dim") ? (numberOf(run, args.get("dim")!).known ?? 0) - 1 : -1;
  if (name === "reshape") return extentsIn(run, args.get("shape")!);
  if (name === "transpose") return of("matrix")?.toReversed();
  if (name === "cshift" || name === "eoshift") return of("array");
  if (name === "unpack") return of("mask");
  if (name === "matmul") {
    const [left, right] = [of("matrix_a"), of("matrix_b")];
    return left && right && [...left.slice(0, -1), ...right.slice(1)];
  }
  if (dimension >= 0 && name === "spread") {
    return (of("source") ?? []).toSpliced(dimension, 0, numberOf(run, args.get("ncopies")!));
  }
  if (dimension >= 0 && REDUCTIONS.has(name)) return (of("array") ?? of("mask") ?? of("x"))?.toSpliced(dimension, 1);
  return constantShapeOf(call)?.map(constant);
}

function anyShape(run: Run, expr: Expr): Shape | undefined {
  if (isElemental(expr)) {
    const array = operandsOf(expr).find(({ rank }) => rank > 0);
    return array && shapeOf(run, array);
  }
  switch (expr.kind) {
    case "variable":
    case "component":
      if (wholeEntityOf(expr)!.rank > 0) return boundsOf(run, expr)?.map(extentOf);
      return expr.kind === "component" ? shapeOf(run, expr.base) : undefined;
    case "subscripted":
      return sectionShape(run, expr);
    case "substring":
    case "complex-part":
      return shapeOf(run, expr.base);
    case "array":
      return [lengthOf(run, expr.items)];
    case "intrinsic":
      return transformedShape(run, expr);
    case "call":
      return resultBounds(run, expr)?.map(extentOf);
    default:
      return constantShapeOf(expr)?.map(constant);
  }
}

export function shapeOf(run: Run, expr: Expr): Shape | undefined {
  const shape = expr.rank > 0 ? anyShape(run, expr) : undefined;
  return shape?.length === expr.rank ? shape : undefined;
}

/** The bounds that an array takes from an expression: those of a whole array, and otherwise from 1. */
export function inheritedBounds(run: Run, expr: Expr, unknownExtent: () => Quantity): Bound[] | undefined {
  if (expr.rank <= 0) return undefined;
  if (wholeEntityOf(expr)?.rank === expr.rank) return boundsOf(run, expr);
  // Compilers disagree on whether a conversion keeps the lower bounds.
  if (expr.kind === "conversion" && wholeEntityOf(expr.operand)) return undefined;
  const shape = shapeOf(run, expr);
  return Array.from({ length: expr.rank }, (_, dimension) => boundsFrom(ONE, shape?.[dimension] ?? unknownExtent()));
}
