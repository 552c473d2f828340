import type { Expr, Type } from "../../semantics/model/index.js";

/**
 * One use of an intrinsic procedure, as its rule sees it. Arguments are named by the standard's keywords. All code
 * is TypeScript text. For an elemental intrinsic the arguments are single elements: the caller writes the loop.
 */
export interface CallSite {
  name: string;
  /** The result's type and rank; `unknown` and 0 for a subroutine. */
  type: Type;
  rank: number;
  /** The keywords of the arguments that were written. */
  keywords: string[];
  has(keyword: string): boolean;
  expr(keyword: string): Expr;
  /**
   * The argument's value, fit to stand in an argument list; "undefined" where it was not written. An array is a
   * runtime array of any strides and bounds. An optional dummy that is passed on may be undefined at run time.
   */
  value(keyword: string): string;
  /** The same, in parentheses unless it can stand before a `.` or beside any operator. */
  operand(keyword: string): string;
  /** An integer argument of any kind as a `number`. */
  count(keyword: string): string;
  /** An argument that the procedure assigns: a `Ref` for a scalar, else the array; "undefined" where not written. */
  target(keyword: string): string;
  /** A statement that assigns code of the argument's own type to a scalar argument. */
  assign(keyword: string, code: string): string;
  /** Converts scalar code from one intrinsic type to another. */
  convert(code: string, from: Type, to: Type): string;
  /** The name by which the file imports an export of the runtime. */
  runtime(name: string): string;
  /** The runtime array class for a type, such as `Real64Array`. */
  arrayClass(type: Type): string;
  /** Stops with an `unsupported` problem at this line. */
  refuse(what: string): never;
}

/** Gives an expression for a function, and for a subroutine one statement or several, without semicolons. */
export type IntrinsicRule = (call: CallSite) => string | string[];
