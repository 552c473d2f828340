// Nodes that the translator makes itself, so that rewritten expressions go through the same code as written ones.
import type { BinaryOperator, Expr, NumericType, Subscript, Type, Variable } from "../../semantics/model/index.js";
import type { Expression } from "../../tree/nodes.js";
import { expressionText } from "../../tree/print/index.js";
import type { Affine } from "./affine.js";
import { isSimple } from "./code.js";
import type { Context } from "./context.js";

export const INTEGER: NumericType = { category: "integer", kind: 4 };
export const LOGICAL: NumericType = { category: "logical", kind: 4 };
const NOWHERE = { start: 0, end: 0 };

/** A variable that stands for code which is already written. */
export interface StandIn extends Variable {
  code: Expression;
  /** `code` is a `Ref` to the value. */
  isRef?: boolean;
  affine?: Affine;
  /** Code that is true where the value exists, for an element of an optional array. */
  presence?: Expression;
}

export function isStandIn(symbol: Variable): symbol is StandIn {
  return "code" in symbol;
}

/** An array is taken to have lower bounds of 1. */
export function standIn(code: Expression, type: Type, rank = 0, traits: Partial<StandIn> = {}): Expr {
  const array = rank > 0 ? { form: "assumed-shape", dimensions: new Array(rank).fill({}) } : undefined;
  const name = code.kind === "name" ? code.name : isSimple(code) ? expressionText(code) : "value";
  const symbol = { kind: "variable", name, key: name, role: "index", code, type, rank, array, ...traits };
  return { kind: "variable", symbol: symbol as StandIn, type, rank, ...NOWHERE };
}

export function indexStandIn(affine: Affine): Expr {
  return standIn(affine.code, INTEGER, 0, { affine });
}

export function integerLiteral(value: number, type: Type = INTEGER): Expr {
  return { kind: "literal", value: BigInt(value), type, rank: 0, ...NOWHERE };
}

export function element(base: Expr, subscripts: Subscript[]): Expr {
  return { kind: "subscripted", base, subscripts, type: base.type, rank: 0, ...NOWHERE };
}

export function componentOf(base: Expr, component: Variable): Expr {
  return { kind: "component", base, component, type: component.type, rank: component.rank, ...NOWHERE };
}

export function logicalOperation(left: Expr, operator: BinaryOperator, right: Expr): Expr {
  return { kind: "binary", operator, left, right, type: LOGICAL, rank: Math.max(left.rank, right.rank), ...NOWHERE };
}

export function negation(operand: Expr): Expr {
  return { kind: "unary", operator: ".not.", operand, type: LOGICAL, rank: operand.rank, ...NOWHERE };
}

export function conversionTo(type: Type, operand: Expr): Expr {
  return { kind: "conversion", operand, type, rank: operand.rank, ...NOWHERE };
}

/** What an associate name stands for; any other expression as it is. */
export function resolved(ctx: Context, expr: Expr): Expr {
  const bound = expr.kind === "variable" ? ctx.bound.get(expr.symbol) : undefined;
  return bound ? resolved(ctx, bound) : expr;
}

/** What errors and the profiler call a designator. */
export function displayName(expr: Expr): string {
  if (expr.kind === "variable" || expr.kind === "procedure") return expr.symbol.name;
  if (expr.kind === "component") return `${displayName(expr.base)}%${expr.component.name}`;
  if (expr.kind === "call") return expr.procedure.name;
  return "base" in expr ? displayName(expr.base) : "value";
}
