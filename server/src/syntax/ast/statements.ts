import type { Comment, Span, Trivia } from "../../source/source.js";
import type { Specification } from "./declarations.js";
import type { Argument, Bound, Expr, ListItem, LoopControl, Name, Range, TypeSpec } from "./expressions.js";
import type { Signature } from "./units.js";

/** The span leaves out the label. That of a construct runs to the end of its `end` statement. */
export interface Base extends Span, Trivia {
  label?: number;
}

/**
 * A label on a statement that ends a construct becomes a `continue` with that label and an empty span: last in the
 * body of a `do`, a `block` or a program unit, and after any other construct. The statement that ends a labelled `do`
 * is the last of its body; where loops share it, of the innermost.
 */
export interface Block {
  statements: Statement[];
  /** Comments between the last statement and whatever ends the block. */
  closingComments?: Comment[];
}

interface Construct extends Base {
  name?: Name;
  /** The opening statement. */
  header: Span;
  /** The closing statement; empty where there is none. */
  footer: Span;
}

/** The first clause of an `if` or a `where` has the construct's header, and no trivia of its own. */
export interface Clause extends Trivia {
  header: Span;
  body: Block;
}

/** Also a statement function. */
export interface Assignment extends Base {
  kind: "assignment";
  target: Expr;
  value: Expr;
}

export interface PointerAssignment extends Base {
  kind: "pointer-assignment";
  /** Without its bounds. */
  pointer: Expr;
  bounds?: Bound[];
  target: Expr;
}

export interface Call extends Base {
  kind: "call";
  /** A `name` or a `member`. */
  callee: Expr;
  args: Argument[];
}

export interface Allocation extends Span {
  /** Without its bounds and cobounds. */
  object: Expr;
  bounds: Bound[];
}

export interface Allocate extends Base {
  kind: "allocate";
  typeSpec?: TypeSpec;
  allocations: Allocation[];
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

export interface If extends Construct {
  kind: "if";
  clauses: (Clause & { condition?: Expr })[];
  /** `if (condition) statement`, whose header is `if (condition)`. */
  inline: boolean;
}

export interface SelectCase extends Construct {
  kind: "select-case";
  selector: Expr;
  /** The default has no values. */
  clauses: (Clause & { values?: (Expr | Range)[] })[];
}

export interface SelectType extends Construct {
  kind: "select-type";
  associateName?: Name;
  selector: Expr;
  /** `class default` has no type, and `exact` is `type is`. */
  clauses: (Clause & { typeSpec?: TypeSpec; exact: boolean })[];
}

export interface SelectRank extends Construct {
  kind: "select-rank";
  associateName?: Name;
  selector: Expr;
  /** `rank default` has no rank. */
  clauses: (Clause & { rank?: Expr | "*" })[];
}

export interface Do extends Construct {
  kind: "do";
  control?: LoopControl;
  condition?: Expr;
  body: Block;
}

export interface ConcurrentHeader {
  typeSpec?: TypeSpec;
  controls: LoopControl[];
  mask?: Expr;
}

export interface DoConcurrent extends Construct, ConcurrentHeader {
  kind: "do-concurrent";
  /** Named in `local` and `local_init`. */
  locals: Name[];
  body: Block;
}

/** The construct or the statement. */
export interface Forall extends Construct, ConcurrentHeader {
  kind: "forall";
  body: Block;
}

/** The construct or the statement. */
export interface Where extends Construct {
  kind: "where";
  clauses: (Clause & { mask?: Expr })[];
}

export interface Associate extends Construct {
  kind: "associate";
  associations: { name: Name; selector: Expr }[];
  body: Block;
}

export interface BlockConstruct extends Construct {
  kind: "block";
  form: "block" | "critical" | "change team";
  /** Declarations and executable statements, in order. */
  body: Block;
}

export interface ExitOrCycle extends Base {
  kind: "exit" | "cycle";
  name?: Name;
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
  variable: Name;
  /** Empty where there is no list. */
  targets: number[];
}

export interface AssignLabel extends Base {
  kind: "assign-label";
  variable: Name;
  target: number;
}

export interface ArithmeticIf extends Base {
  kind: "arithmetic-if";
  value: Expr;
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

export interface Continue extends Base {
  kind: "continue";
}

export interface ImageControl extends Base {
  kind: "image-control";
  /** In lower case with single blanks: "sync all", "event post", "lock", "fail image"... */
  keyword: string;
  args: Argument[];
}

export interface Entry extends Base, Signature {
  kind: "entry";
  name: Name;
}

export interface InputOutput extends Base {
  kind: "io";
  /** `print` is a `write` with no unit. */
  operation: "read" | "write" | "open" | "close" | "inquire" | "rewind" | "backspace" | "endfile" | "flush" | "wait";
  /** Absent for `*`. */
  unit?: Expr;
  /** `*`, a label, or an expression. A name may be that of a namelist group. */
  format?: "*" | number | Expr;
  /** All the others but `err`, `end` and `eor`, by keyword in lower case; also "nml" and "iolength". */
  specifiers: Map<string, Expr>;
  branches: { err?: number; end?: number; eor?: number };
  items: ListItem[];
}

/** A statement that could not be read. Its problem has been reported. It may have been a declaration. */
export interface Unreadable extends Base {
  kind: "error";
}

export type Executable =
  | Assignment
  | PointerAssignment
  | Call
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
  | InputOutput;

export type Statement = Specification | Executable | Unreadable;
