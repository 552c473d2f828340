import { isObject, isVariable } from "../../analysis/kinds.js";
import { constantOf } from "../../semantics/index.js";
import type { Expr } from "../../semantics/model/index.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "./array-values.js";
import type { Context } from "../emit/context.js";
import { functionValue } from "./calls.js";
import { convert } from "./conversions.js";
import { intrinsicValue } from "./intrinsics.js";
import { constantText } from "./literals.js";
import { structureValue } from "./objects.js";
import { binaryValue, unaryValue } from "./operators.js";
import { placeOf } from "./places.js";
import { procedureValue } from "./procedures.js";
import { fromText } from "./storage-intrinsics.js";

function conversionValue(ctx: Context, expr: Expr & { kind: "conversion" }): Expression {
  const { operand, type } = expr;
  if (operand.type.category === "character" && type.category !== "character")
    return fromText(ctx, valueOf(ctx, operand), type);
  const constant = operand.type.category === "boz" ? constantOf(expr) : undefined;
  return constant === undefined
    ? convert(ctx, valueOf(ctx, operand), operand.type, type)
    : constantText(ctx, constant, type);
}

/** The code for an expression. Statements that it needs are written first. An array or an object is not copied. */
export function valueOf(ctx: Context, expr: Expr): Expression {
  if (expr.type.category === "procedure" && expr.kind !== "intrinsic") return procedureValue(ctx, expr);
  if (expr.rank !== 0) return arrayValue(ctx, expr);
  switch (expr.kind) {
    case "literal":
      return constantText(ctx, expr.value, expr.type);
    case "variable":
    case "component":
    case "subscripted":
    case "substring":
    case "complex-part":
      return placeOf(ctx, expr).value();
    case "unary":
      return unaryValue(ctx, expr);
    case "binary":
      return binaryValue(ctx, expr);
    case "parenthesised":
      return isObject(expr.type) ? ownedObject(ctx, expr.operand) : valueOf(ctx, expr.operand);
    case "conversion":
      return conversionValue(ctx, expr);
    case "call":
      return expr.procedure.result?.pointer ? placeOf(ctx, expr).value() : functionValue(ctx, expr);
    case "intrinsic":
      return intrinsicValue(ctx, expr);
    case "structure":
      return structureValue(ctx, expr);
    default:
      return ctx.refuse("this expression");
  }
}

/** An object that nothing else refers to. */
export function ownedObject(ctx: Context, expr: Expr): Expression {
  const isShared =
    isVariable(expr) || (expr.kind !== "call" && expr.kind !== "structure" && expr.kind !== "parenthesised");
  return isShared ? ctx.call("temporary", valueOf(ctx, expr)) : valueOf(ctx, expr);
}
