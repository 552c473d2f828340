// From a type as it is written to a type.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import { integerOf } from "../constants/evaluate.js";
import type { Context } from "../context.js";
import { checkExpression, checkInteger } from "./expressions.js";
import type { DerivedTypeSymbol, LengthValue, Type } from "../model/index.js";
import { allComponents, characterType, defaultKind, instantiate, KINDS, numericType, UNKNOWN } from "../types.js";

export function constantInteger(node: ast.Expr, context: Context, what: string): number | undefined {
  const expr = checkExpression(node, context);
  const value = integerOf(expr);
  if (value === undefined) context.error(node, `${what} must be a constant integer`, expr);
  return value;
}

/** The kind that a number in the source stands for, if it is valid. A flag may replace one kind by another. */
export function writtenKind(
  category: keyof typeof KINDS,
  kind: number | undefined,
  at: Span,
  context: Context,
): number | undefined {
  if (kind === undefined) return undefined;
  if (KINDS[category].includes(kind))
    return context.dialect.replacedKinds[`${category === "complex" ? "real" : category}${kind}`] ?? kind;
  context.error(at, `There is no ${category} kind ${kind}; the kinds are ${KINDS[category].join(", ")}`);
  return undefined;
}

export function resolveLength(length: ast.LengthValue, context: Context): LengthValue {
  return typeof length === "string" ? length : checkInteger(length, context);
}

function intrinsicType(spec: ast.IntrinsicTypeSpec, context: Context): Type {
  const { category, bytes, kindValue, length } = spec;
  const { kinds } = context.dialect;
  let kind: number | undefined = spec.double ? kinds.double : defaultKind(category, kinds);
  if (kindValue) kind = writtenKind(category, constantInteger(kindValue, context, "A kind"), spec, context);
  else if (bytes !== undefined) kind = writtenKind(category, category === "complex" ? bytes / 2 : bytes, spec, context);
  if (kind === undefined) return UNKNOWN;
  return category === "character"
    ? characterType(length ? resolveLength(length, context) : 1, kind)
    : numericType(category, kind);
}

/** A structure may share its name with a variable, and is then known by this key. */
export const structureKey = (key: string): string => `/${key}/`;

export function typeNamed(name: ast.Name, context: Context): DerivedTypeSymbol | undefined {
  for (let place: Context | undefined = context; place; place = place.scope.table.host) {
    const symbol = place.lookup(structureKey(name.key)) ?? place.lookup(name.key);
    const type = symbol?.kind === "generic" ? symbol.type : symbol;
    if (type?.kind === "type") return type;
    if (type?.kind === "unknown") return undefined;
  }
  context.error(name, `The type '${name.name}' is not defined`);
  return undefined;
}

/** A derived type with the values of its parameters. */
export function parameterised(
  symbol: DerivedTypeSymbol,
  { parameters, polymorphic, ...at }: Omit<ast.DerivedTypeSpec, "kind">,
  context: Context,
): Type {
  const declared = allComponents(symbol).filter(({ typeParameter }) => typeParameter);
  if (declared.length < parameters.length) context.error(at, `The type '${symbol.name}' has too many parameters here`);
  if (declared.length === 0) return { category: "derived", symbol, polymorphic };
  const given = new Map(parameters.map(({ keyword, value }, index) => [keyword?.key ?? declared[index]?.key, value]));
  const kinds: (number | undefined)[] = [];
  const lengths = new Map<string, LengthValue>();
  for (const { key, name, typeParameter, initializer } of declared) {
    const value = given.get(key);
    if (typeParameter === "len") {
      const length = value ? resolveLength(value, context) : initializer;
      if (length) lengths.set(key, length);
    } else if (typeof value === "object") {
      const kind = constantInteger(value, context, "A kind parameter");
      if (kind === undefined) return UNKNOWN;
      kinds.push(kind);
    } else if (initializer) kinds.push(undefined);
    else {
      context.error(at, `The kind parameter '${name}' needs a value`);
      return UNKNOWN;
    }
  }
  return {
    category: "derived",
    symbol: instantiate(symbol, kinds),
    polymorphic,
    lengths: lengths.size > 0 ? lengths : undefined,
  };
}

export function resolveType(spec: ast.TypeSpec, context: Context): Type {
  if (spec.kind === "intrinsic") return intrinsicType(spec, context);
  if (!spec.name) return { category: spec.polymorphic ? "unlimited" : "assumed" };
  const symbol = typeNamed(spec.name, context);
  return symbol ? parameterised(symbol, spec, context) : UNKNOWN;
}
