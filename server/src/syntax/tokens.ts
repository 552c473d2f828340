import type { Problem, Span } from "../source/source.js";
import type * as ast from "./ast/index.js";

/**
 * How the grammar is shown each class of token, by the numbers below. Every name and literal is `_`, so that a keyword can
 * be a variable, and so that expressions of one shape share one parse. Operators that can stand in the same positions are
 * spelled alike. The grammar accepts `=>` and `?` nowhere.
 */
export const SPELLINGS = [
  "",
  "_",
  "(",
  ")",
  "[",
  "]",
  ",",
  ":",
  "::",
  "=",
  "=>",
  "%",
  "+",
  "*",
  "==",
  "==",
  "==",
  "==",
  ".not.",
  "+",
  "?",
];

export const HIDDEN = 0;
export const ATOM = 1;
export const OPEN = 2;
export const CLOSE = 3;
export const OPEN_SQUARE = 4;
export const CLOSE_SQUARE = 5;
export const COMMA = 6;
export const COLON = 7;
export const DOUBLE_COLON = 8;
export const EQUALS = 9;
export const ARROW = 10;
export const PERCENT = 11;
export const SIGN = 12;
export const PRODUCT = 13;
export const POWER = 14;
export const CONCATENATION = 15;
export const RELATION = 16;
export const CONNECTIVE = 17;
export const NEGATION = 18;
export const DEFINED = 19;
export const OTHER = 20;

export type Atom = ast.Name | ast.NumberLiteral | ast.StringLiteral | ast.LogicalLiteral | ast.BozLiteral;

export interface Token extends Span {
  type: number;
  /** A name in lower case, or the standard spelling of a sign: "[" for `(/`, "==" for `.eq.`. Empty for a literal. */
  key: string;
  atom: Atom | undefined;
  /** For an opening bracket, the index of the closing one. */
  close: number;
  /** For the bracket of an array constructor or of `allocate`, the index of the `::` after its type. Otherwise it is 0. */
  typeEnd: number;
}

/** Ends the reading of one statement. It is no `Error`, since a stack trace would cost more than the statement. */
export class Fault {
  constructor(
    readonly message: string,
    readonly span: Span,
    readonly kind: Problem["kind"] = "syntax",
  ) {}
}
