import type * as ast from "../../syntax/ast/index.js";
import { integerOf } from "../constants/evaluate.js";
import type { Context } from "../context.js";
import { parameterised } from "./type-specs.js";
import type {
  DerivedType,
  DerivedTypeSymbol,
  Expr,
  LengthValue,
  StructureConstructor,
  Variable,
} from "../model/index.js";
import { isBareNull, spanOf, unknownExpr } from "../nodes.js";
import {
  allComponents,
  derivedType,
  extendsType,
  findComponent,
  instantiate,
  isIncompleteType,
  sameType,
} from "../types.js";
import { operandsAt, type Site } from "./arguments.js";
import { convertForAssignment, withTypeOfPointer } from "./conversions.js";

type Values = StructureConstructor["values"];

function valueFor(component: Variable, value: Expr, context: Context): Expr {
  if (component.pointer || isBareNull(value)) return withTypeOfPointer(value, component);
  if (value.rank > 0 && value.rank !== component.rank) {
    return context.fail(value, `The component '${component.name}' has rank ${component.rank}, not ${value.rank}`, [
      value,
    ]);
  }
  return convertForAssignment(value, component.type, context);
}

/** gfortran lets a value of an ancestor's type stand for all the components that it has. */
function parentComponentFor(
  symbol: DerivedTypeSymbol,
  first: Variable | undefined,
  { type }: Expr,
): Variable | undefined {
  if (type.category !== "derived" || !symbol.parent || !extendsType(symbol.parent, type.symbol)) return undefined;
  if (first && (sameType(first.type, type) || first.type.category === "unlimited")) return undefined;
  return findComponent(symbol, type.symbol.key);
}

/** Gives the values, or what is wrong with them. */
function associate(symbol: DerivedTypeSymbol, { args, context }: Site): Values | string {
  const components = allComponents(symbol).filter(({ typeParameter }) => !typeParameter);
  const missing = new Set(components);
  const values: Values = [];
  for (const { keyword, value } of args) {
    const [next] = missing;
    const component = keyword
      ? findComponent(symbol, keyword)
      : ((values.length === 0 ? parentComponentFor(symbol, next, value) : undefined) ?? next);
    if (!component) return keyword ? `has no component '${keyword}'` : "has fewer components than this";
    const covered =
      component.isParent && component.type.category === "derived" ? allComponents(component.type.symbol) : [component];
    for (const each of covered) if (!missing.delete(each) && !each.typeParameter) return `gets '${each.name}' twice`;
    values.push({ component, value: valueFor(component, value, context) });
  }
  const lacking = [...missing].find(({ initializer, allocatable }) => !initializer && !allocatable);
  return lacking ? `needs a value for '${lacking.name}'` : values;
}

function construct(type: DerivedType, site: Site): Expr {
  const { symbol, lengths } = type;
  const values = associate(symbol, site);
  if (typeof values === "string") {
    if (isIncompleteType(symbol)) return unknownExpr(site.span, operandsAt(site));
    return site.context.fail(site.span, `The type '${symbol.name}' ${values}`, operandsAt(site));
  }
  for (const [key, value] of lengths ?? []) {
    const component = findComponent(symbol, key);
    if (component && typeof value === "object") values.unshift({ component, value });
  }
  return { kind: "structure", symbol, values, type, rank: 0, ...spanOf(site.span) };
}

/** `name(components)`. gfortran 12 also takes the type's parameters in this one list, before the components. */
export function checkStructure(symbol: DerivedTypeSymbol, site: Site): Expr {
  const all = allComponents(symbol);
  const parameters = all.filter(({ typeParameter }) => typeParameter);
  if (parameters.length === 0) return construct(derivedType(symbol), site);
  const instance = (): DerivedTypeSymbol => instantiate(symbol, []);
  const leading =
    parameters.some(({ initializer }) => !initializer) || site.args.length >= allComponents(instance()).length;
  const given = parameters.map(({ key }, index) =>
    site.args.find(({ keyword }, place) => (keyword ? keyword === key : leading && place === index)),
  );
  const kinds = parameters.flatMap(({ typeParameter }, index) =>
    typeParameter === "kind" ? [given[index] && integerOf(given[index].value)] : [],
  );
  const lengths = new Map<string, LengthValue>(
    parameters.flatMap(({ key, typeParameter, initializer }, index) =>
      typeParameter === "len" ? [[key, given[index]?.value ?? initializer ?? "deferred"]] : [],
    ),
  );
  const args = site.args.filter((argument) => !given.includes(argument));
  return construct({ ...derivedType(instantiate(symbol, kinds)), lengths }, { ...site, args });
}

/** `name(parameters)(components)`. */
export function checkParameterisedStructure(symbol: DerivedTypeSymbol, { args, ...at }: ast.Apply, site: Site): Expr {
  const parameters = args.map(({ keyword, value }) => ({
    keyword,
    value: value.kind === "range" ? "deferred" : value.kind === "star" || value.kind === "label" ? "assumed" : value,
  })) satisfies ast.DerivedTypeSpec["parameters"];
  const type = parameterised(symbol, { parameters, polymorphic: false, ...spanOf(at) }, site.context);
  return type.category === "derived" ? construct(type, site) : unknownExpr(site.span, operandsAt(site));
}
