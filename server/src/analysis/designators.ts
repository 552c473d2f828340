import type { Expr, Scope, Subscript, Variable } from "../semantics/model/index.js";
import { operandsOf } from "../semantics/walk.js";
import type { Span } from "../source/source.js";

/** A variable and the components selected from it, without subscripts. An associate name stands for its selector. */
export type Path = readonly Variable[];

export function pathOf(expr: Expr): Path | undefined {
  if (expr.kind === "variable") return (expr.symbol.selector && pathOf(expr.symbol.selector)) ?? [expr.symbol];
  if (!("base" in expr)) return undefined;
  const base = pathOf(expr.base);
  return base && expr.kind === "component" && !expr.component.isParent ? [...base, expr.component] : base;
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((part, index) => part === path[index]);
}

/** One is the other, or a part of it, as far as names can tell. */
export function pathsOverlap(a: Path, b: Path): boolean {
  return startsWith(a, b) || startsWith(b, a);
}

/** The designator and each one that it selects from, longest first. */
export function partsOf(expr: Expr): Expr[] {
  return "base" in expr ? [expr, ...partsOf(expr.base)] : [expr];
}

/** All subscripts of a designator from left to right, those behind an associate name too. */
export function subscriptsOf(expr: Expr): Subscript[] {
  if (expr.kind === "variable") return expr.symbol.selector ? subscriptsOf(expr.symbol.selector) : [];
  return "base" in expr ? [...subscriptsOf(expr.base), ...(expr.kind === "subscripted" ? expr.subscripts : [])] : [];
}

/** Without the parentheses and implicit conversions around it. */
export function bare(expr: Expr): Expr {
  return expr.kind === "parenthesised" || expr.kind === "conversion" ? bare(expr.operand) : expr;
}

// This table holds no result of an analysis. It only numbers objects, because JavaScript cannot put an object's identity in a key.
// eslint-disable-next-line no-restricted-syntax
const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, nextIdentity++);
  return identities.get(thing)!;
}

/** What tells an expression from another that has the same operands. */
export function labelOf(expr: Expr): string {
  const shapeOf = (s: Subscript): string => (s.kind === "triplet" ? `${!s.lower}:${!s.upper}:${!s.stride}` : "");
  switch (expr.kind) {
    case "literal":
      return typeof expr.value === "object" ? `#${identityOf(expr)}` : `${typeof expr.value} ${expr.value}`;
    case "variable":
    case "procedure":
    case "structure":
      return `#${identityOf(expr.symbol)}`;
    case "component":
      return `%${identityOf(expr.component)}`;
    case "subscripted":
      return `[${expr.subscripts.map(shapeOf).join()}]`;
    case "substring":
      return `${!expr.lower}:${!expr.upper}`;
    case "complex-part":
      return expr.part;
    case "unary":
    case "binary":
      return expr.operator;
    case "call":
      return `#${identityOf(expr.procedure)}`;
    case "intrinsic":
      return `${expr.name} ${[...expr.args.keys()].join()}`;
    case "parenthesised":
    case "conversion":
      return expr.kind;
    default:
      return `#${identityOf(expr)}`;
  }
}

/** Equal for expressions that are written alike and name the same things. */
export function keyOf(expr: Expr): string {
  return `${labelOf(expr)}(${operandsOf(expr).map(keyOf).join()})`;
}

export function isSame(a: Expr, b: Expr): boolean {
  if (a.kind !== b.kind) return false;
  return a.kind === "variable" ? a.symbol === (b as typeof a).symbol : keyOf(a) === keyOf(b);
}

/** The text of a span for a message: on one line, and cut where it is long. */
export function quote({ source }: Scope, span: Span): string {
  const text = source.text.slice(span.start, span.end).trim().replace(/\s+/g, " ");
  return `'${text.length > 60 ? `${text.slice(0, 57)}...` : text}'`;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The procedure or other unit that a `block` stands in. */
export function unitOf(scope: Scope): Scope {
  return scope.kind === "block" && scope.parent ? unitOf(scope.parent) : scope;
}

/** The program unit that holds a scope. */
export function outermostOf(scope: Scope): Scope {
  return scope.parent && scope.kind !== "submodule" ? outermostOf(scope.parent) : scope;
}

export function isModuleVariable({ scope, role }: Variable): boolean {
  return role === "local" && (scope.kind === "module" || scope.kind === "submodule");
}

/** Nothing may be concluded from its attributes: they may stand in a file that was not found. */
export function isUncertain(variable: Variable): boolean {
  return variable.type.category === "unknown" || (variable.implicit === true && variable.scope.incomplete);
}

/** The variables that a scope and its `block` constructs declare. */
export function variablesOf(scopes: Scope[]): Variable[] {
  return scopes.flatMap((scope) => [...scope.symbols.values()].filter((symbol) => symbol.kind === "variable"));
}
