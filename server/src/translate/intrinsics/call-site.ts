import type { Expr, Type } from "../../semantics/model/index.js";
import type { Action } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";

/**
 * One use of an intrinsic procedure, as its rule sees it. Arguments are named by the standard's keywords.
 * For an elemental intrinsic the arguments are single elements: the caller writes the loop.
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
   * The argument's value; `undefined` where it was not written. An array is a
   * runtime array of any strides and bounds. An optional dummy that is passed on may be undefined at run time.
   */
  value(keyword: string): Expression;

  /** An integer argument of any kind as a `number`. */
  count(keyword: string): Expression;
  /** An argument that the procedure assigns: a `Ref` for a scalar, else the array; `undefined` where not written. */
  target(keyword: string): Expression;
  /** A statement that assigns code of the argument's own type to a scalar argument. */
  assign(keyword: string, code: Expression): Expression;
  /** Converts scalar code from one intrinsic type to another. */
  convert(code: Expression, from: Type, to: Type): Expression;
  /** The name by which the file imports an export of the runtime. */
  runtime(name: string): Expression;
  /** The runtime array class for a type, such as `Real64Array`. */
  arrayClass(type: Type): Expression;
  /** Stops with an `unsupported` problem at this line. */
  refuse(what: string): never;
}

/** Gives an expression for a function, and for a subroutine one statement or several. */
export type IntrinsicRule = (call: CallSite) => Action | Action[];
