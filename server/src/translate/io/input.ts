// The items of an input list.
import { isObject } from "../../analysis/kinds.js";
import type { Expr, InputOutput, ListItem } from "../../semantics/model/index.js";
import { method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { elementsOf } from "../expressions/elements.js";
import { forEachPosition } from "../expressions/element-loops.js";
import { arrayValue } from "../expressions/array-values.js";
import type { Context } from "../emit/context.js";
import { evaluatedOnce } from "../expressions/frozen-designators.js";
import { placeOf } from "../expressions/places.js";
import { elementType, kindOf } from "../expressions/types.js";
import { hasVectorSubscript } from "../plan/facts.js";
import { writeCountedLoop } from "../control/counted-loops.js";
import { definedProcedureOf } from "../plan/defined-io.js";
import { withSections } from "./implied-do.js";
import { componentsOf, definedTransfer, forEachObject } from "./objects.js";

const METHODS: Record<string, string | undefined> = {
  integer4: "int32",
  integer8: "int64",
  real4: "real32",
  real8: "real64",
  logical4: "logical",
  character1: "text",
};

function readScalar(ctx: Context, input: Expression, item: Expr): void {
  const place = placeOf(ctx, evaluatedOnce(ctx, item));
  const name = METHODS[`${item.type.category}${kindOf(item.type)}`];
  const value = name
    ? method(input, name, place.value())
    : method(input, "value", elementType(ctx, item.type, 0), place.value());
  ctx.statement(place.store(value));
}

/** Writes the statements that take the items from the runtime's `Input`. */
export function writeInputs(ctx: Context, statement: InputOutput, input: Expression, items: readonly ListItem[]): void {
  const write = (...inner: ListItem[]): void => writeInputs(ctx, statement, input, inner);
  for (const item of withSections(ctx, items)) {
    if (item.kind === "implied-do") {
      writeCountedLoop(ctx, item, {}, () => write(...item.items));
    } else if (hasVectorSubscript(item)) {
      const elements = elementsOf(ctx, item);
      forEachPosition(ctx, elements.dimensions, (position) => write(elements.at(position)));
    } else if (!isObject(item.type)) {
      if (item.rank === 0) readScalar(ctx, input, item);
      else ctx.statement(method(input, "array", arrayValue(ctx, item)));
    } else if (item.rank !== 0) {
      forEachObject(ctx, item, write);
    } else {
      const defined = definedProcedureOf(statement, item.type);
      if (defined) ctx.statement(method(input, "defined", definedTransfer(ctx, statement, defined, item)));
      else write(...componentsOf(ctx, item));
    }
  }
}
