import { type TableName, TABLES_START } from "../../../../runtime/src/kernels/tables.js";
import type { Expr, ProcedureSymbol, Scope, Statement, Type, Variable } from "../../semantics/model/index.js";
import type { Location, Span } from "../../source/source.js";
import type { Context } from "../emit/context.js";
import type { Fault } from "./checks.js";
import {
  type ArrayView,
  type Bounds,
  denseDimensions,
  type Entity,
  representationOf,
  sizeOf,
  storageAt,
  unsuited,
} from "./entities.js";
import { Inputs } from "./inputs.js";
import type { Recursion } from "./recursion.js";
import { Builder } from "./wasm/builder.js";
import type { FunctionType } from "./wasm/encode.js";
import {
  add,
  apply,
  cast,
  constant,
  int,
  knownInt,
  type Label,
  type Local,
  multiply,
  type Node,
  type Routine,
  type ValueType,
} from "./wasm/nodes.js";

// The runtime's Kernel and Arena agree on these.
export const EXIT = { normal: 0, declined: -1, outOfMemory: -2 };
const STATIC_START = 2 ** 14;
const STACK_END = 2 ** 32 - 2 ** 17;
const LARGEST_STATIC = 2 ** 14;

/** Something that a jump can leave or repeat. */
export interface Target {
  construct?: Statement;
  end?: Label;
  again?: Label;
  /** The Fortran labels that mean each. */
  breaks?: ReadonlySet<number>;
  continues?: ReadonlySet<number>;
}

/** A procedure whose statements are being compiled in place of its call. */
export interface Activation {
  procedure?: ProcedureSymbol;
  targets: Target[];
  /** Where the stack goes back to, at the ends of the statement and the expressions that are being compiled. */
  marks: Local[];
  scope: Scope;
  /** The statement that is being compiled. */
  span: Span;
  returns?: Label;
}

export interface Import extends FunctionType {
  /** Writes the arrow function. */
  spell(ctx: Context): string;
}

/** The state of compiling one kernel. */
export class Compilation {
  readonly builder = new Builder();
  readonly inputs: Inputs;
  /** The variables that belong to the kernel; null for an absent argument. */
  readonly variables = new Map<Variable, Entity | null>();
  /** What each dummy procedure of a compiled call stands for. */
  readonly procedures = new Map<ProcedureSymbol, ProcedureSymbol>();
  /** What stands for a part of an array expression while one element is compiled. */
  readonly elements = new Map<Expr, Entity>();
  /** The elemental operations above those parts, which then give one element too. */
  readonly operations = new Set<Expr>();
  readonly activations: Activation[];
  readonly imports: Import[] = [];
  readonly tables = new Set<TableName>();
  private readonly helpers = new Map<string, Routine>();
  /** The recursive procedure whose function is being compiled. */
  recursion: Recursion | undefined;
  /** Counts the calls of such functions, which are work as the passes of a loop are. */
  readonly calls: Local = { ...this.builder.local("i64"), shared: true };
  /** The statements that end the kernel, to be run in TypeScript, and the faults that end it. */
  readonly escapes: (Statement | Fault)[] = [];
  /** The lines that allocate and release, for the messages of faults. */
  readonly places: string[] = [];
  private readonly locations = new Map<Span, Location>();
  /** Left when the kernel ends. */
  readonly end: Label = {};
  readonly exit = this.builder.local("i32");
  /** How many arrays and views its TypeScript would make. */
  temporaries = 0;
  /** How often the stack has been pushed. */
  pushes = 0;
  private lastingPushes = 0;
  private nextStatic = STATIC_START;

  constructor(
    readonly ctx: Context,
    /** The statement that the kernel stands for. */
    readonly root: Statement,
    /** What earlier attempts found that they needed from the start. */
    readonly wishes: Set<string>,
  ) {
    this.inputs = new Inputs(this);
    this.activations = [{ targets: [], marks: [], scope: ctx.scope, span: root }];
  }

  get location(): Location {
    const { scope, span } = this.activation;
    if (!this.locations.has(span)) this.locations.set(span, scope.source.locate(span));
    return this.locations.get(span) as Location;
  }

