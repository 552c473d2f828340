// Variables, named constants and components.
import type * as ast from "../../syntax/ast/index.js";
import { constantOf, fitted, integerOf } from "../constants/evaluate.js";
import { constantLengthOf, extentsOf } from "../constants/shapes.js";
import { elementsOf, isArray } from "../constants/values.js";
import type { Context } from "../context.js";
import { convertForAssignment, withTypeOfPointer } from "../expressions/conversions.js";
import { checkExpression, checkInteger } from "../expressions/expressions.js";
import { variableNamed } from "../expressions/names.js";
import type { ArraySpec, Constant, Dimension, Expr, Type, Variable } from "../model/index.js";
import { isDoubtful, literal } from "../nodes.js";
import { type Named, variable } from "../symbols.js";
import { characterType, INTEGER, INTEGER8, UNKNOWN } from "../types.js";
import { type Entity, FLAGS } from "./entity.js";
import { procedurePointerType } from "./procedures.js";
import { resolveLength, resolveType } from "../expressions/type-specs.js";

export function newVariable(entity: Entity, named: Named): Variable {
  const { array, coarray, intent, common } = entity;
  const role = entity.role ?? (entity.has("parameter") ? "parameter" : "local");
  const symbol = variable(named, role, UNKNOWN, array?.assumedRank ? -1 : (array?.bounds.length ?? 0));
  symbol.declaration = entity.declaration;
  if (entity.attributes.length > 0) for (const flag of FLAGS) if (entity.has(flag)) symbol[flag] = true;
  if (intent) symbol.intent = intent;
  if (common) symbol.common = common;
  if (coarray) symbol.corank = coarray.bounds.length;
  return symbol;
}

/** The type that is declared or implied for a name. */
export function typeOfEntity(entity: Entity, context: Context): Type {
  const { name, typeSpec, length } = entity;
  const { table, incomplete } = context.scope;
  if (entity.previous !== undefined) return INTEGER;
  if (!typeSpec && entity.has("cray-pointer")) return INTEGER8;
  const type = typeSpec ? resolveType(typeSpec, context) : incomplete ? UNKNOWN : table.implicitType(name.key);
  if (!type) table.untyped.push(name);
  // An interface computes nothing, and a library has one for every kind.
  const isComputed = context.scope.kind !== "interface";
  if (isComputed && typeSpec && (type?.category === "real" || type?.category === "complex") && type.kind > 8) {
    const message = `${type.category}(${type.kind}) is computed in double precision`;
    context.scope.file.report("warning", typeSpec, message);
  }
  if (length && type?.category === "character") return characterType(resolveLength(length, context), type.kind);
  if (length && type && type.category !== "unknown")
    context.error(name, `'${name.name}' has a length, but is no character`);
  return type ?? UNKNOWN;
}

export function resolveBounds(bounds: ast.Bound[], context: Context): Dimension[] {
  return bounds.map(({ lower, upper }) => ({
    lower: lower && checkInteger(lower, context),
    upper: upper && checkInteger(upper, context),
  }));
}

function resolveArray(symbol: Variable, { bounds, assumedRank }: ast.ArraySpec, context: Context): ArraySpec {
  const dimensions = resolveBounds(bounds, context);
  if (assumedRank) return { form: "assumed-rank", dimensions };
  if (bounds.at(-1)?.star) return { form: symbol.role === "parameter" ? "explicit" : "assumed-size", dimensions };
  const isDeferred = symbol.allocatable || symbol.pointer;
  if (bounds.every(({ upper }) => upper)) {
    if (isDeferred)
      context.error(symbol.span, `'${symbol.name}' is allocatable or a pointer, so its bounds must be ':'`);
    return { form: "explicit", dimensions };
  }
  if (symbol.role === "dummy" && !isDeferred) return { form: "assumed-shape", dimensions };
  if (!isDeferred) context.error(symbol.span, `'${symbol.name}' has no bounds, so it must be allocatable or a pointer`);
  return { form: "deferred", dimensions };
}

