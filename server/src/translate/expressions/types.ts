// How each Fortran type is spelled and made in TypeScript.
import { allComponents } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Type } from "../../semantics/model/index.js";
import { call, method, quote } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { constantLength, isObject, isPolymorphic } from "../plan/facts.js";
import { countOf } from "./counts.js";

const BUILT_IN_CLASSES: Record<string, string> = { mem_profiler_t: "MemProfiler" };

export function kindOf(type: Type): number {
  return "kind" in type ? type.kind : 0;
}

/** Held in a `bigint`. */
export function isBig(type: Type): boolean {
  return type.category === "integer" && type.kind > 4;
}

export function classOf(ctx: Context, symbol: DerivedTypeSymbol, typeOnly = false): string {
  if (!symbol.scope.builtIn) return ctx.nameOf(symbol, typeOnly);
  const name =
    BUILT_IN_CLASSES[symbol.key] ?? symbol.key.replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
  return typeOnly ? ctx.runtimeType(name) : ctx.runtime(name);
}

function declaredClass(ctx: Context, type: Type): string {
  return type.category === "derived" ? classOf(ctx, type.symbol) : ctx.runtime("DerivedType");
}

export function complexClass(type: Type): string {
  return kindOf(type) === 4 ? "Complex32" : "Complex";
}

function noType(ctx: Context): never {
  return ctx.refuse("a value whose type is not known");
}

export function scalarType(ctx: Context, type: Type): string {
  switch (type.category) {
    case "integer":
    case "real":
      return isBig(type) ? "bigint" : "number";
    case "complex":
      return ctx.runtimeType(complexClass(type));
    case "logical":
      return "boolean";
    case "character":
      return "string";
    case "derived":
      return classOf(ctx, type.symbol, true);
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

export function arrayType(ctx: Context, type: Type): string {
  const name = ctx.runtimeType(arrayClassName(ctx, type));
  return isObject(type) ? `${name}<${scalarType(ctx, type)}>` : name;
}

/** The declared length of a character type, where it has one. */
export function declaredLength(ctx: Context, type: Type): string | undefined {
  return type.category === "character" && typeof type.length === "object"
    ? (ctx.lengths.get(type.length) ?? countOf(ctx, type.length))
    : undefined;
}

/** The runtime's description of a type. */
export function elementType(ctx: Context, type: Type, length = declaredLength(ctx, type) ?? "0"): string {
  switch (type.category) {
    case "integer":
      return ctx.runtime(`INT${8 * type.kind}`);
    case "real":
    case "complex":
    case "logical":
      return ctx.runtime(`${type.category.toUpperCase()}${8 * type.kind}`);
    case "character":
      return ctx.call("characterType", length, type.kind === 1 ? "undefined" : String(type.kind));
    default:
      return ctx.call("typeOf", declaredClass(ctx, type));
  }
}

export function lengthParameters(symbol: DerivedTypeSymbol): ReturnType<typeof allComponents> {
  return allComponents(symbol).filter(({ typeParameter }) => typeParameter === "len");
}

/** A default-initialised value of a derived type. */
export function newObject(ctx: Context, type: Type): string {
  if (type.category !== "derived") return noType(ctx);
  const lengths = lengthParameters(type.symbol).map(({ key }) => {
    const value = type.lengths?.get(key);
    return typeof value === "object" ? countOf(ctx, value) : "undefined";
  });
  return `new ${call(classOf(ctx, type.symbol), ...lengths)}`;
}

export function blankText(ctx: Context, type: Type, length = declaredLength(ctx, type) ?? "0"): string {
  const known = constantLength(type);
  return known !== undefined && known <= 1
    ? quote(" ".repeat(known))
    : length === "0"
      ? '""'
      : ctx.call("blanks", length);
}

/** What a scalar holds before it is assigned. */
export function zeroOf(ctx: Context, type: Type): string {
  switch (type.category) {
    case "integer":
    case "real":
      return isBig(type) ? "0n" : "0";
    case "complex":
      return `new ${ctx.runtime(complexClass(type))}(0)`;
    case "logical":
      return "false";
    case "character":
      return blankText(ctx, type);
    default:
      return newObject(ctx, type);
  }
}

/** Marks an array as of a kind that its class does not imply. */
export function withKind(ctx: Context, array: string, type: Type): string {
  const kind = kindOf(type);
  if (type.category === "character") return kind === 1 ? array : method(array, "ofKind", String(kind));
  const isOther = type.category === "logical" ? kind !== 4 : type.category !== "integer" && kind > 8;
  return isOther ? method(array, "ofType", elementType(ctx, type)) : array;
}

/** The first argument of an `ObjectArray`. */
export function objectKind(ctx: Context, type: Type): string {
  return type.category === "derived" && lengthParameters(type.symbol).length > 0
    ? newObject(ctx, type)
    : declaredClass(ctx, type);
}

export function newArray(ctx: Context, type: Type, shape: string, name?: string, length?: string): string {
  const args = [shape, name === undefined ? "undefined" : quote(name)];
  if (type.category === "character") args.unshift(length ?? declaredLength(ctx, type) ?? '":"');
  else if (isObject(type)) args.unshift(objectKind(ctx, type));
  const array = withKind(ctx, `new ${call(ctx.runtime(arrayClassName(ctx, type)), ...args)}`, type);
  return isPolymorphic(type) ? method(array, "polymorphic") : array;
}

/** An empty array that only tells the runtime a type. */
export function moldOf(ctx: Context, type: Type, length?: string): string {
  return newArray(
    ctx,
    type,
    "[0]",
    undefined,
    length ?? (type.category === "character" ? (declaredLength(ctx, type) ?? "0") : undefined),
  );
}

/** A rank-1 array of the values in a TypeScript list. */
export function arrayFromList(ctx: Context, type: Type, values: string, length?: string): string {
  const args = isObject(type) ? [objectKind(ctx, type), values] : [values, length ?? "undefined"];
  return withKind(ctx, method(ctx.runtime(arrayClassName(ctx, type)), "from", ...args), type);
}
