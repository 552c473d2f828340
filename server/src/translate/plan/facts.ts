// Questions about the checked program that do not depend on how it is translated.
import { isObject } from "../../analysis/kinds.js";
import { allComponents, integerOf } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Expr, ProcedureSymbol, Scope, Type, Variable } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";

export function isPolymorphic(type: Type): boolean {
  return type.category === "derived" ? type.polymorphic : isObject(type);
}

export function isDeferred(variable: Variable): boolean {
  return Boolean(variable.allocatable || variable.pointer);
}

/** It is held in a TypeScript variable that is assigned, and not in an object that is changed in place. */
export function hasSlot(symbol: Variable | ProcedureSymbol): boolean {
  if (symbol.kind === "procedure") return Boolean(symbol.pointer);
  return symbol.rank === 0 && (isDeferred(symbol) || !isObject(symbol.type));
}

/** The variable or component that a designator names as a whole. */
export function wholeOf(expr: Expr): Variable | undefined {
  if (expr.kind === "variable") return expr.symbol;
  return expr.kind === "component" && expr.base.rank === 0 ? expr.component : undefined;
}

export function hasVectorSubscript(expr: Expr): boolean {
  if (expr.kind === "subscripted" && expr.subscripts.some((s) => s.kind !== "triplet" && s.rank > 0)) return true;
  return "base" in expr && hasVectorSubscript(expr.base);
}

export function unitOf(scope: Scope): Scope {
  return scope.parent && scope.kind !== "submodule" ? unitOf(scope.parent) : scope;
}

/** The procedure or program unit that a block lies in. */
export function routineOf(scope: Scope): Scope {
  return scope.kind === "block" && scope.parent ? routineOf(scope.parent) : scope;
}

/** The scopes of the `block` constructs in a scope's body, at any depth. */
export function blockScopesOf(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  walkStatements(scope.body, (statement) => void (statement.kind === "block" && scopes.push(statement.scope)));
  return scopes;
}

export function variablesOf(scope: Scope): Variable[] {
  const variables = [...scope.symbols.values()].filter((symbol) => symbol.kind === "variable");
  for (const procedure of [scope.procedure, ...scope.entries]) {
    for (const own of [procedure?.result, ...(procedure?.dummies ?? [])]) {
      if (own?.kind === "variable" && !variables.includes(own)) variables.push(own);
    }
  }
  return variables;
}

/** The types that a scope declares; for a type with kind parameters, its instances. */
export function typesOf(scope: Scope): DerivedTypeSymbol[] {
  return [...scope.symbols.values()]
    .flatMap((symbol) =>
      symbol.kind === "type" ? symbol : symbol.kind === "generic" && symbol.type?.scope === scope ? symbol.type : [],
    )
    .flatMap((type) => type.instances ?? type);
}

/** The procedure pointers that a scope declares, but not as dummies or results. */
export function procedurePointersOf(scope: Scope): ProcedureSymbol[] {
  return [...scope.symbols.values()].filter(
    (symbol): symbol is ProcedureSymbol => symbol.kind === "procedure" && symbol.origin === "pointer",
  );
}

export function abstractInterfacesOf(scope: Scope): ProcedureSymbol[] {
  return [...scope.symbols.values()].filter(
    (symbol): symbol is ProcedureSymbol => symbol.kind === "procedure" && symbol.origin === "abstract",
  );
}

export function constantLength(type: Type): number | undefined {
  const length = type.category === "character" && typeof type.length === "object" ? integerOf(type.length) : undefined;
  return length === undefined ? undefined : Math.max(0, length);
}

/** The lower bounds and extents of an array that is declared with constant bounds. */
export function constantBounds({ array, role, scope }: Variable): { lower: number; extent: number }[] | undefined {
  if (array?.form !== "explicit") return undefined;
  // Its last bound may stand for `*`.
  if (role === "dummy" && scope.source.form === "fixed" && array.dimensions.at(-1)?.upper?.kind === "literal")
    return undefined;
  const bounds = array.dimensions.map(({ lower, upper }) => {
    const low = lower ? (integerOf(lower) ?? NaN) : 1;
    return { lower: low, extent: Math.max(0, ((upper && integerOf(upper)) ?? NaN) - low + 1) };
  });
  return bounds.some(({ extent }) => Number.isNaN(extent)) ? undefined : bounds;
}

export function constantCount(variable: Variable): number | undefined {
  return variable.rank === 0 ? 1 : constantBounds(variable)?.reduce((count, { extent }) => count * extent, 1);
}

/** Whether a type, or a type of a component that it owns, has a property. */
export function somePart(
  type: Type,
  test: (symbol: DerivedTypeSymbol) => boolean,
  seen = new Set<DerivedTypeSymbol>(),
): boolean {
  if (type.category !== "derived" || seen.has(type.symbol)) return false;
  seen.add(type.symbol);
  for (let symbol: DerivedTypeSymbol | undefined = type.symbol; symbol; symbol = symbol.parent)
    if (test(symbol)) return true;
  return allComponents(type.symbol).some((component) => !component.pointer && somePart(component.type, test, seen));
}

export function ownsStorage(type: Type): boolean {
  return (
    isPolymorphic(type) || somePart(type, (symbol) => symbol.components.some((component) => component.allocatable))
  );
}

export function hasDefaults(type: Type): boolean {
  return somePart(type, (symbol) =>
    symbol.components.some((component) => component.initializer && !component.typeParameter),
  );
}

export function derived(symbol: DerivedTypeSymbol): Type {
  return { category: "derived", symbol, polymorphic: false };
}
