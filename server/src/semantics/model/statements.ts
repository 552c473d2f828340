import type { Span, Trivia } from "../../source/source.js";
import type { Expr, IntrinsicInvocation, Invocation, ListItem } from "./expressions.js";
import type { Block, NamelistSymbol, ProcedureSymbol, Scope, Variable } from "./symbols.js";
import type { Dimension, Type } from "./types.js";

/** The span leaves out the label. That of a construct runs to the end of its `end` statement. */
interface Base extends Span, Trivia {
  label?: number;
}

/**
 * A label on the statement that ends a construct becomes a `continue` with that label and an empty span: last in the
 * body of a `do`, and after any other construct. The statement that ends a labelled `do` is the last of its body; where
 * loops share it, of the innermost.
 */
interface Construct extends Base {
  name?: string;
  /** The opening statement. */
  header: Span;
}

/** An intrinsic assignment; `value` is converted. A defined assignment is a `call`. */
export interface Assignment extends Base {
  kind: "assignment";
  target: Expr;
  value: Expr;
}

export interface PointerAssignment extends Base {
  kind: "pointer-assignment";
  /** Without its bounds. */
  pointer: Expr;
  /** Lower bounds alone, or both bounds for a remapping. */
  bounds?: Dimension[];
  target: Expr;
}

export interface CallStatement extends Base, Invocation {
  kind: "call";
  /** Written as `a = b`. */
  isAssignment?: boolean;
}

export interface IntrinsicStatement extends Base, IntrinsicInvocation {
  kind: "intrinsic-call";
}

export interface Allocation extends Span {
  /** Without its bounds. */
  object: Expr;
  /** As written, also where their number is wrong; empty where there are none. */
  bounds: Dimension[];
}

export interface Allocate extends Base {
  kind: "allocate";
  allocations: Allocation[];
  typeSpec?: Type;
  source?: Expr;
  mold?: Expr;
  stat?: Expr;
  errmsg?: Expr;
}

export interface Deallocate extends Base {
  kind: "deallocate";
  objects: Expr[];
  stat?: Expr;
  errmsg?: Expr;
}

export interface Nullify extends Base {
  kind: "nullify";
  pointers: Expr[];
}

/** One part of a construct, with the statement that opens it. */
export interface Clause extends Trivia {
  header: Span;
  body: Block;
}

export interface If extends Construct {
  kind: "if";
  /** The `else` has no condition. */
  clauses: (Clause & { condition?: Expr })[];
  /** `if (condition) statement`. */
  inline: boolean;
}

export type CaseValue = { value: Expr } | { lower?: Expr; upper?: Expr };

export interface SelectCase extends Construct {
  kind: "select-case";
  selector: Expr;
  /** The default has no values. */
  clauses: (Clause & { values?: CaseValue[] })[];
}

export interface SelectType extends Construct {
  kind: "select-type";
  selector: Expr;
  /** Each clause has its own associate name. `class default` has no type, and `exact` is `type is`. */
  clauses: (Clause & { type?: Type; exact: boolean; variable: Variable })[];
}

export interface SelectRank extends Construct {
  kind: "select-rank";
  selector: Expr;
  /** `rank default` has no rank. */
  clauses: (Clause & { rank?: number | "*"; variable: Variable })[];
}

/** The limits have the variable's type. */
export interface LoopControl {
  variable: Variable;
  first: Expr;
  last: Expr;
  step?: Expr;
}

/** A counted loop, `do while`, or with neither `control` nor `condition` an endless one. */
export interface Do extends Construct {
  kind: "do";
  control?: LoopControl;
  condition?: Expr;
  body: Block;
}

export interface DoConcurrent extends Construct {
  kind: "do-concurrent";
  controls: LoopControl[];
  mask?: Expr;
  /** Named in `local` and `local_init`. */
  locals: Variable[];
  body: Block;
}

export interface Forall extends Construct {
  kind: "forall";
  controls: LoopControl[];
  mask?: Expr;
  body: Block;
}

export interface Where extends Construct {
  kind: "where";
  /** A plain `elsewhere` has no mask. */
  clauses: (Clause & { mask?: Expr })[];
}

export interface Associate extends Construct {
  kind: "associate";
  /** Each has a `selector`. */
  variables: Variable[];
  body: Block;
}

/** `block`; also `critical` and `change team`, whose scope is empty. */
export interface BlockConstruct extends Construct {
  kind: "block";
  scope: Scope;
}

export interface ExitOrCycle extends Base {
  kind: "exit" | "cycle";
  /** The construct that it belongs to. */
  construct: Statement;
}

export interface Goto extends Base {
  kind: "goto";
  target: number;
}

export interface ComputedGoto extends Base {
  kind: "computed-goto";
  selector: Expr;
  targets: number[];
}

export interface AssignedGoto extends Base {
  kind: "assigned-goto";
  variable: Expr;
  /** As listed, or else every statement label that the scope assigns. */
  targets: number[];
}

/** `assign 10 to k`. */
export interface AssignLabel extends Base {
  kind: "assign-label";
  variable: Expr;
  target: number;
}

export interface ArithmeticIf extends Base {
  kind: "arithmetic-if";
  value: Expr;
  /** For a negative, a zero and a positive value. */
  targets: [number, number, number];
}

export interface Return extends Base {
  kind: "return";
  alternate?: Expr;
}

export interface Stop extends Base {
  kind: "stop";
  form: "stop" | "error stop" | "pause";
  code?: Expr;
  quiet?: Expr;
}

/** Also a `format` or `data` statement that has a label or comments. */
export interface Continue extends Base {
  kind: "continue";
}

/** `sync all`, `lock`, `event post` and the like. */
export interface ImageControl extends Base {
  kind: "image-control";
  /** In lower case with single blanks. */
  keyword: string;
  operands: Expr[];
  specifiers: Map<string, Expr>;
}

export interface Entry extends Base {
  kind: "entry";
  procedure: ProcedureSymbol;
}

export interface InputOutput extends Base {
  kind: "io";
  /** `print` is a `write` with no unit. */
  operation: "read" | "write" | "open" | "close" | "inquire" | "rewind" | "backspace" | "endfile" | "flush" | "wait";
  /** Absent for `*`. A character one is an internal file. */
  unit?: Expr;
  /** `*`, the label of a `format` statement, or an expression; absent when unformatted or by namelist. */
  format?: "*" | number | Expr;
  namelist?: NamelistSymbol;
  /** All the others but `err`, `end` and `eor`, by keyword in lower case. */
  specifiers: Map<string, Expr>;
  branches: { err?: number; end?: number; eor?: number };
  items: ListItem[];
  /** The scope that it stands in, where defined input and output are looked up. */
  scope: Scope;
}

/** A statement with a syntax error, or a call that cannot be resolved. It may do anything to its operands. */
export interface UnknownStatement extends Base {
  kind: "unknown";
  /** Absent where it could not be parsed, so that it may do anything at all. */
  operands?: Expr[];
}

export type Statement =
  | Assignment
  | PointerAssignment
  | CallStatement
  | IntrinsicStatement
  | Allocate
  | Deallocate
  | Nullify
  | If
  | SelectCase
  | SelectType
  | SelectRank
  | Do
  | DoConcurrent
  | Forall
  | Where
  | Associate
  | BlockConstruct
  | ExitOrCycle
  | Goto
  | ComputedGoto
  | AssignedGoto
  | AssignLabel
  | ArithmeticIf
  | Return
  | Stop
  | Continue
  | ImageControl
  | Entry
  | InputOutput
  | UnknownStatement;
