// The elements that a resize adds, until something sets them.
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Expr } from "../../../semantics/model/index.js";
import { growsPastZero, type Quantity, minus, sameNumber } from "../domain/quantities.js";
import { write } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import { Cell, type Unset, type Value } from "../domain/values.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";
import { boundsOf, hasStatus, storageOf } from "../queries/designators.js";
import { numberOf } from "../queries/numbers.js";
import { stretchOf } from "../queries/shapes.js";
import { extremeOf, isReachedOn } from "./bounds.js";

const atMost = (a: Quantity, b: Quantity): boolean => growsPastZero(minus(b, a));
const below = (a: Quantity, b: Quantity): boolean => atMost(a.plus(1), b);

/** Nothing can be said of how a gap lies to a subscript that depends on something else. */
const isInTermsOf = ({ from, to }: NonNullable<Unset["gap"]>, { terms }: Quantity): boolean =>
  terms.every(({ unknown }) => [...from.terms, ...to.terms].some((term) => term.unknown === unknown));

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

const isUnset = (value: Value): boolean => value.kind === "unset";

/** With `maybe`, also what only some paths leave unset. */
export function unsetOf(run: Run, array: Place | undefined, maybe = false): Unset | undefined {
  const cases = array && run.unsetArrays.has(array) ? run.state.casesOf(array.note("unset")) : [];
  const found = maybe ? cases.find(({ value }) => isUnset(value)) : run.state.witness(cases, isUnset);
  return found?.value as Unset | undefined;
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
function subscriptRange(run: Run, expr: Expr, dimension: number): [Quantity, Quantity] | undefined {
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
function writtenRange(run: Run, target: Expr, dimension: number): [Quantity, Quantity] | undefined {
  const range = subscriptRange(run, target, dimension);
  const [low, high] = [range && extremeOf(range[0], -1, false), range && extremeOf(range[1], 1, false)];
  const [outermost] = run.summarisedLoops;
  const varies = ({ terms }: Quantity): boolean =>
    terms.some(({ unknown }) => unknown.age > (outermost?.time ?? Infinity));
  return low && high && !varies(low.value) && !varies(high.value) ? [low.value, high.value] : undefined;
}

function gapAfterCopy(run: Run, target: Expr): Unset["gap"] {
  for (const [dimension, { lower, upper }] of (boundsOf(run, arrayOf(target)) ?? []).entries()) {
    const range = writtenRange(run, target, dimension);
    if (!range || !upper) continue;
    if (!atMost(upper, range[1])) return { dimension, from: range[1].plus(1), to: upper };
    if (below(lower, range[0])) return { dimension, from: lower, to: range[0].minus(1) };
  }
  return undefined;
}

function afterWrite(run: Run, unset: Unset, target: Expr, value: Expr | undefined): Unset | undefined {
  const { gap } = unset;
  if (!gap) {
    const source = value && arrayOf(value);
    const left =
      source && source.rank > 0 && (hasStatus(source) || (unset.replaced && wholeEntityOf(source)))
        ? gapAfterCopy(run, target)
        : undefined;
    return left && { ...unset, gap: left };
  }
  const range = writtenRange(run, target, gap.dimension);
  if (!range?.every((end) => isInTermsOf(gap, end))) return undefined;
  const [low, high] = range;
  if (below(high, gap.from) || below(gap.to, low)) return unset;
  const rest = atMost(gap.to, high) ? { ...gap, to: low.minus(1) } : { ...gap, from: high.plus(1) };
  const shrinks = atMost(gap.from, rest.from) && atMost(rest.to, gap.to);
  return shrinks && atMost(rest.from, rest.to)
    ? { ...unset, gap: rest, replaced: unset.replaced === undefined ? undefined : false }
    : undefined;
}

/** A statement sets some elements, to `value` where it is an assignment. */
export function noteWrite(run: Run, target: Expr, value?: Expr): void {
  if (run.unsetArrays.size === 0) return;
  const whole = arrayOf(target);
  const array = storageOf(run, whole);
  const unset = unsetOf(run, array, true);
  if (!unset) return;
  const left = whole === target ? undefined : afterWrite(run, unset, target, value);
  if (!left) return setUnset(run, array!, undefined);
  const note = array!.note("unset");
  const cases = run.state.casesOf(note).map((own) => (own.value === unset ? { ...own, value: left } : own));
  if (left !== unset) write(run.state, note, new Cell(cases));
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

function readsGap(run: Run, read: Expr, { gap, replaced }: Unset): boolean {
  const { dimension, from, to } = gap!;
  const hasElements = atMost(from, to) || (replaced === true && !below(to, from));
  const subscript = read.kind === "subscripted" ? read.subscripts[dimension] : undefined;
  const isWhole =
    !subscript || (subscript.kind === "triplet" && !subscript.lower && !subscript.upper && !subscript.stride);
  if (!hasElements || isWhole) return hasElements;
  const range = subscriptRange(run, read, dimension);
  const [low, high] = [range && extremeOf(range[0], -1, true), range && extremeOf(range[1], 1, true)];
  if (!low || !high || !isReachedOn(run, high.passes) || !isReachedOn(run, low.passes)) return false;
  if (!isInTermsOf(gap!, low.value) || !isInTermsOf(gap!, high.value)) return false;
  if (!atMost(from, to))
    return sameNumber(high.value, to) ? atMost(low.value, from) || sameNumber(low.value, to) : false;
  return atMost(from, high.value) && atMost(low.value, to) && atMost(low.value, high.value);
}

export function checkRead(run: Run, read: Expr): void {
  const dummy = read.kind === "variable" && read.symbol.array?.form === "assumed-shape" ? read.symbol : undefined;
  if (dummy?.intent === "in" && !run.masked && !run.state.path.lastTest) run.readInFull.add(dummy);
  const array = arrayOf(read);
  if (run.unsetArrays.size === 0 || run.masked || !hasStatus(array)) return;
  const unset = unsetOf(run, storageOf(run, array));
  if (!unset?.gap || mayFollowWrite(run, read) || !readsGap(run, read, unset)) return;
  run.report({ kind: "uninitialised-growth", site: run.site, array, unset }, [], unset.site);
}
