// Subscripts against bounds, and shapes against each other.
import type { Assignment, Expr, Subscripted } from "../../../semantics/model/index.js";
import { everyUnknown, isZero, mapFact, sameFact, within } from "../domain/facts.js";
import {
  growsPastZero,
  type Quantity,
  type LoopRange,
  minus,
  ONE,
  plus,
  sameNumber,
  substituted,
  times,
  type Unknown,
} from "../domain/quantities.js";
import { type Bound, extentOf, sameBound } from "../domain/values.js";
import type { Run } from "../run.js";
import { boundsOf, originOf } from "../queries/designators.js";
import { numberOf } from "../queries/numbers.js";
import { countOf, shapeOf, stretchOf } from "../queries/shapes.js";

export interface Extreme {
  value: Quantity;
  /** The loop variables that it depends on, innermost first, with the values that they then have. */
  passes: Map<Unknown, Quantity>;
}

/** The largest (`direction` 1) or smallest (-1) value over the passes of the enclosing loops. */
export function extremeOf(value: Quantity, direction: 1 | -1, mustBeReached: boolean): Extreme | undefined {
  const passes = new Map<Unknown, Quantity>();
  for (;;) {
    const term = value.terms.findLast(({ unknown }) => unknown.range);
    if (!term) return { value, passes };
    const { first, last, rising, mayLeave } = term.unknown.range!;
    const atEnd = term.factor * direction > 0 === rising;
    const end = atEnd ? last : first;
    if (!end || (atEnd && mayLeave && mustBeReached)) return undefined;
    passes.set(term.unknown, end);
    value = substituted(value, (unknown) => (unknown === term.unknown ? end : undefined));
  }
}

function inPasses(value: Quantity, passes: Extreme["passes"]): Quantity {
  for (const [variable, end] of passes)
    value = substituted(value, (unknown) => (unknown === variable ? end : undefined));
  return value;
}

/** No branch or inner loop may skip the current statement on just those passes. */
export function isReachedOn(run: Run, passes: Extreme["passes"]): boolean {
  if (passes.size === 0) return true;
  const start = Math.min(...[...passes.keys()].map(({ id }) => id));
  const { path } = run.state;
  const steps = path.since(start);
  if (steps.at(-1) && steps.at(-1)!.parent!.time > start) return false;
  return steps.every(({ kind, fact }) => {
    if (kind !== "test" && kind !== "loop") return true;
    const then = mapFact(fact, (value) => inPasses(value, passes));
    if (then.kind !== "comparison" && then.parts.length === 0) return then.kind === "all";
    if (!everyUnknown(then, ({ age }) => age < start) || run.state.decide(then) === false) return false;
    const isRoomy =
      then.kind === "comparison" && then.high === Infinity && then.terms.every(({ factor }) => factor > 0);
    return sameFact(then, fact) || isRoomy;
  });
}

function isPositive(run: Run, excess: Quantity, extent: Quantity | undefined): boolean {
  if (excess.terms.length === 0) return excess.constant > 0;
  if (run.state.decide(within(excess, 1, Infinity))) return true;
  // A multiple of the extent is positive unless the array is empty, and then no subscript is right.
  if (!extent || extent.terms.length !== excess.terms.length) return false;
  const [over, under] = [excess.terms[0].factor, extent.terms[0].factor].map(Math.abs);
  const rest = plus(times(excess, under), extent, -over).known;
  return rest !== undefined && over + rest >= 0;
}

/** Libraries take a negative size of a work array as a request to put the size that they need in its first elements. */
function isSizeQuery(run: Run, array: Expr, bound: Bound): boolean {
  const extent = array.kind === "variable" && array.symbol.role === "dummy" ? extentOf(bound) : undefined;
  return extent !== undefined && run.state.decide(within(extent, -Infinity, -1)) === true;
}

/** An array from the caller hardly ever starts above 1, and a lower start only takes a subscript further past its end. */
function withUsualLowerBounds(excess: Quantity): Quantity {
  const lower = excess.terms.find(({ unknown, factor }) => factor < 0 && unknown.origin?.aspect === "lower");
  return lower ? substituted(excess, (unknown) => (unknown === lower.unknown ? ONE : undefined)) : excess;
}

