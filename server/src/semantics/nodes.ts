// Makers of the model's small nodes.
import type { Span, Trivia } from "../source/source.js";
import type {
  Constant,
  Expr,
  Literal,
  ProcedureRef,
  ProcedureSymbol,
  Type,
  Variable,
  VariableRef,
} from "./model/index.js";
import { UNKNOWN } from "./types.js";
import { someExpression } from "./walk.js";

export const NOWHERE: Span = { start: 0, end: 0 };

/** A copy, so that the model does not keep the syntax tree alive. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function triviaOf({ leading, trailing, blankBefore }: Trivia): Trivia {
  return { leading, trailing, blankBefore };
}

export function literal(value: Constant, type: Type, { start, end }: Span): Literal {
  return { kind: "literal", value, type, rank: 0, start, end };
}

export function variableRef(symbol: Variable, { start, end }: Span): VariableRef {
  return { kind: "variable", symbol, type: symbol.type, rank: symbol.rank, start, end };
}

export function procedureRef(symbol: ProcedureSymbol, { start, end }: Span): ProcedureRef {
  return { kind: "procedure", symbol, type: { category: "procedure", procedure: symbol }, rank: 0, start, end };
}

export function unknownExpr({ start, end }: Span, operands: Expr[] = []): Expr {
  return { kind: "unknown", operands, type: UNKNOWN, rank: 0, start, end };
}

export function isUnknown(expr: Expr): boolean {
  return expr.type.category === "unknown";
}

/** Some part of it is unknown, so its type and rank may not be what they seem. */
export function isDoubtful(expr: Expr): boolean {
  return someExpression(expr, isUnknown);
}

/** A `null()` that takes its type from where it stands. */
export function isBareNull(expr: Expr): boolean {
  return expr.kind === "intrinsic" && expr.name === "null" && expr.args.size === 0;
}
