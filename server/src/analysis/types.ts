import { allComponents, integerOf } from "../semantics/index.js";
import type { DerivedTypeSymbol, Dummy, Scope, Type, Variable } from "../semantics/model/index.js";

/** The type, its ancestors, and the types of the components that it owns, at any depth. */
function typesWithin(type: Type, seen = new Set<DerivedTypeSymbol>()): Set<DerivedTypeSymbol> {
  if (type.category !== "derived") return seen;
  for (let symbol: DerivedTypeSymbol | undefined = type.symbol; symbol && !seen.has(symbol); symbol = symbol.parent) {
    seen.add(symbol);
    for (const component of symbol.components) if (!component.pointer) typesWithin(component.type, seen);
  }
  return seen;
}

/** Creating, copying and releasing its values runs no code of the user's, and its length is that of its declaration. */
export function isPlainData(type: Type): boolean {
  if (type.category === "character") return typeof type.length === "object" && integerOf(type.length) !== undefined;
  if (type.category !== "derived") return ["integer", "real", "complex", "logical"].includes(type.category);
  const runsCode = ({ finals, generics }: DerivedTypeSymbol): boolean =>
    finals.length > 0 || generics.has("assignment(=)");
  return !type.polymorphic && !type.lengths?.size && ![...typesWithin(type)].some(runsCode);
}

/** An assignment of such values that a fix writes in this scope would call a procedure of the user's. */
export function hasDefinedAssignment(scope: Scope, type: Type): boolean {
  const generic = type.category === "derived" ? scope.lookup("assignment(=)") : undefined;
  const isOfType = (dummy: Dummy): boolean =>
    dummy.kind === "variable" && dummy.type.category === "derived" && typesWithin(type).has(dummy.type.symbol);
  return generic?.kind === "generic" && generic.specifics.some(({ dummies }) => dummies.every(isOfType));
}

/** Allocating it gives some of its components a value or a status. */
export function isInitialised(type: Type): boolean {
  const isSet = (component: Variable): boolean => component.initializer !== undefined || component.allocatable === true;
  return [...typesWithin(type)].some((symbol) => allComponents(symbol).some(isSet));
}