function checkSubscript(
  run: Run,
  array: Expr,
  subscript: Expr,
  value: Quantity,
  bound: Bound,
  dimension: number,
): void {
  if (value.terms.some(({ unknown }) => unknown.once)) return;
  // Numerical code has the same subscript on many arrays of one size.
  const last = run.rightSubscripts[dimension];
  if (last?.path === run.state.path && sameNumber(last.value, value) && sameBound(last.bound, bound)) return;
  for (const side of ["lower", "upper"] as const) {
    const limit = bound[side];
    const excess = limit && (side === "lower" ? minus(limit, value) : withUsualLowerBounds(minus(value, limit)));
    const extreme = excess && (excess.known ?? 1) > 0 ? extremeOf(excess, 1, true) : undefined;
    if (!extreme || !isPositive(run, extreme.value, side === "upper" ? extentOf(bound) : undefined)) continue;
    if (!isReachedOn(run, extreme.passes) || isSizeQuery(run, array, bound)) continue;
    const [variable] = extreme.passes.keys();
    const loop: LoopRange["loop"] = variable?.range!.loop;
    const reached = inPasses(value, extreme.passes);
    const origin = originOf(run, array);
    // A variable that the tests around it show to be out of range is one fault, however many arrays it indexes.
    const cause = !loop && extreme.value.terms.length > 0 ? value.terms[0]?.unknown : undefined;
    const fault = { site: run.site, array, subscript, dimension, side, value: reached, bound, loop, origin };
    return run.report({ kind: "out-of-bounds", ...fault }, [], cause);
  }
  run.rightSubscripts[dimension] = { path: run.state.path, value, bound };
}

export function checkSubscripts(run: Run, { base, subscripts }: Subscripted): void {
  const bounds = boundsOf(run, base);
  if (bounds?.length !== subscripts.length) return;
  subscripts.forEach((subscript, dimension) => {
    const check = (expr: Expr, value: Quantity): void =>
      checkSubscript(run, base, expr, value, bounds[dimension], dimension);
    if (subscript.kind === "array") {
      for (const item of subscript.items) if (item.kind !== "implied-do") check(item, numberOf(run, item));
    } else if (subscript.kind !== "triplet") {
      if (subscript.kind !== "subscripted") check(subscript, numberOf(run, subscript));
    } else if (subscript.lower || subscript.upper) {
      const stretch = stretchOf(run, subscript, bounds[dimension]);
      const count = countOf(stretch);
      const spare = count && count.minus(1);
      if (!spare || !growsPastZero(spare) || run.state.decide(within(spare, 0, Infinity)) === false) return;
      // A section that shrinks with a loop may be empty on the very pass that takes it outside.
      if (
        spare.terms.some(({ unknown }) => unknown.range) &&
        !growsPastZero(extremeOf(spare, -1, false)?.value ?? spare.plus(-Infinity))
      )
        return;
      if (subscript.lower) check(subscript.lower, stretch.first!);
      if (subscript.upper) check(subscript.upper, plus(stretch.first!, spare, stretch.step));
    }
  });
}

export function extentsDiffer(run: Run, a: Quantity, b: Quantity): boolean {
  const difference = minus(a, b);
  const equal = run.state.decide(isZero(difference));
  if (equal !== undefined) return !equal;
  // Such as n and 2 * n.
  const isOfOneSize = a.terms.length === 1 && b.terms.length === 1 && a.terms[0].unknown === b.terms[0].unknown;
  return (
    isOfOneSize && a.terms[0].factor * b.terms[0].factor > 0 && difference.constant * difference.terms[0].factor >= 0
  );
}

/** Arrays that must have one shape. */
export function checkConformance(run: Run, operands: Expr[], assignment?: Assignment): void {
  const [first, ...others] = operands.filter(({ rank }) => rank > 0);
  const expected = others.length > 0 ? shapeOf(run, first) : undefined;
  for (const other of expected ? others : []) {
    const shape = other.rank === first.rank ? shapeOf(run, other) : undefined;
    const dimension =
      shape?.findIndex((extent, i) => extent && expected![i] && extentsDiffer(run, expected![i], extent)) ?? -1;
    if (dimension < 0) continue;
    const origins = [first, other].flatMap((array) => {
      const site = originOf(run, array);
      return site ? { array, site } : [];
    });
    const extents: [Quantity, Quantity] = [expected![dimension]!, shape![dimension]!];
    return run.report({
      kind: "shape-mismatch",
      site: run.site,
      sides: [first, other],
      dimension,
      extents,
      origins,
      assignment,
    });
  }
}
