import type { Expr } from "./expressions.js";
import type { DerivedTypeSymbol, ProcedureSymbol } from "./symbols.js";

export interface NumericType {
  category: "integer" | "real" | "complex" | "logical";
  kind: number;
}

/** A length or a length parameter: an expression, `*`, or `:`. */
export type LengthValue = Expr | "assumed" | "deferred";

export interface CharacterType {
  category: "character";
  kind: number;
  /** As declared. On an expression that is no declared entity it is a constant where known, else "assumed". */
  length: LengthValue;
}

export interface DerivedType {
  category: "derived";
  /** For a type with kind parameters, the instance for those kinds: each instance is a symbol of its own. */
  symbol: DerivedTypeSymbol;
  /** Declared with `class`. */
  polymorphic: boolean;
  /** The values of the length parameters, by their components' keys. */
  lengths?: Map<string, LengthValue>;
}

export type Type =
  | NumericType
  | CharacterType
  | DerivedType
  /** `class(*)`. */
  | { category: "unlimited" }
  /** `type(*)`. */
  | { category: "assumed" }
  /** A procedure as a value; `procedure` describes its interface. */
  | { category: "procedure"; procedure: ProcedureSymbol }
  /** A BOZ literal that no context has given a type. */
  | { category: "boz" }
  /** Comes from something that is missing or faulty. Nothing may be concluded from it. */
  | { category: "unknown" };

/** One dimension as declared. `lower` is absent where it was not written; `upper` for `:` and `*`. */
export interface Dimension {
  lower?: Expr;
  upper?: Expr;
}

export interface ArraySpec {
  /** An implied-shape constant is `explicit`, with its upper bounds filled in. */
  form: "explicit" | "assumed-shape" | "deferred" | "assumed-size" | "assumed-rank";
  dimensions: Dimension[];
}

/** Integers are exact, reals are rounded to their kind, and a string holds one code unit for each character. */
export type ScalarConstant =
  bigint | number | boolean | string | { re: number; im: number } | { components: Map<string, Constant> };

/** Elements are in column-major order. */
export interface ArrayConstant {
  shape: number[];
  elements: ScalarConstant[];
}

export type Constant = ScalarConstant | ArrayConstant;
