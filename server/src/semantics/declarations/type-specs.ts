// From a type as it is written to a type.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import { integerOf } from "../constants/evaluate.js";
import type { Context } from "../context.js";
import { checkExpression, checkInteger } from "../expressions/expressions.js";
import type { DerivedTypeSymbol, LengthValue, Type } from "../model/index.js";
import { allComponents, characterType, KINDS, numericType, UNKNOWN } from "../types.js";
import { instantiate } from "./derived-types.js";

export function constantInteger(node: ast.Expr, context: Context, what: string): number | undefined {
  const expr = checkExpression(node, context);
  const value = integerOf(expr);
  if (value === undefined) context.error(node, `${what} must be a constant integer`, expr);
  return value;
}

export function validKind(
  category: keyof typeof KINDS,
  kind: number | undefined,
  at: Span,
  context: Context,
): number | undefined {
  if (kind === undefined || KINDS[category].includes(kind)) return kind;
  context.error(at, `There is no ${category} kind ${kind}; the kinds are ${KINDS[category].join(", ")}`);
  return undefined;
}

export function resolveLength(length: ast.LengthValue, context: Context): LengthValue {
  return typeof length === "string" ? length : checkInteger(length, context);
}

function intrinsicType(spec: ast.IntrinsicTypeSpec, context: Context): Type {
  const { category, bytes, kindValue, length } = spec;
  let kind: number | undefined = category === "character" ? 1 : spec.double ? 8 : 4;
  if (kindValue) kind = constantInteger(kindValue, context, "A kind");
  else if (bytes !== undefined) kind = category === "complex" ? bytes / 2 : bytes;
  kind = validKind(category, kind, spec, context);
  if (kind === undefined) return UNKNOWN;
  return category === "character"
    ? characterType(length ? resolveLength(length, context) : 1, kind)
    : numericType(category, kind);
}

export function typeNamed(name: ast.Name, context: Context): DerivedTypeSymbol | undefined {
  for (let place: Context | undefined = context; place; place = place.scope.table.host) {
    const symbol = place.lookup(name.key);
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
