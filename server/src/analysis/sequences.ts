import { constantShapeOf, integerOf } from "../semantics/index.js";
import type { Expr, Invocation, ProcedureSymbol, Statement, Variable } from "../semantics/model/index.js";
import { blocksOf } from "../semantics/walk.js";
import { isSame, pathOf } from "./designators.js";
import { linearOf } from "./linear-values.js";
import { Linear } from "./linear.js";
import { sequenceOffset, surelyOverlap } from "./sections.js";

export interface Passed {
  actual: Expr;
  dummy: Variable;
}

/** Sequences that start further apart than this are taken to be separate parts of a work array. */
const NEAR = 64;

export const isElement = (expr: Expr): boolean => expr.kind === "subscripted" && expr.rank === 0;

const isSequence = ({ dummy }: Passed): boolean =>
  dummy.array?.form === "assumed-size" || dummy.array?.form === "explicit";

/** Whether they share storage depends at most on the dummies that they go to. */
export function mayMeet(a: Expr, b: Expr): boolean {
  return surelyOverlap(a, b) || Math.abs(sequenceOffset(a, b) ?? sequenceOffset(b, a) ?? Infinity) <= NEAR;
}

/** The number of elements of an explicit-shape dummy in this call, or NaN. */
function lengthOf({ args }: Invocation, { dummies }: ProcedureSymbol, { array }: Variable): number {
  const given = (part: Expr): Linear => {
    const actual = part.kind === "variable" ? args[dummies.indexOf(part.symbol)]?.value : undefined;
    return Linear.of((actual && integerOf(actual)) ?? "unknown");
  };
  const valueOf = (bound: Expr | undefined): number => (bound && linearOf(bound, given).known) ?? NaN;
  return array!.dimensions.reduce(
    (count, { lower, upper }) => count * (valueOf(upper) - (lower ? valueOf(lower) : 1) + 1),
    1,
  );
}

/** An element that starts a sequence reaches further than it shows, and an array may reach less far. */
export function shareStorage(call: Invocation, callee: ProcedureSymbol, a: Passed, b: Passed): boolean {
  const runsInto = (first: Passed, second: Passed): boolean => {
    const offset = sequenceOffset(first.actual, second.actual) ?? 0;
    if (offset <= 0 || first.dummy.array?.form !== "explicit") return false;
    const length = lengthOf(call, callee, first.dummy);
    return Number.isNaN(length) ? offset === 1 : offset < length;
  };
  if (runsInto(a, b) || runsInto(b, a)) return true;
  if (!surelyOverlap(a.actual, b.actual)) return false;
  if (isSame(a.actual, b.actual) || pathOf(a.actual)!.length !== pathOf(b.actual)!.length) return true;
  const reaches = (own: Passed, other: Passed): boolean => {
    if (!isSequence(own) || sequenceOffset(own.actual, other.actual) === 0) return true;
    if (isElement(own.actual)) return !isSequence(other) || sequenceOffset(other.actual, own.actual) === 0;
    const size = constantShapeOf(own.actual)?.reduce((x, y) => x * y, 1);
    return own.actual.kind === "subscripted" || other.dummy.rank === 0 || lengthOf(call, callee, own.dummy) === size;
  };
  return reaches(a, b) && reaches(b, a);
}

/**
 * Old code names an element of its own for an empty sequence, where the next would lie outside the array. The sign is
 * the same call in another branch of the `if` around it, which differs only in that element.
 */
export function standsForEmptySequence(call: Invocation, around: Statement | undefined, passed: Passed): boolean {
  const { actual } = passed;
  if (around?.kind !== "if" || !isElement(actual) || !isSequence(passed)) return false;
  const matches = (own: Expr | undefined, other: Expr | undefined): boolean => {
    if (!own || !other) return own === other;
    if (own !== actual) return isSame(own, other);
    return isElement(other) && pathOf(other)?.[0] === pathOf(own)?.[0] && !isSame(own, other);
  };
  const isTwin = (other: Statement): boolean =>
    other.kind === "call" &&
    other.procedure === call.procedure &&
    call.args.every((own, index) => matches(own?.value, other.args[index]?.value));
  return blocksOf(around).some(({ statements }) => statements.length === 1 && isTwin(statements[0]));
}
