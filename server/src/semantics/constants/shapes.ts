// What is known of an expression's bounds and length before the program runs.
import { wholeEntityOf } from "../designators.js";
import type { Expr, IntrinsicCall, ListItem, Subscripted, Type } from "../model/index.js";
import { operandsOf } from "../walk.js";
import { constantOf, integerOf } from "./evaluate.js";
import { allKnown, elementsOf, isArray, sizeOf } from "./values.js";

type Extents = (number | undefined)[];

export interface Bounds {
  lower: number | undefined;
  upper: number | undefined;
}

export function tripCount(first?: number, last?: number, step?: number): number | undefined {
  if (first === undefined || last === undefined || !step) return undefined;
  return Math.max(0, Math.floor((last - first) / step) + 1);
}

export function constantLengthOf(type: Type): number | undefined {
  const length = type.category === "character" && typeof type.length === "object" ? integerOf(type.length) : undefined;
  return length === undefined ? undefined : Math.max(0, length);
}

/** The declared bounds of the variable or component that a designator ends in. */
export function declaredBounds(expr: Expr): Bounds[] {
  const array = wholeEntityOf(expr)?.array;
  return (array?.dimensions ?? []).map(({ lower, upper }) => ({
    lower: lower ? integerOf(lower) : array?.form === "deferred" ? undefined : 1,
    upper: upper && integerOf(upper),
  }));
}

function sectionExtents({ base, subscripts }: Subscripted): Extents {
  const bounds = declaredBounds(base);
  const extents = subscripts.flatMap((subscript, index) => {
    if (subscript.kind !== "triplet") return extentsOf(subscript);
    const { lower, upper, stride } = subscript;
    const [first, last] = [
      lower ? integerOf(lower) : bounds[index]?.lower,
      upper ? integerOf(upper) : bounds[index]?.upper,
    ];
    return [tripCount(first, last, stride ? integerOf(stride) : 1)];
  });
  return extents.length === 0 && base.kind === "component" ? extentsOf(base.base) : extents;
}

function countItems(items: ListItem[]): number | undefined {
  let total = 0;
  for (const item of items) {
    const factors =
      item.kind === "implied-do"
        ? [
            tripCount(integerOf(item.first), integerOf(item.last), item.step ? integerOf(item.step) : 1),
            countItems(item.items),
          ]
        : extentsOf(item);
    const known = allKnown(factors);
    if (!known) return undefined;
    total += sizeOf(known);
  }
  return total;
}

function conformingExtents(operands: Expr[]): Extents {
  const shapes = operands.filter(({ rank }) => rank > 0).map(extentsOf);
  return (shapes[0] ?? []).map((_, index) => shapes.find((shape) => shape[index] !== undefined)?.[index]);
}

function intrinsicExtents(call: IntrinsicCall): Extents {
  const [first] = call.args.values();
  switch (call.name) {
    case "transpose":
      return extentsOf(first).toReversed();
    case "cshift":
    case "eoshift":
      return extentsOf(first);
    case "shape":
    case "lbound":
    case "ubound":
      return first.rank < 0 ? [] : [first.rank];
    case "reshape": {
      const shape = constantOf(call.args.get("shape") ?? first);
      return shape === undefined ? [] : elementsOf(shape).map(Number);
    }
    default: {
      if (call.elemental) return conformingExtents([...call.args.values()]);
      const dim = call.args.get("dim");
      if (!dim && /^(max|min|find)loc$/.test(call.name)) return [first.rank];
      const along = dim && call.rank === first.rank - 1 ? integerOf(dim) : undefined;
      if (along !== undefined) return extentsOf(first).toSpliced(along - 1, 1);
      const value = constantOf(call);
      return isArray(value) ? value.shape : [];
    }
  }
}

function knownExtents(expr: Expr): Extents {
  switch (expr.kind) {
    case "literal":
      return isArray(expr.value) ? expr.value.shape : [];
    case "variable":
    case "component":
      if (expr.kind === "component" && expr.component.rank === 0) return extentsOf(expr.base);
      if (expr.kind === "variable" && expr.symbol.selector?.rank === expr.rank) return extentsOf(expr.symbol.selector);
      return declaredBounds(expr).map(({ lower, upper }) => tripCount(lower, upper, 1));
    case "subscripted":
      return sectionExtents(expr);
    case "array":
      return [countItems(expr.items)];
    case "intrinsic":
      return intrinsicExtents(expr);
    case "call": {
      const { result, elemental } = expr.procedure;
      if (elemental) return conformingExtents(operandsOf(expr));
      return result ? extentsOf({ ...expr, kind: "variable", symbol: result }) : [];
    }
    case "unknown":
      return [];
    default:
      return conformingExtents(operandsOf(expr));
  }
}

/** One for each dimension; undefined where it is no constant. */
export function extentsOf(expr: Expr): Extents {
  if (expr.rank <= 0) return [];
  const known = knownExtents(expr);
  return Array.from({ length: expr.rank }, (_, index) => known[index]);
}

/** The extents of an expression, where all are constants. Empty for a scalar. */
export function constantShapeOf(expr: Expr): number[] | undefined {
  return expr.rank < 0 || expr.type.category === "unknown" ? undefined : allKnown(extentsOf(expr));
}
