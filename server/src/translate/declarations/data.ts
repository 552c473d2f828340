// `data` statements, expanded into assignments.
import { isObject } from "../../analysis/kinds.js";
import { constantOf, constantShapeOf, integerOf } from "../../semantics/index.js";
import type { DataSet, Expr, ListItem, Variable } from "../../semantics/model/index.js";
import { method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { unrounded } from "../expressions/conversions.js";
import { listWithRuns } from "../expressions/literals.js";
import { deferredEntityOf } from "../expressions/places.js";
import { conversionTo, integerLiteral } from "../emit/stand-ins.js";
import { assignScalar } from "../expressions/stores.js";
import { valueOf } from "../expressions/values.js";
import { constantBounds, wholeOf } from "../plan/facts.js";
import { writePointerAssignment } from "../actions/assignment.js";

type Counters = ReadonlyMap<Variable, number>;

/** A designator and the values that it takes in order. */
export interface Initialisation {
  target: Expr;
  values: { value: Expr; count: number }[];
}

function substituted(expr: Expr, counters: Counters): Expr {
  const inner = (part: Expr): Expr => substituted(part, counters);
  const optional = (part: Expr | undefined): Expr | undefined => part && inner(part);
  const folded = (part: Expr): Expr =>
    integerOf(inner(part)) === undefined ? inner(part) : integerLiteral(integerOf(inner(part)) as number);
  switch (expr.kind) {
    case "variable":
      return counters.has(expr.symbol) ? integerLiteral(counters.get(expr.symbol) as number, expr.type) : expr;
    case "subscripted":
      return {
        ...expr,
        base: inner(expr.base),
        subscripts: expr.subscripts.map((s) =>
          s.kind === "triplet" ? { ...s, lower: optional(s.lower), upper: optional(s.upper) } : folded(s),
        ),
      };
    case "substring":
      return { ...expr, base: inner(expr.base), lower: optional(expr.lower), upper: optional(expr.upper) };
    case "binary":
      return { ...expr, left: inner(expr.left), right: inner(expr.right) };
    case "intrinsic":
      return { ...expr, args: new Map([...expr.args].map(([keyword, value]) => [keyword, inner(value)])) };
    default:
      return "base" in expr
        ? { ...expr, base: inner(expr.base) }
        : "operand" in expr
          ? { ...expr, operand: inner(expr.operand) }
          : expr;
  }
}

function* targetsOf(ctx: Context, items: readonly ListItem[], counters: Counters): Generator<Expr> {
  for (const item of items) {
    if (item.kind !== "implied-do") {
      yield substituted(item, counters);
      continue;
    }
    const [first, last, step] = [item.first, item.last, item.step].map((limit) =>
      limit ? integerOf(substituted(limit, counters)) : 1,
    );
    if (first === undefined || last === undefined || !step)
      ctx.refuse("an implied do in 'data' whose limits are not constant");
    for (let index = first; step > 0 ? index <= last : index >= last; index += step)
      yield* targetsOf(ctx, item.items, new Map([...counters, [item.variable, index]]));
  }
}

function converted(value: Expr, { type }: Expr): Expr {
  if (isObject(type) || type.category === "character" || value.kind === "intrinsic") return value;
  const conversion = conversionTo(type, value);
  const constant = value.type.category === "character" ? undefined : constantOf(conversion);
  return constant === undefined ? conversion : { ...conversion, kind: "literal", value: constant };
}

export function expandData(ctx: Context, { objects, values }: DataSet): Initialisation[] {
  const queue = values.map(({ repeat, value }) => ({ value, count: repeat })).reverse();
  return [...targetsOf(ctx, objects, new Map())].flatMap((target) => {
    const isPointer = deferredEntityOf(ctx, target)?.pointer;
    let wanted =
      target.rank === 0 || isPointer
        ? 1
        : (constantShapeOf(target) ?? ctx.refuse("'data' for an array whose shape is not constant")).reduce(
            (a, b) => a * b,
            1,
          );
    const taken: Initialisation["values"] = [];
    for (let next = queue.at(-1); next && wanted > 0; next = queue.at(-1)) {
      const count = Math.min(wanted, next.count);
      if (count > 0) taken.push({ value: isPointer ? next.value : converted(next.value, target), count });
      wanted -= count;
      if ((next.count -= count) === 0) queue.pop();
    }
    return taken.length === 0 ? [] : { target, values: taken };
  });
}

/** The position in storage order of an element of a whole array. */
function positionOf(target: Expr): number | undefined {
  const bounds =
    target.kind === "subscripted" && target.rank === 0 && target.base.kind === "variable"
      ? constantBounds(target.base.symbol)
      : undefined;
  if (!bounds || target.kind !== "subscripted") return undefined;
  return target.subscripts.reduceRight(
    (position, s, d) => position * bounds[d].extent + (integerOf(s as Expr) ?? NaN) - bounds[d].lower,
    0,
  );
}

export function writeInitialisations(ctx: Context, initialisations: readonly Initialisation[]): void {
  const listOf = (values: Initialisation["values"]): Expression =>
    listWithRuns(
      ctx,
      values.map(({ value, count }) => ({ code: unrounded(ctx, valueOf(ctx, value), value.type), count })),
    );
  for (let at = 0; at < initialisations.length;) {
    const { target, values } = initialisations[at];
    const start = positionOf(target);
    let end = at + 1;
    const continuesRun = (other: Expr | undefined): boolean =>
      start !== undefined &&
      other?.kind === "subscripted" &&
      target.kind === "subscripted" &&
      wholeOf(other.base) === wholeOf(target.base) &&
      positionOf(other) === start + end - at;
    while (continuesRun(initialisations[end]?.target)) end++;
    if (end - at > 1 && target.kind === "subscripted") {
      const array = wholeArray(ctx, target.base);
      const from = start === 0 ? array : method(array, "from", ...target.subscripts.map((s) => integerOf(s as Expr)));
      ctx.statement(method(from, "setAll", listOf(initialisations.slice(at, end).flatMap((own) => own.values))));
    } else if (deferredEntityOf(ctx, target)?.pointer)
      writePointerAssignment(ctx, { pointer: target, target: values[0].value });
    else if (target.rank === 0) assignScalar(ctx, target, values[0].value);
    else ctx.statement(method(arrayValue(ctx, target), "setAll", listOf(values)));
    at = end;
  }
}