export function completeVariable(symbol: Variable, entity: Entity, context: Context): void {
  const isProcedure = entity.has("external") || entity.interfaceBody;
  symbol.type = isProcedure ? procedurePointerType(entity, context) : typeOfEntity(entity, context);
  if (!entity.typeSpec && !isProcedure && entity.previous === undefined) symbol.implicit = true;
  symbol.array = entity.array && resolveArray(symbol, entity.array, context);
  if (entity.coarray && !symbol.allocatable) symbol.cobounds = resolveBounds(entity.coarray.bounds, context);
  if (entity.initializer) symbol.initializer = initialValue(symbol, entity.initializer, context);
  else if (entity.previous !== undefined) symbol.initializer = nextEnumerator(entity, context);
  if (symbol.role === "parameter") evaluateConstant(symbol, context);
  else if (entity.crayPointer) completePointee(symbol, entity.crayPointer, context);
  else if (symbol.role === "local") {
    const savedWithAll =
      context.scope.table.savesAll && !symbol.common && !isAutomatic(symbol) && !entity.has("automatic");
    if (symbol.initializer || entity.has("save") || savedWithAll) symbol.saved = true;
  }
}

function completePointee(symbol: Variable, pointer: ast.Name, context: Context): void {
  const { role, common, allocatable, type, array } = symbol;
  if (role !== "local" || common || allocatable || symbol.pointer)
    return context.error(symbol.span, `The pointee '${symbol.name}' cannot have storage of its own`);
  if (type.category === "character" && typeof type.length !== "object")
    context.refuse(symbol.span, "Pointees of assumed length");
  symbol.crayPointer = variableNamed(pointer, context);
  symbol.equivalenced = symbol.volatile = true;
  const { category } = symbol.crayPointer?.type ?? UNKNOWN;
  if (category !== "integer" && category !== "unknown")
    context.error(pointer, `The Cray pointer '${pointer.name}' must be an integer`);
  // Old code writes a last bound of 1 for `*`.
  const last = array?.dimensions.at(-1);
  if (array && last?.upper?.kind === "literal" && last.upper.value === 1n && !last.lower)
    symbol.array = { form: "assumed-size", dimensions: array.dimensions.with(-1, {}) };
}

function isAutomatic({ array, type }: Variable): boolean {
  const sizes = array?.dimensions.flatMap(({ lower, upper }) => [lower, upper]) ?? [];
  if (type.category === "character" && typeof type.length === "object") sizes.push(type.length);
  return sizes.some((size) => size && integerOf(size) === undefined);
}

function initialValue(symbol: Variable, node: ast.Expr, context: Context): Expr {
  const value = checkExpression(node, context);
  if (symbol.pointer) return withTypeOfPointer(value, symbol);
  if (value.rank > 0 && value.rank !== symbol.rank) {
    return context.fail(node, `'${symbol.name}' has rank ${symbol.rank}, but its value has rank ${value.rank}`, [
      value,
    ]);
  }
  return convertForAssignment(value, symbol.type, context);
}

function nextEnumerator({ previous, name }: Entity, context: Context): Expr | undefined {
  const before = previous ? variableNamed(previous, context)?.constant : -1n;
  return typeof before === "bigint" ? literal(before + 1n, INTEGER, name) : undefined;
}

function evaluateConstant(symbol: Variable, context: Context): void {
  const { initializer, type } = symbol;
  const value = initializer && constantOf(initializer);
  if (!initializer || (value === undefined && isDoubtful(initializer))) {
    if (!initializer) context.error(symbol.span, `The constant '${symbol.name}' has no value`);
    symbol.type = UNKNOWN;
    return;
  }
  if (type.category === "character" && type.length === "assumed") {
    const first = value === undefined ? undefined : (elementsOf(value)[0] as string | undefined);
    symbol.type = characterType(first?.length ?? constantLengthOf(initializer.type) ?? "assumed", type.kind);
  }
  if (symbol.array) fillImpliedShape(symbol.array, initializer, value, symbol);
  symbol.constant = fitted(value, symbol);
}

function fillImpliedShape(
  { dimensions }: ArraySpec,
  initializer: Expr,
  value: Constant | undefined,
  { span }: Variable,
): void {
  if (dimensions.every(({ upper }) => upper)) return;
  const extents = isArray(value) ? value.shape : extentsOf(initializer);
  for (const [index, dimension] of dimensions.entries()) {
    const [lower, extent] = [dimension.lower ? integerOf(dimension.lower) : 1, extents[index]];
    if (lower !== undefined && extent !== undefined)
      dimension.upper = literal(BigInt(lower + extent - 1), INTEGER, span);
  }
}
