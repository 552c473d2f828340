// Items of derived type.
import { allComponents } from "../../semantics/index.js";
import type { Expr, InputOutput, Type } from "../../semantics/model/index.js";
import { forOf } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "../expressions/array-values.js";
import type { Context } from "../emit/context.js";
import { invocationOf } from "../expressions/calls.js";
import { componentOf, INTEGER, standIn } from "../emit/stand-ins.js";
import { valueOf } from "../expressions/values.js";
import { isDeferred } from "../plan/facts.js";
import { type DefinedProcedure, isFormatted } from "../plan/defined-io.js";

export const TEXT: Type = { category: "character", kind: 1, length: "assumed" };

/** The components of a scalar, in the order in which they are transferred. */
export function componentsOf(ctx: Context, object: Expr): Expr[] {
  const { type } = object;
  if (type.category !== "derived") return ctx.refuse("a polymorphic item without defined input and output");
  if (type.symbol.unionLayout) ctx.refuse("input or output of a whole record that has a union");
  const components = allComponents(type.symbol).filter(({ typeParameter }) => !typeParameter);
  if (components.some(isDeferred))
    ctx.refuse("an item with allocatable or pointer components, without defined input and output,");
  const base = standIn(ctx.once("item", valueOf(ctx, object)), type);
  return components.map((component) => componentOf(base, component));
}

/** Writes a loop over the elements of an array of derived type. */
export function forEachObject(ctx: Context, array: Expr, body: (element: Expr) => void): void {
  const elements = arrayValue(ctx, array);
  const name = ctx.fresh("each");
  ctx.statement(
    forOf(
      name,
      elements,
      ctx.out.nested(() => body(standIn(name, array.type))),
    ),
  );
}

/** The runtime's `DefinedTransfer` for a value, or for each element of an array in turn. */
export function definedTransfer(
  ctx: Context,
  statement: InputOutput,
  { procedure, binding }: DefinedProcedure,
  item: Expr,
): Expression {
  const names = ["unit", "iotype", "vList", "iostat", "iomsg"].map((name) => ctx.fresh(name));
  const [unit, iotype, values] = [standIn(names[0], INTEGER), standIn(names[1], TEXT), standIn(names[2], INTEGER, 1)];
  const status = [standIn(names[3], INTEGER, 0, { isRef: true }), standIn(names[4], TEXT, 0, { isRef: true })];
  const transfer = (object: Expr): void => {
    const actuals = [object, unit, ...(isFormatted(statement) ? [iotype, values] : []), ...status];
    const args = actuals.map((value) => ({ value, start: item.start, end: item.end }));
    const { code, afterwards } = invocationOf(ctx, { procedure, args, binding: binding && { object, binding } });
    for (const each of [code, ...afterwards]) ctx.statement(each);
  };
  // The value is taken now: the callback may run when a loop's variable has moved on.
  const value = standIn(ctx.once("item", valueOf(ctx, item)), item.type, item.rank);
  return ctx.arrow(names, () => (item.rank === 0 ? transfer(value) : forEachObject(ctx, value, transfer)));
}
