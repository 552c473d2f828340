// Making, comparing and naming types.
import type { DefaultKinds } from "../source/dialect.js";
import type {
  Binding,
  CharacterType,
  DerivedType,
  DerivedTypeSymbol,
  LengthValue,
  NumericType,
  Type,
  Variable,
} from "./model/index.js";

const shared = new Map<string, NumericType>();

export function numericType(category: NumericType["category"], kind: number): NumericType {
  const key = category + kind;
  let type = shared.get(key);
  if (!type) shared.set(key, (type = { category, kind }));
  return type;
}

export const INTEGER = numericType("integer", 4);
export const INTEGER8 = numericType("integer", 8);
export const REAL = numericType("real", 4);
export const DOUBLE = numericType("real", 8);
export const COMPLEX = numericType("complex", 4);
export const LOGICAL = numericType("logical", 4);
export const UNKNOWN: Type = { category: "unknown" };
export const BOZ: Type = { category: "boz" };

/** The kinds that gfortran has on x86-64. */
export const KINDS = {
  integer: [1, 2, 4, 8, 16],
  logical: [1, 2, 4, 8, 16],
  real: [4, 8, 10, 16],
  complex: [4, 8, 10, 16],
  character: [1, 4],
};

/** The kind of a type that is written with none. */
export function defaultKind(category: keyof typeof KINDS, { integer, real }: DefaultKinds): number {
  return category === "character" ? 1 : category === "integer" || category === "logical" ? integer : real;
}

export function defaultType(category: NumericType["category"], kinds: DefaultKinds): NumericType {
  return numericType(category, defaultKind(category, kinds));
}

export function characterType(length: number | LengthValue, kind = 1): CharacterType {
  if (typeof length !== "number") return { category: "character", kind, length };
  const value = BigInt(Math.max(0, length));
  return { category: "character", kind, length: { kind: "literal", value, type: INTEGER, rank: 0, start: 0, end: 0 } };
}

export function derivedType(symbol: DerivedTypeSymbol, polymorphic = false): DerivedType {
  return { category: "derived", symbol, polymorphic };
}

export function isNumeric(type: Type): type is NumericType & { category: "integer" | "real" | "complex" } {
  return type.category === "integer" || type.category === "real" || type.category === "complex";
}

/** 0 for a type that has no kind. */
export function kindOf(type: Type): number {
  return "kind" in type ? type.kind : 0;
}

/** The components of a type in order, the inherited ones first, without the parent component. */
export function allComponents(symbol: DerivedTypeSymbol): Variable[] {
  return symbol.parent ? [...allComponents(symbol.parent), ...symbol.components] : symbol.components;
}

/** The binding that a type has under a name, its own or inherited. */
export function findBinding(symbol: DerivedTypeSymbol, key: string): Binding | undefined {
  return symbol.bindings.find((binding) => binding.key === key) ?? (symbol.parent && findBinding(symbol.parent, key));
}

/** The specific bindings behind a generic one, with the inherited ones. */
export function genericBindings(symbol: DerivedTypeSymbol, key: string): Binding[] {
  const keys = new Set<string>();
  for (let type: DerivedTypeSymbol | undefined = symbol; type; type = type.parent) {
    for (const specific of type.generics.get(key) ?? []) keys.add(specific);
  }
  return [...keys].flatMap((specific) => findBinding(symbol, specific) ?? []);
}

export function sameDefinition(a: DerivedTypeSymbol, b: DerivedTypeSymbol): boolean {
  if (a === b) return true;
  if (!a.sequence || !b.sequence || a.key !== b.key || a.components.length !== b.components.length) return false;
  return a.components.every(({ key, rank, type }, index) => {
    const other = b.components[index];
    const alike = type.category === "derived" ? other.type.category === "derived" : sameType(type, other.type);
    return alike && key === other.key && rank === other.rank;
  });
}

/** Whether `symbol` is `ancestor`, or extends it. */
export function extendsType(symbol: DerivedTypeSymbol, ancestor: DerivedTypeSymbol): boolean {
  return sameDefinition(symbol, ancestor) || (symbol.parent !== undefined && extendsType(symbol.parent, ancestor));
}

/** The same declared type and kind. Lengths and polymorphism do not count, and `unknown` equals nothing. */
export function sameType(a: Type, b: Type): boolean {
  if (a.category !== b.category || a.category === "unknown") return false;
  if (a.category === "derived" && b.category === "derived") return sameDefinition(a.symbol, b.symbol);
  return kindOf(a) === kindOf(b);
}

/** Whether a dummy or a pointer of type `holder` can stand for a value of type `value`. */
export function acceptsType(holder: Type, value: Type): boolean {
  if (holder.category === "unlimited" || holder.category === "assumed") return value.category !== "procedure";
  if (holder.category === "derived" && holder.polymorphic && value.category === "derived") {
    return extendsType(value.symbol, holder.symbol);
  }
  return sameType(holder, value);
}

/** A type as it is written in Fortran, without its length. */
export function describeType(type: Type): string {
  switch (type.category) {
    case "derived":
      return `${type.polymorphic ? "class" : "type"}(${type.symbol.name})`;
    case "character":
      return type.kind === 1 ? "character" : `character(kind=${type.kind})`;
    case "unlimited":
      return "class(*)";
    case "assumed":
      return "type(*)";
    case "boz":
      return "BOZ constant";
    case "procedure":
    case "unknown":
      return type.category;
    default:
      return type.kind === 4 ? type.category : `${type.category}(${type.kind})`;
  }
}

/** It may have components or bindings that we cannot see. */
export function isIncompleteType(symbol: DerivedTypeSymbol): boolean {
  return symbol.incomplete === true || (symbol.parent !== undefined && isIncompleteType(symbol.parent));
}

/** An own or inherited component, or the one that is named after an ancestor. */
export function findComponent(symbol: DerivedTypeSymbol, key: string): Variable | undefined {
  const own = symbol.components.find((component) => component.key === key);
  if (own || !symbol.parent) return own;
  const parent = symbol.parentComponent;
  return parent?.key === key ? parent : findComponent(symbol.parent, key);
}

/** The instance of a type for these values of its kind parameters. A type that has none is its own instance. */
export function instantiate(symbol: DerivedTypeSymbol, kinds: (number | undefined)[]): DerivedTypeSymbol {
  return symbol.instantiate?.(kinds) ?? symbol;
}
