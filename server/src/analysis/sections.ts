import { integerOf, wholeEntityOf } from "../semantics/index.js";
import type { Expr, Subscript, Subscripted } from "../semantics/model/index.js";
import { isSame, partsOf, pathOf } from "./designators.js";
import { isPure } from "./effects.js";
import { linearOf } from "./linear-values.js";
import { Linear } from "./linear.js";

/** The subscripts that one dimension of an element or a section selects. An end that is absent is the array's own. */
export interface Range {
  first?: Linear;
  last?: Linear;
  /** Undefined where it is not constant, and for a vector subscript. */
  stride?: number;
}

export function rangeOf(subscript: Subscript): Range {
  if (subscript.kind !== "triplet") {
    return subscript.rank === 0 && isPure(subscript)
      ? { first: linearOf(subscript), last: linearOf(subscript), stride: 1 }
      : {};
  }
  const { lower, upper, stride } = subscript;
  return { first: lower && linearOf(lower), last: upper && linearOf(upper), stride: stride ? integerOf(stride) : 1 };
}

/** The declared bounds of one dimension of the array that is subscripted, as far as they are known. */
export function declaredRange({ base }: Subscripted, dimension: number): Range {
  const array = wholeEntityOf(base)?.array;
  const { lower, upper } = array?.dimensions[dimension] ?? {};
  if (!array || array.form === "deferred") return {};
  return { first: lower ? linearOf(lower) : Linear.of(1), last: upper && linearOf(upper), stride: 1 };
}

const atMost = (a: Linear | undefined, b: Linear | undefined): boolean => !a || !b || (b.minus(a).known ?? -1) >= 0;

/** Two ranges that are not empty are sure to share a subscript. */
function rangesMeet(a: Range, b: Range): boolean {
  if (a.stride === undefined || b.stride === undefined)
    return [a, b].some(({ first, last, stride }) => stride === 1 && !first && !last);
  const [x, y] = [a, b].map((range) =>
    range.stride! < 0 ? { ...range, first: range.last, last: range.first } : range,
  );
  if (a.first && b.first?.equals(a.first)) return true;
  const touches = (one: Range, next: Range): boolean =>
    Math.abs(one.stride!) === 1 && one.last !== undefined && next.first?.equals(one.last) === true;
  if (touches(a, b) || touches(b, a)) return true;
  if (Math.abs(a.stride) !== 1 && Math.abs(b.stride) !== 1) return !a.first && !b.first && a.stride * b.stride > 0;
  const holds = (outer: Range, at: Linear | undefined): boolean =>
    Math.abs(outer.stride!) === 1 && (at ? atMost(outer.first, at) && atMost(at, outer.last) : false);
  if ((!x.first && !y.first) || (!x.last && !y.last)) return true;
  if ([x, y].some(({ first, last, stride }) => Math.abs(stride!) === 1 && !first && !last)) return true;
  if (
    holds(x, b.first) ||
    holds(y, a.first) ||
    (Math.abs(b.stride) === 1 && holds(x, b.last)) ||
    (Math.abs(a.stride) === 1 && holds(y, a.last))
  )
    return true;
  // Sections such as `1:n-1` and `2:n`, which are the same but for a small shift.
  const shift = x.first && y.first?.minus(x.first).known;
  const isLong =
    x.first !== undefined && x.last?.minus(x.first).known === undefined && y.last?.minus(y.first!).known === undefined;
  return (
    isLong && typeof shift === "number" && Math.abs(shift) <= 2 && Math.abs(a.stride) === 1 && Math.abs(b.stride) === 1
  );
}

/** The selections of a designator, outermost first: a component, or the subscripts of the part before. */
function selections(expr: Expr): Expr[] {
  const [root, ...rest] = partsOf(expr).reverse();
  const selector = root.kind === "variable" ? root.symbol.selector : undefined;
  // The subscripts of a name for a section are not those of the array.
  const isPlainAlias =
    selector && pathOf(selector) && (rest[0]?.kind !== "subscripted" || selector.kind !== "subscripted");
  return isPlainAlias ? [...selections(selector), ...rest] : [root, ...rest];
}

/** By how many elements the sequence that starts at `b` lies after the one at `a`, where that is constant. */
export function sequenceOffset(a: Expr, b: Expr): number | undefined {
  if (b.kind !== "subscripted" || b.rank > 0 || (a.kind === "subscripted" && a.rank > 0)) return undefined;
  if (!isSame(a.kind === "subscripted" ? a.base : a, b.base)) return undefined;
  const [first, ...others] = b.subscripts.map((subscript, d) => {
    const start =
      a.kind === "subscripted" ? a.subscripts[d] && rangeOf(a.subscripts[d]).first : declaredRange(b, d).first;
    return start && rangeOf(subscript).first?.minus(start).known;
  });
  return others.every((offset) => offset === 0) ? first : undefined;
}

/** Two designators are sure to share some storage, unless one of them is empty. */
export function surelyOverlap(a: Expr, b: Expr): boolean {
  const [left, right] = [selections(a), selections(b)];
  if (left[0].kind !== "variable" || !isSame(left[0], right[0])) return false;
  let [i, j] = [1, 1];
  while (i < left.length && j < right.length) {
    const [x, y] = [left[i], right[j]];
    if (x.kind === "subscripted" && y.kind === "subscripted") {
      const meets = (subscript: Subscript, d: number): boolean =>
        y.subscripts[d] !== undefined && rangesMeet(rangeOf(subscript), rangeOf(y.subscripts[d]));
      if (!x.subscripts.every(meets)) return false;
    } else if (x.kind === "subscripted") j--;
    else if (y.kind === "subscripted") i--;
    else if (x.kind === "component" && y.kind === "component" ? x.component !== y.component : !isSame(x, y))
      return false;
    [i, j] = [i + 1, j + 1];
  }
  // What a pointer component points at is no part of its parent.
  return ![...left.slice(i), ...right.slice(j)].some((part) => part.kind === "component" && part.component.pointer);
}
