import { isObject } from "../../analysis/kinds.js";
import type { Expr, InputOutput, NamelistSymbol } from "../../semantics/model/index.js";
import { arrow, list, parameter, quote, record } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { placeOf } from "../expressions/places.js";
import { standIn } from "../emit/stand-ins.js";
import { elementType, scalarType } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { reference } from "../plan/holders.js";
import { definedProcedureOf } from "../plan/defined-io.js";
import { componentsOf, definedTransfer } from "./objects.js";

function memberText(ctx: Context, statement: InputOutput, name: string, item: Expr): Expression {
  const { type, rank } = item;
  if (!isObject(type)) {
    if (rank !== 0) return list([quote(name), valueOf(ctx, item)]);
    const variable = statement.operation === "read" ? placeOf(ctx, item).ref() : ctx.call("ref", valueOf(ctx, item));
    return list([quote(name), variable, elementType(ctx, type, 0)]);
  }
  const defined = definedProcedureOf(statement, type);
  if (defined)
    return list([
      quote(name),
      valueOf(ctx, item),
      record([["defined", definedTransfer(ctx, statement, defined, item)]]),
    ]);
  const each = ctx.fresh("each");
  const components = ctx.expression(() =>
    list(
      componentsOf(ctx, standIn(each, type)).map((part) =>
        memberText(ctx, statement, part.kind === "component" ? part.component.name : "", part),
      ),
    ),
  );
  return list([quote(name), valueOf(ctx, item), arrow([parameter(each, scalarType(ctx, type))], components)]);
}

/** The runtime's `Namelist` for a group. */
export function namelistText(ctx: Context, statement: InputOutput, { name, members }: NamelistSymbol): Expression {
  // gfortran names a variable as its module does, also where `use` has renamed it.
  const texts = members.map(({ variable }) => memberText(ctx, statement, variable.name, reference(variable)));
  return record([
    ["name", quote(name)],
    ["members", list(texts)],
  ]);
}
