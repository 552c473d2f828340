import type {
  DerivedTypeSymbol,
  Expr,
  ProcedureSymbol,
  Scope,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import type { Location, Span } from "../../source/source.js";
import { arrow, call, named, nonNull, type Operand, quote } from "../../tree/build/expressions.js";
import { type Action, declaration, returning, statementOf } from "../../tree/build/statements.js";
import { namedType } from "../../tree/build/types.js";
import type {
  Expression,
  Name,
  Parameter as TreeParameter,
  Statement as TreeStatement,
  Type as TreeType,
} from "../../tree/nodes.js";
import type { OutputFile } from "../plan/files.js";
import type { Plan } from "../plan/plan.js";
import { isSimple } from "./code.js";
import { Imports } from "./imports.js";
import { Refusal } from "./refusal.js";
import { Writer } from "./writer.js";

const RUNTIME = "farport/runtime";

/** Something that a jump can leave, or go to the start or the end of. */
export interface Frame {
  kind: "loop" | "switch" | "block";
  /** The label that it gets if a jump needs one. */
  label: string;

  labelled?: boolean;
  construct?: Statement;
  /** The Fortran labels that stand for leaving it, for its next pass, and for the end of the procedure. */
  breaks?: ReadonlySet<number>;
  continues?: ReadonlySet<number>;
  returns?: ReadonlySet<number>;
  /** The variable of a state machine, which is set to the label before the next pass. */
  state?: Name;
  /** Writes what must happen on the way out. */
  cleanUp?: () => void;
  /** For the procedure itself: writes its `return`. */
  finish?: (choice?: Expression) => void;
}

/** The state of writing one file. */
export class Context {
  readonly out: Writer;
  readonly imports: Imports;
  scope: Scope;
  /** The procedure or entry being written. */
  procedure: ProcedureSymbol | undefined;
  frames: Frame[] = [];
  /** Code at the top level of the file is being written, where a procedure's own constants are not in scope. */
  atTopLevel = true;
  /** The optional arguments that an enclosing `if` has found present. */
  present: ReadonlySet<Variable> = new Set();
  /** What stands for an associate name, or for the result of another entry of the function. */
  readonly bound = new Map<Variable, Expr>();
  /** The constants that hold declared lengths as they were on entry. */
  readonly lengths = new Map<Expr, Expression>();
  /** The TypeScript beside a kernel is being written. */
  inFallback = false;
  /** The labels that something in the procedure branches to. */
  targets: ReadonlySet<number> = new Set();
  /** The declarations of the profiler's sites. */
  readonly sites: TreeStatement[] = [];

  constructor(
    readonly plan: Plan,
    readonly file: OutputFile,
    scope: Scope,
  ) {
    this.scope = scope;
    this.imports = new Imports(file);
    this.out = new Writer((name) => file.names.isTaken(name) || this.imports.isTaken(name));
    this.imports.avoid = (name) => this.temporaries.has(name);
  }

  private readonly temporaries = new Set<string>();

  /** The local name of an export of the runtime. */
  runtime(name: string): Name {
    return named(this.imports.add(RUNTIME, name, false));
  }

  runtimeType(name: string, ...args: TreeType[]): TreeType {
    return namedType(this.imports.add(RUNTIME, name, true), ...args);
  }

  /** The name by which this file knows a symbol, importing it where need be. */
  nameOf(symbol: Variable | ProcedureSymbol | DerivedTypeSymbol, typeOnly = false): Name {
    const home = this.plan.files.homeOf(symbol);
    if (home === undefined || home === this.file) return named(this.file.names.of(symbol));
    return this.imported(home, home.names.of(symbol), typeOnly);
  }

  imported(home: OutputFile, name: string, typeOnly = false): Name {
    if (home === this.file) return named(name);
    home.used.add(name);
    return named(this.imports.add(`./${home.stem}.js`, name, typeOnly));
  }

  fresh(base: string): Name {
    const name = this.out.fresh(base);
    this.temporaries.add(name);
    return named(name);
  }

  /** A call of an export of the runtime. */
  call(name: string, ...args: (Operand | undefined)[]): Expression {
    return call(this.runtime(name), ...args);
  }

  /** The arguments of some code, if it is a call of that export of the runtime. */
  argumentsOf(code: Expression, name: string): Expression[] | undefined {
    const isIt =
      code.kind === "call" && code.callee.kind === "name" && code.callee.name === this.imports.localOf(RUNTIME, name);
    return isIt ? code.args : undefined;
  }

  /** Code that gives null or undefined where a variable has no storage or is absent, which it must not be. */
  defined(code: Expression, name: string): Expression {
    return this.plan.options.checks ? this.call("defined", code, quote(name)) : nonNull(code);
  }

  statement(action: Action): void {
    this.out.add(statementOf(action));
  }

  /** Evaluates code now, into a constant. */
  temporary(base: string, code: Expression): Name {
    const name = this.fresh(base);
    this.statement(declaration("const", name, code));
    return name;
  }

  /** Code that may be repeated. */
  once(base: string, code: Expression): Expression {
    return isSimple(code) ? code : this.temporary(base, code);
  }

  /** One expression, also where `body` needs statements before its value. */
  expression(body: () => Expression): Expression {
    const { value, statements } = this.out.capture(() => this.out.scoped(body));
    return statements.length === 0 ? value : call(arrow([], [...statements, returning(value)]));
  }

  /** The statements that `body` writes, as the body of an arrow function. */
  arrow(parameters: readonly (Name | TreeParameter)[], body: () => void): Expression {
    return arrow(parameters, this.out.nested(body));
  }

  /** Runs `body` with some of the state changed. */
  within<T>(
    changes: Partial<
      Pick<Context, "scope" | "procedure" | "frames" | "atTopLevel" | "present" | "targets" | "inFallback">
    >,
    body: () => T,
  ): T {
    const { scope, procedure, frames, atTopLevel, present, targets, inFallback } = this;
    Object.assign(this, changes);
    try {
      return body();
    } finally {
      Object.assign(this, { scope, procedure, frames, atTopLevel, present, targets, inFallback });
    }
  }

  /** Attributes the lines that follow to a piece of the current scope's source. */
  at(span: Span): void {
    this.out.origin = this.scope.source.locate(span);
  }

  get location(): Location {
    return this.out.origin ?? this.scope.source.locate(this.scope);
  }

  refuse(what: string): never {
    throw new Refusal({ kind: "unsupported", message: `${what} is not supported`, location: this.location });
  }
}
