// The conversions that the language makes unasked.
import { bytesPerElement } from "../constants/inquiries.js";
import { bytesOf, convertScalar, fromBytes } from "../constants/values.js";
import type { Context } from "../context.js";
import { valueType } from "../intrinsics/results.js";
import type { Expr, Type } from "../model/index.js";
import { isBareNull, isUnknown, literal } from "../nodes.js";
import { acceptsType, describeType, isNumeric, kindOf, numericType } from "../types.js";

/** A BOZ or a Hollerith constant gives its bits to the type that receives it. */
function retyped(expr: Expr, type: Type): Expr | undefined {
  if (expr.kind === "parenthesised" && expr.type.category === "boz") return retyped(expr.operand, type);
  if (expr.kind !== "literal" || type.category === "character") return undefined;
  const size = bytesPerElement(type) ?? 0;
  let bytes: number[] | undefined;
  if (expr.type.category === "boz") bytes = bytesOf(expr.value as bigint, numericType("integer", size));
  else if (expr.hollerith) bytes = bytesOf(String(expr.value).padEnd(size).slice(0, size), expr.type);
  const value = bytes && (fromBytes(bytes, type) ?? convertScalar(0, type));
  return value === undefined ? undefined : literal(value, type, expr);
}

/** To another numeric or logical type, or another kind. */
export function convert(operand: Expr, type: Type): Expr {
  const from = operand.type;
  if (from === type || (from.category === type.category && kindOf(from) === kindOf(type))) return operand;
  if (from.category === "unknown" || type.category === "unknown") return operand;
  const { rank, start, end } = operand;
  const result =
    from.category === "character" && type.category === "character" ? valueType({ ...from, kind: type.kind }) : type;
  return retyped(operand, type) ?? { kind: "conversion", operand, type: result, rank, start, end };
}

export function isHollerith(expr: Expr): boolean {
  return expr.kind === "literal" && expr.hollerith === true;
}

/** Whether intrinsic assignment converts the one type to the other, without extensions. */
export function isConvertible(from: Type, to: Type): boolean {
  if (isNumeric(from)) return isNumeric(to);
  return from.category === to.category && (to.category === "logical" || to.category === "character");
}

export function convertForAssignment(value: Expr, type: Type, context: Context): Expr {
  const from = value.type;
  if (isConvertible(from, type)) return convert(value, type);
  if (isUnknown(value) || type.category === "unknown" || acceptsType(type, from)) return value;
  if (value.kind === "literal" && from.category === "character" && context.dialect.dec.textConversions)
    value = { ...value, hollerith: true };
  const isTypeless = from.category === "boz" || isHollerith(value);
  const isWhole = ({ category }: Type): boolean => category === "integer" || category === "logical";
  if ((isTypeless && (isNumeric(type) || isWhole(type))) || (isWhole(from) && isWhole(type)))
    return convert(value, type);
  return context.fail(value, `Cannot convert ${describeType(from)} to ${describeType(type)}`, [value]);
}

/** Gives a bare `null()` the type and the rank of the pointer that receives it. */
export function withTypeOfPointer(value: Expr, { type, rank }: { type: Type; rank: number }): Expr {
  return isBareNull(value) ? { ...value, type, rank: Math.max(rank, 0) } : value;
}
