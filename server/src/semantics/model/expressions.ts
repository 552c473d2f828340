import type { Span } from "../../source/source.js";
import type { Binding, DerivedTypeSymbol, ProcedureSymbol, Variable } from "./symbols.js";
import type { Constant, Type } from "./types.js";

interface Typed extends Span {
  type: Type;
  /** 0 for a scalar, -1 for assumed rank. */
  rank: number;
}

/** A literal, or a value that checking supplied. A sign before a number is a `unary`. */
export interface Literal extends Typed {
  kind: "literal";
  value: Constant;
  /** Written as a Hollerith constant; its type is character. */
  hollerith?: boolean;
}

/** A whole variable or named constant. */
export interface VariableRef extends Typed {
  kind: "variable";
  symbol: Variable;
}

export interface ComponentRef extends Typed {
  kind: "component";
  base: Expr;
  component: Variable;
}

export interface Triplet extends Span {
  kind: "triplet";
  lower?: Expr;
  upper?: Expr;
  stride?: Expr;
}

/** An expression of rank 1 is a vector subscript. */
export type Subscript = Expr | Triplet;

/**
 * An element or a section. The subscripts apply to the last part of `base`, so in `a(:)%x(1)` they select from `x`.
 * Their number is as written, also where it is wrong. Image selectors are dropped: there is one image.
 */
export interface Subscripted extends Typed {
  kind: "subscripted";
  base: Expr;
  subscripts: Subscript[];
}

export interface Substring extends Typed {
  kind: "substring";
  base: Expr;
  lower?: Expr;
  upper?: Expr;
}

/** `z%re` or `z%im`. (`x%len` and `x%kind` become intrinsic calls.) */
export interface ComplexPart extends Typed {
  kind: "complex-part";
  base: Expr;
  part: "re" | "im";
}

export interface Unary extends Typed {
  kind: "unary";
  operator: "+" | "-" | ".not.";
  operand: Expr;
}

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "**" | "//" | "==" | "/=" | "<" | "<=" | ">" | ">=" | ".and." | ".or." | ".eqv." | ".neqv.";

/** An intrinsic operation. Numeric operands are converted to one type, except an integer exponent of a real or complex base. */
export interface Binary extends Typed {
  kind: "binary";
  operator: BinaryOperator;
  left: Expr;
  right: Expr;
}

export interface Parenthesised extends Typed {
  kind: "parenthesised";
  operand: Expr;
}

/** An implicit conversion among numeric and logical types and kinds, or character kinds; never of a length. */
export interface Conversion extends Typed {
  kind: "conversion";
  operand: Expr;
}

export interface Argument extends Span {
  /** `%val(x)` is a `parenthesised`, and `%ref(x)` is `x`. */
  value: Expr;
  keyword?: string;
}

/** What a function reference and a `call` share. A defined operation or assignment is one too. */
export interface Invocation {
  /** The specific procedure. Through a binding or a pointer component, the one that the declared type gives. */
  procedure: ProcedureSymbol;
  /**
   * With an explicit interface: one for each dummy, in their order, undefined where absent, and with the passed
   * object in its place. Otherwise as written. They are never converted.
   */
  args: (Argument | undefined)[];
  /** Set when called through a type-bound procedure. */
  binding?: { object: Expr; binding: Binding };
  /** Set when called through a procedure pointer component. */
  pointer?: ComponentRef;
}

export interface FunctionCall extends Typed, Invocation {
  kind: "call";
}

/** What a reference to an intrinsic function and a call of an intrinsic subroutine share. */
export interface IntrinsicInvocation {
  /**
   * The generic name in lower case: `dsqrt` is "sqrt", `float`, `dble` and `sngl` are "real". It also names the
   * procedures of `iso_c_binding`, `iso_fortran_env`, the IEEE modules and `omp_lib`.
   */
  name: string;
  /** By the standard's keyword, without absent ones: `max` has "a1", "a2" and so on. BOZ arguments are typed. */
  args: Map<string, Expr>;
}

export interface IntrinsicCall extends Typed, IntrinsicInvocation {
  kind: "intrinsic";
  elemental: boolean;
}

export interface ImpliedDo extends Span {
  kind: "implied-do";
  variable: Variable;
  first: Expr;
  last: Expr;
  step?: Expr;
  items: ListItem[];
}

export type ListItem = Expr | ImpliedDo;

/** Its items are converted to its type. */
export interface ArrayConstructor extends Typed {
  kind: "array";
  items: ListItem[];
  /** Written with `type ::`, so that `type` gives the length of characters. */
  typed: boolean;
}

export interface StructureConstructor extends Typed {
  kind: "structure";
  symbol: DerivedTypeSymbol;
  /** Only those given, converted. The parent component may be among them. */
  values: { component: Variable; value: Expr }[];
}

/** A procedure or a procedure pointer that is named without being called. */
export interface ProcedureRef extends Typed {
  kind: "procedure";
  symbol: ProcedureSymbol;
}

/** `*10` in a call. */
export interface LabelArgument extends Typed {
  kind: "label";
  label: number;
}

/** Something missing or faulty, which may read or change whatever its operands name. */
export interface UnknownExpr extends Typed {
  kind: "unknown";
  operands: Expr[];
}

export type Expr =
  | Literal
  | VariableRef
  | ComponentRef
  | Subscripted
  | Substring
  | ComplexPart
  | Unary
  | Binary
  | Parenthesised
  | Conversion
  | FunctionCall
  | IntrinsicCall
  | ArrayConstructor
  | StructureConstructor
  | ProcedureRef
  | LabelArgument
  | UnknownExpr;
