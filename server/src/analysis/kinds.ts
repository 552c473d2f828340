// Which sort of thing an expression, a type or a scope is.
import type { Expr, Scope, Type } from "../semantics/model/index.js";

export function isObject(type: Type): boolean {
  return type.category === "derived" || type.category === "unlimited" || type.category === "assumed";
}

export function isDesignator(expr: Expr): boolean {
  if ("base" in expr) return isDesignator(expr.base);
  return expr.kind === "variable";
}

/** Something that can be assigned: a variable that is no constant, or the target of a function's pointer result. */
export function isVariable(expr: Expr): boolean {
  if ("base" in expr) return isVariable(expr.base);
  if (expr.kind === "call") return Boolean(expr.procedure.result?.pointer);
  return expr.kind === "variable" && expr.symbol.role !== "parameter";
}

export function isModule(scope: Scope): boolean {
  return scope.kind === "module" || scope.kind === "submodule";
}

export function isElemental(expr: Expr): boolean {
  if (expr.kind === "call") return Boolean(expr.procedure.elemental);
  if (expr.kind === "intrinsic") return expr.elemental;
  return expr.kind === "unary" || expr.kind === "binary" || expr.kind === "conversion" || expr.kind === "parenthesised";
}
