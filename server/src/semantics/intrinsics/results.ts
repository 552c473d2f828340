// Rules for the types and ranks of the results of intrinsic functions.
import { integerOf } from "../constants/evaluate.js";
import { constantLengthOf, extentsOf } from "../constants/shapes.js";
import type { Expr, NumericType, Type } from "../model/index.js";
import { characterType, defaultKind, derivedType, INTEGER, kindOf, KINDS, numericType, UNKNOWN } from "../types.js";
import type { Arguments, RankRule, TypeRule } from "./signature.js";

const firstOf = (args: Arguments): Expr => args.values().next().value as Expr;

/** The type of a value that is no declared entity: its length is a constant, or else assumed. */
export function valueType(type: Type): Type {
  return type.category === "character" ? characterType(constantLengthOf(type) ?? "assumed", type.kind) : type;
}

/** The type in which two numeric operands are combined. */
export function widerType(a: Type, b: Type): Type {
  if (a.category === b.category) return kindOf(a) >= kindOf(b) ? a : b;
  if (a.category === "integer" || a.category === "boz") return b;
  if (b.category === "integer" || b.category === "boz") return a;
  return numericType("complex", Math.max(kindOf(a), kindOf(b)));
}

function kindArgument(args: Arguments, category: keyof typeof KINDS, absent: number): number | undefined {
  const given = args.get("kind");
  const kind = given ? integerOf(given) : absent;
  return kind !== undefined && KINDS[category].includes(kind) ? kind : undefined;
}

/** Of the kind that the `kind` argument gives, or else `absent` does, or else of the default kind. */
export function kinded(category: NumericType["category"], absent?: (first: Type) => number | undefined): TypeRule {
  return (args, kinds) => {
    const kind = kindArgument(args, category, absent?.(firstOf(args)?.type ?? INTEGER) ?? defaultKind(category, kinds));
    return kind ? numericType(category, kind) : UNKNOWN;
  };
}

export const fixed =
  (type: Type): TypeRule =>
  () =>
    type;
export const builtIn =
  (key: string): TypeRule =>
  (_args, _kinds, builtInType) =>
    derivedType(builtInType(key));
export const like =
  (keyword: string): TypeRule =>
  (args) =>
    valueType(args.get(keyword)?.type ?? UNKNOWN);
export const same: TypeRule = (args) => valueType(firstOf(args).type);
export const integer = kinded("integer");
export const logical = kinded("logical");
export const double: TypeRule = (_, kinds) => numericType("real", kinds.double);
/** Whatever the default kind is. */
export const integer4 = fixed(INTEGER);

export const realPart: TypeRule = (args) => {
  const { type } = firstOf(args);
  return type.category === "complex" ? numericType("real", type.kind) : type;
};

export const widest: TypeRule = (args) => {
  const types = [...args.values()].map(({ type }) => type);
  if (types.some(({ category }) => category === "unknown")) return UNKNOWN;
  if (types.some(({ category }) => (category === "character") !== (types[0].category === "character"))) return UNKNOWN;
  if (types[0].category !== "character") return types.reduce(widerType);
  const longest = Math.max(...types.map((type) => constantLengthOf(type) ?? NaN));
  return characterType(Number.isNaN(longest) ? "assumed" : longest, types[0].kind);
};

export const anyLength: TypeRule = (args) => characterType("assumed", kindOf(firstOf(args).type) || 1);

export const oneCharacter: TypeRule = (args) => {
  const kind = kindArgument(args, "character", 1);
  return kind ? characterType(1, kind) : UNKNOWN;
};

export const rankOne: RankRule = () => 1;
export const sameRank: RankRule = (args) => firstOf(args).rank;
export const reduced: RankRule = (args) => (args.has("dim") ? firstOf(args).rank - 1 : 0);
export const located: RankRule = (args) => (args.has("dim") ? firstOf(args).rank - 1 : 1);
export const oneForEachDimension: RankRule = (args) => (args.has("dim") ? 0 : 1);

/** NaN where the size of the shape is no constant. */
export const reshaped: RankRule = (args) => extentsOf(args.get("shape") as Expr)[0] ?? NaN;
