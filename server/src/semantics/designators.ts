import type { Expr, Variable } from "./model/index.js";

/** The variable that a designator starts from: `a` in `a(i)%b(1:2)`. */
export function baseVariableOf(expr: Expr): Variable | undefined {
  while ("base" in expr) expr = expr.base;
  return expr.kind === "variable" ? expr.symbol : undefined;
}

/** The variable or component that a designator names as a whole: `b` in `a(i)%b`, and nothing in `a(i)`. */
export function wholeEntityOf(expr: Expr): Variable | undefined {
  return expr.kind === "variable" ? expr.symbol : expr.kind === "component" ? expr.component : undefined;
}
