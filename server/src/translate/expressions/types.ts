// How each Fortran type is spelled and made in TypeScript.
import { isObject } from "../../analysis/kinds.js";
import { allComponents } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Type } from "../../semantics/model/index.js";
import { construct, list, literal, method, type Operand, operandOf, quote } from "../../tree/build/expressions.js";
import { namedType } from "../../tree/build/types.js";
import type { Expression, Name, Type as TreeType } from "../../tree/nodes.js";
import { integerIn } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { constantLength, isPolymorphic } from "../plan/facts.js";
import { countOf } from "./counts.js";

const BUILT_IN_CLASSES: Record<string, string> = { mem_profiler_t: "MemProfiler" };

export function kindOf(type: Type): number {
  return "kind" in type ? type.kind : 0;
}

/** Held in a `bigint`. */
export function isBig(type: Type): boolean {
  return type.category === "integer" && type.kind > 4;
}

function builtInClassName({ key }: DerivedTypeSymbol): string {
  return BUILT_IN_CLASSES[key] ?? key.replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
}

export function classOf(ctx: Context, symbol: DerivedTypeSymbol): Name {
  return symbol.scope.builtIn ? ctx.runtime(builtInClassName(symbol)) : ctx.nameOf(symbol);
}

export function classType(ctx: Context, symbol: DerivedTypeSymbol): TreeType {
  return symbol.scope.builtIn ? ctx.runtimeType(builtInClassName(symbol)) : namedType(ctx.nameOf(symbol, true));
}

function declaredClass(ctx: Context, type: Type): Expression {
  return type.category === "derived" ? classOf(ctx, type.symbol) : ctx.runtime("DerivedType");
}

export function complexClass(type: Type): string {
  return kindOf(type) === 4 ? "Complex32" : "Complex";
}

function noType(ctx: Context): never {
  return ctx.refuse("a value whose type is not known");
}

export function scalarType(ctx: Context, type: Type): TreeType {
  switch (type.category) {
    case "integer":
    case "real":
      return namedType(isBig(type) ? "bigint" : "number");
    case "complex":
      return ctx.runtimeType(complexClass(type));
    case "logical":
      return namedType("boolean");
    case "character":
      return namedType("string");
    case "derived":
      return classType(ctx, type.symbol);
    case "unlimited":
    case "assumed":
      return ctx.runtimeType("DerivedType");
    default:
      return noType(ctx);
  }
}

/** The name of the runtime's class for arrays of a type. */
export function arrayClassName(ctx: Context, type: Type): string {
  if (isObject(type)) return "ObjectArray";
  switch (type.category) {
    case "integer":
      return `Integer${8 * type.kind}Array`;
    case "real":
      return type.kind === 4 ? "Real32Array" : "Real64Array";
    case "complex":
      return type.kind === 4 ? "Complex32Array" : "Complex64Array";
    case "logical":
      return "LogicalArray";
    case "character":
      return "CharacterArray";
    default:
      return noType(ctx);
  }
}

export function arrayType(ctx: Context, type: Type): TreeType {
  return ctx.runtimeType(arrayClassName(ctx, type), ...(isObject(type) ? [scalarType(ctx, type)] : []));
}

/** The declared length of a character type, where it has one. */
export function declaredLength(ctx: Context, type: Type): Expression | undefined {
  return type.category === "character" && typeof type.length === "object"
    ? (ctx.lengths.get(type.length) ?? countOf(ctx, type.length))
    : undefined;
}

/** The runtime's description of a type. */
export function elementType(ctx: Context, type: Type, length: Operand = declaredLength(ctx, type) ?? 0): Expression {
  switch (type.category) {
    case "integer":
      return ctx.runtime(`INT${8 * type.kind}`);
    case "real":
    case "complex":
    case "logical":
      return ctx.runtime(`${type.category.toUpperCase()}${8 * type.kind}`);
    case "character":
      return ctx.call("characterType", length, type.kind === 1 ? undefined : type.kind);
    default:
      return ctx.call("typeOf", declaredClass(ctx, type));
  }
}

export function lengthParameters(symbol: DerivedTypeSymbol): ReturnType<typeof allComponents> {
  return allComponents(symbol).filter(({ typeParameter }) => typeParameter === "len");
}

/** A default-initialised value of a derived type. */
export function newObject(ctx: Context, type: Type): Expression {
  if (type.category !== "derived") return noType(ctx);
  const lengths = lengthParameters(type.symbol).map(({ key }) => {
    const value = type.lengths?.get(key);
    return typeof value === "object" ? countOf(ctx, value) : undefined;
  });
  return construct(classOf(ctx, type.symbol), ...lengths);
}

export function blankText(ctx: Context, type: Type, length: Operand = declaredLength(ctx, type) ?? 0): Expression {
  const known = constantLength(type);
  return known !== undefined && known <= 1
    ? quote(" ".repeat(known))
    : integerIn(operandOf(length)) === 0n
      ? quote("")
      : ctx.call("blanks", length);
}

/** What a scalar holds before it is assigned. */
export function zeroOf(ctx: Context, type: Type): Expression {
  switch (type.category) {
    case "integer":
    case "real":
      return isBig(type) ? literal(0n) : literal(0);
    case "complex":
      return construct(ctx.runtime(complexClass(type)), 0);
    case "logical":
      return literal(false);
    case "character":
      return blankText(ctx, type);
    default:
      return newObject(ctx, type);
  }
}

/** Marks an array as of a kind that its class does not imply. */
export function withKind(ctx: Context, array: Expression, type: Type): Expression {
  const kind = kindOf(type);
  if (type.category === "character") return kind === 1 ? array : method(array, "ofKind", kind);
  const isOther = type.category === "logical" ? kind !== 4 : type.category !== "integer" && kind > 8;
  return isOther ? method(array, "ofType", elementType(ctx, type)) : array;
}

/** The first argument of an `ObjectArray`. */
export function objectKind(ctx: Context, type: Type): Expression {
  return type.category === "derived" && lengthParameters(type.symbol).length > 0
    ? newObject(ctx, type)
    : declaredClass(ctx, type);
}

export function newArray(ctx: Context, type: Type, shape: Expression, name?: string, length?: Operand): Expression {
  const args: (Operand | undefined)[] = [shape, name === undefined ? undefined : quote(name)];
  if (type.category === "character") args.unshift(length ?? declaredLength(ctx, type) ?? quote(":"));
  else if (isObject(type)) args.unshift(objectKind(ctx, type));
  const array = withKind(ctx, construct(ctx.runtime(arrayClassName(ctx, type)), ...args), type);
  return isPolymorphic(type) ? method(array, "polymorphic") : array;
}

/** An empty array that only tells the runtime a type. */
export function moldOf(ctx: Context, type: Type, length?: Operand): Expression {
  return newArray(
    ctx,
    type,
    list([0]),
    undefined,
    length ?? (type.category === "character" ? (declaredLength(ctx, type) ?? 0) : undefined),
  );
}

/** A rank-1 array of the values in a TypeScript list. */
export function arrayFromList(ctx: Context, type: Type, values: Expression, length?: Operand): Expression {
  const args = isObject(type) ? [objectKind(ctx, type), values] : [values, length];
  return withKind(ctx, method(ctx.runtime(arrayClassName(ctx, type)), "from", ...args), type);
}
