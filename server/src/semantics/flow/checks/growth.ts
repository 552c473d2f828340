// The elements that a resize adds, until something sets them.
import { wholeEntityOf } from "../../designators.js";
import type { Expr } from "../../model/index.js";
import { growsPastZero, type Linear, minus, sameNumber, shifted } from "../domain/linear.js";
import { write } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import { Cell, type Unset } from "../domain/values.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";
import { boundsOf, hasStatus, placeOf } from "../transfer/designators.js";
import { numberOf } from "../transfer/numbers.js";
import { stretchOf } from "../transfer/shapes.js";
import { extremeOf, isReachedOn } from "./bounds.js";

const atMost = (a: Linear, b: Linear): boolean => growsPastZero(minus(b, a));
const below = (a: Linear, b: Linear): boolean => atMost(shifted(a, 1), b);

export function setUnset(run: Run, array: Place, unset: Unset | undefined): void {
  if (!unset) {
    const note = array.existingNote("unset");
    if (note) run.state.put(note, undefined);
    return;
  }
  const dropped = watch(run.unsetArrays, array);
  if (dropped) setUnset(run, dropped, undefined);
  write(run.state, array.note("unset"), Cell.of(unset));
}

export function unsetOf(run: Run, array: Place | undefined): Unset | undefined {
  const value = array && run.unsetArrays.has(array) ? run.state.noted(array, "unset") : undefined;
  return value?.kind === "unset" ? value : undefined;
}

/** Something that is not followed may have set the elements of these arrays. */
export function forgetUnset(run: Run, test: (array: Place) => boolean): void {
  for (const array of run.unsetArrays) if (test(array)) setUnset(run, array, undefined);
}

/** The array that a designator names all or some of. */
export function arrayOf(expr: Expr): Expr {
  return expr.kind === "subscripted" || expr.kind === "substring" || expr.kind === "complex-part"
    ? arrayOf(expr.base)
    : expr;
}

/** The first and last subscript that a designator has in one dimension, on one pass of the enclosing loops. */
function subscriptRange(run: Run, expr: Expr, dimension: number): [Linear, Linear] | undefined {
  const bound = boundsOf(run, arrayOf(expr))?.[dimension];
  if (wholeEntityOf(expr)) return bound?.upper && [bound.lower, bound.upper];
  const subscript = expr.kind === "subscripted" ? expr.subscripts[dimension] : undefined;
  if (subscript?.kind !== "triplet") {
    const value = subscript?.rank === 0 ? numberOf(run, subscript) : undefined;
    return value && [value, value];
  }
  const { first, last, step } = stretchOf(run, subscript, bound);
  if (!first || !last || Math.abs(step ?? 0) !== 1) return undefined;
  return step === 1 ? [first, last] : [last, first];
}

/** Takes in all that the statement may write on any pass, so that what is left is surely not written. */
function writtenRange(run: Run, target: Expr, dimension: number): [Linear, Linear] | undefined {
  const range = subscriptRange(run, target, dimension);
  const [low, high] = [range && extremeOf(range[0], -1, false), range && extremeOf(range[1], 1, false)];
  const [outermost] = run.summarisedLoops;
  const varies = ({ terms }: Linear): boolean =>
    terms.some(({ unknown }) => unknown.age > (outermost?.time ?? Infinity));
  return low && high && !varies(low.value) && !varies(high.value) ? [low.value, high.value] : undefined;
}

function gapAfterCopy(run: Run, target: Expr): Unset["gap"] {
  for (const [dimension, { lower, upper }] of (boundsOf(run, arrayOf(target)) ?? []).entries()) {
    const range = writtenRange(run, target, dimension);
    if (!range || !upper) continue;
    if (!atMost(upper, range[1])) return { dimension, from: shifted(range[1], 1), to: upper };
    if (below(lower, range[0])) return { dimension, from: lower, to: shifted(range[0], -1) };
  }
  return undefined;
}

function afterWrite(run: Run, unset: Unset, target: Expr, value: Expr | undefined): Unset | undefined {
  const { gap } = unset;
  if (!gap) {
    const source = value && arrayOf(value);
    const left = source && source.rank > 0 && hasStatus(source) ? gapAfterCopy(run, target) : undefined;
    return left && { ...unset, gap: left };
  }
  const range = writtenRange(run, target, gap.dimension);
  if (!range) return undefined;
  const [low, high] = range;
  if (below(high, gap.from) || below(gap.to, low)) return unset;
  const rest = atMost(gap.to, high) ? { ...gap, to: shifted(low, -1) } : { ...gap, from: shifted(high, 1) };
  const shrinks = atMost(gap.from, rest.from) && atMost(rest.to, gap.to);
  return shrinks && atMost(rest.from, rest.to) ? { ...unset, gap: rest, replaced: false } : undefined;
}

/** A statement sets some elements, to `value` where it is an assignment. */
export function noteWrite(run: Run, target: Expr, value?: Expr): void {
  if (run.unsetArrays.size === 0) return;
  const whole = arrayOf(target);
  const array = placeOf(run, whole);
  const unset = unsetOf(run, array);
  if (!unset) return;
  const left = whole === target ? undefined : afterWrite(run, unset, target, value);
  if (left !== unset) setUnset(run, array!, left);
}

/** An earlier pass of an enclosing loop may have set what this one reads. */
function mayFollowWrite(run: Run, read: Expr): boolean {
  const entity = wholeEntityOf(arrayOf(read))!;
  const loop = run.summarisedLoops.find(({ changes }) => changes.arrays.has(entity));
  if (!loop) return false;
  const { statement } = run.site;
  const isUpdate = statement?.kind === "assignment" && run.textOf(statement.target) === run.textOf(read);
  return !isUpdate || loop.changes.arrays.get(entity)! > 1 || (run.state.path.lastTest?.time ?? 0) > loop.time;
}

export function checkRead(run: Run, read: Expr): void {
  if (run.unsetArrays.size === 0 || run.masked) return;
  const array = arrayOf(read);
  const unset = unsetOf(run, placeOf(run, array));
  const range = unset?.gap && subscriptRange(run, read, unset.gap.dimension);
  if (!unset?.gap || !range || mayFollowWrite(run, read)) return;
  const { from, to } = unset.gap;
  const [low, high] = [extremeOf(range[0], -1, true), extremeOf(range[1], 1, true)];
  if (!low || !high || !isReachedOn(run, high.passes) || !isReachedOn(run, low.passes)) return;
  const overlaps = atMost(from, to)
    ? atMost(from, high.value) && atMost(low.value, to) && atMost(low.value, high.value)
    : unset.replaced && !below(to, from) && sameNumber(high.value, to) && atMost(low.value, from);
  if (overlaps) run.report({ kind: "uninitialised-growth", site: run.site, array, unset }, [], unset.site);
}
