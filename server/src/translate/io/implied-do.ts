import { integerOf } from "../../semantics/index.js";
import type { Expr, ImpliedDo, ListItem } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import type { Context } from "../emit/context.js";
import { ownsCounter } from "../plan/narrowing.js";

/** `(a(i, j), i = 1, n)` as `a(1:n, j)`, where nothing looks at `i` afterwards. */
function sectionFor(
  ctx: Context,
  { variable, first, last, step, items: [item, ...more] }: ImpliedDo,
): Expr | undefined {
  if (more.length > 0 || item.kind !== "subscripted" || item.rank !== 0 || item.base.kind !== "variable")
    return undefined;
  // Old code declares an array with one element, and runs on through what was passed for it.
  const { role, array, common } = item.base.symbol;
  if ((role === "dummy" || common) && array?.dimensions.some(({ upper }) => upper && integerOf(upper) === 1))
    return undefined;
  if (variable.type.category !== "integer" || !ownsCounter(ctx.plan, { variable, first })) return undefined;
  const isVariable = (expr: Expr): boolean => expr.kind === "variable" && expr.symbol === variable;
  const varies = (expr: Expr): boolean =>
    isVariable(expr) || expr.kind === "call" || (expr.kind === "variable" && expr.rank > 0);
  const [varying, ...others] = item.subscripts.filter(
    (each) => each.kind === "triplet" || someExpression(each, varies),
  );
  if (others.length > 0 || !varying || varying.kind === "triplet" || !isVariable(varying)) return undefined;
  const triplet = {
    kind: "triplet",
    lower: first,
    upper: last,
    stride: step,
    start: first.start,
    end: last.end,
  } as const;
  return { ...item, rank: 1, subscripts: item.subscripts.map((each) => (each === varying ? triplet : each)) };
}

/** The same items, with a section for each implied do that only runs along an array. */
export function withSections(ctx: Context, items: readonly ListItem[]): ListItem[] {
  return items.map((item) => (item.kind === "implied-do" ? (sectionFor(ctx, item) ?? item) : item));
}