  /** The statement that is being compiled, as an index into `places` from 1. */
  place(): Node {
    const { file, start } = this.location;
    return int(this.places.push(`${file.path}:${file.positionAt(start).line}`));
  }

  get activation(): Activation {
    return this.activations[this.activations.length - 1];
  }

  /** Gives up this attempt, unless it was started with the wish. */
  wish(name: string): void {
    if (this.wishes.has(name)) return;
    this.wishes.add(name);
    unsuited();
  }

  /** A function that the module holds once, however often it is called. */
  helper(name: string, types: readonly ValueType[], body: (...parameters: Local[]) => Node): Routine {
    if (!this.helpers.has(name)) this.helpers.set(name, this.builder.routine(types, body));
    return this.helpers.get(name) as Routine;
  }

  /** Room on the stack for so many elements. */
  push(bounds: readonly Bounds[], unit: number): Node {
    const { builder } = this;
    const real = (node: Node): Node => cast("f64.convert_i32_u", node);
    const end = bounds.reduce((bytes, { extent }) => apply("mul", bytes, real(extent)), constant("f64", unit));
    builder.when(apply("gt", apply("add", end, real(builder.stack)), constant("f64", STACK_END)), () =>
      builder.emit({ kind: "return", value: int(EXIT.outOfMemory) }),
    );
    const address = builder.keep(builder.stack);
    builder.set(
      builder.stack,
      apply("and", add(add(address, apply("mul", sizeOf(bounds), int(unit))), int(15)), int(-16)),
    );
    this.pushes++;
    return address;
  }

  /** Room that the end of the statement does not free. The statement's own temporaries then stay as well. */
  pushLasting(bounds: readonly Bounds[], unit: number): Node {
    this.lastingPushes++;
    const address = this.push(bounds, unit);
    for (const mark of this.activation.marks) this.builder.set(mark, this.builder.stack);
    return address;
  }

  /** A fixed address, which other kernels use as well. */
  staticRoom(bytes: number): number {
    const address = this.nextStatic;
    return (this.nextStatic += Math.ceil(bytes / 16) * 16) > TABLES_START ? unsuited() : address;
  }

  /** An array that lasts until the stack is restored. Outside a recursion, a small one has a fixed address. */
  newArray(type: Type, bounds: readonly Bounds[]): ArrayView {
    const { partBytes, parts } = representationOf(type);
    const unit = partBytes * parts;
    const bytes = (knownInt(sizeOf(bounds)) ?? Infinity) * unit;
    const isStatic =
      !this.recursion &&
      bytes <= LARGEST_STATIC &&
      bounds.every(({ extent }) => (knownInt(extent) ?? Infinity) <= LARGEST_STATIC);
    const origin = isStatic ? int(this.staticRoom(bytes)) : this.push(bounds, unit);
    const end = add(origin, multiply(sizeOf(bounds), int(unit)));
    return { ...storageAt(this.builder, type, origin), dimensions: denseDimensions(this.builder, bounds, unit), end };
  }

  /** Frees the temporary arrays that `body` puts on the stack, but for those below an allocation that it has made. */
  temporarily(body: () => void): void {
    const { builder, activation } = this;
    const [pushes, lasting] = [this.pushes, this.lastingPushes];
    const mark = builder.local("i32");
    activation.marks.push(mark);
    const steps = builder.collect(body);
    activation.marks.pop();
    if (this.pushes > pushes) builder.set(mark, builder.stack);
    for (const step of steps) builder.steps.push(step);
    if (this.pushes > pushes) builder.set(builder.stack, mark);
    if (this.lastingPushes === lasting) this.pushes = pushes;
  }

  /** Frees all that a procedure puts on the stack; or, where its result lies there, leaves that to the caller. */
  lastingly(keepsResult: boolean, body: () => void): void {
    const { builder } = this;
    const [pushes, lasting] = [this.pushes, this.lastingPushes];
    const steps = builder.collect(body);
    this.lastingPushes = lasting;
    const mark = this.pushes > pushes && !keepsResult ? builder.keep(builder.stack) : undefined;
    for (const step of steps) builder.steps.push(step);
    if (!mark) return;
    builder.set(builder.stack, mark);
    this.pushes = pushes;
  }
}
