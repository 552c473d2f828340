import type { Span } from "../../source/source.js";

export interface Name extends Span {
  kind: "name";
  /** As spelled. */
  name: string;
  /** In lower case. */
  key: string;
}

/** A sign before a number is a `unary`. */
export interface NumberLiteral extends Span {
  kind: "integer" | "real";
  /** In lower case, without blanks and the kind: "12", "1.", ".5e-3", "1d0", "1q0". */
  text: string;
  /** The `8` of `1_8`, or the `dp` of `1.0_dp`. */
  kindParameter?: NumberLiteral | Name;
}

export interface StringLiteral extends Span {
  kind: "string";
  /** Without quotes, with one code unit for each byte, as gfortran sees it. */
  value: string;
  kindParameter?: NumberLiteral | Name;
  hollerith?: boolean;
}

export interface LogicalLiteral extends Span {
  kind: "logical";
  value: boolean;
  kindParameter?: NumberLiteral | Name;
}

export interface BozLiteral extends Span {
  kind: "boz";
  value: bigint;
}

/** `(re, im)`. */
export interface ComplexLiteral extends Span {
  kind: "complex";
  re: Expr;
  im: Expr;
}

/** `lower:upper:stride`. A lone `:` has none of them. */
export interface Range extends Span {
  kind: "range";
  lower?: Expr;
  upper?: Expr;
  stride?: Expr;
}

export interface Star extends Span {
  kind: "star";
}

/** `*10` or `&10` in a call. */
export interface LabelArgument extends Span {
  kind: "label";
  label: number;
}

/** The span includes the keyword. `%val(x)` is an `apply` of the name "%val"; so are `%ref` and `%loc`. */
export interface Argument extends Span {
  keyword?: Name;
  value: Expr | Range | Star | LabelArgument;
}

/** `base(args)`: an element, a section, a substring, a function reference or a structure constructor. */
export interface Apply extends Span {
  kind: "apply";
  base: Expr;
  args: Argument[];
}

/** `base%name`. */
export interface Member extends Span {
  kind: "member";
  base: Expr;
  name: Name;
}

/** `base[args]`. */
export interface Coindexed extends Span {
  kind: "coindexed";
  base: Expr;
  args: Argument[];
}

export interface Unary extends Span {
  kind: "unary";
  /** "+", "-", ".not.", or a defined operator in lower case with its dots. */
  operator: string;
  operand: Expr;
}

/** Grouped by the standard's precedence. */
export interface Binary extends Span {
  kind: "binary";
  /** In lower case. `.eq.` and its like are spelled "==", "/=", "<", "<=", ">", ">="; `.xor.` stays ".xor.". */
  operator: string;
  left: Expr;
  right: Expr;
}

export interface Parenthesised extends Span {
  kind: "parenthesised";
  operand: Expr;
}

export interface LoopControl extends Span {
  variable: Name;
  first: Expr;
  last: Expr;
  step?: Expr;
}

export interface ImpliedDo extends Span {
  kind: "implied-do";
  items: ListItem[];
  control: LoopControl;
}

export type ListItem = Expr | ImpliedDo;

export interface ArrayConstructor extends Span {
  kind: "array";
  typeSpec?: TypeSpec;
  items: ListItem[];
}

export type Expr =
  | Name
  | NumberLiteral
  | StringLiteral
  | LogicalLiteral
  | BozLiteral
  | ComplexLiteral
  | Apply
  | Member
  | Coindexed
  | Unary
  | Binary
  | Parenthesised
  | ArrayConstructor;

/** An expression, `*` or `:`. */
export type LengthValue = Expr | "assumed" | "deferred";

/** `byte` is `integer*1`. `type(integer)` is `integer`. */
export interface IntrinsicTypeSpec extends Span {
  kind: "intrinsic";
  category: "integer" | "real" | "complex" | "logical" | "character";
  /** `double precision` or `double complex`. */
  double?: boolean;
  kindValue?: Expr;
  /** The 16 of `complex*16`, as written. `character*16` has a `length` instead. */
  bytes?: number;
  length?: LengthValue;
}

/** `type(t)`, `class(t(8, n=:))`, or the bare `t` of `allocate(t :: x)`. */
export interface DerivedTypeSpec extends Span {
  kind: "derived";
  /** Absent in `type(*)` and `class(*)`. */
  name?: Name;
  polymorphic: boolean;
  parameters: { keyword?: Name; value: LengthValue }[];
}

export type TypeSpec = IntrinsicTypeSpec | DerivedTypeSpec;

/** `n` has only `upper`; `1:` only `lower`; `:` neither; `*` and `1:*` have `star`. */
export interface Bound extends Span {
  lower?: Expr;
  upper?: Expr;
  star?: boolean;
}

/** With its brackets. `(..)` is `assumedRank`, and has no bounds. */
export interface ArraySpec extends Span {
  bounds: Bound[];
  assumedRank?: boolean;
}
