import { type TableName, TABLES_START } from "../../../../runtime/src/kernels/tables.js";
import type {
  DerivedTypeSymbol,
  Expr,
  ProcedureSymbol,
  Scope,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import type { Location, Span } from "../../source/source.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import type { Fault } from "./checks.js";
import { type Bounds, type Cell, type Entity, type Held, sizeOf, unsuited } from "./entities.js";
import { Inputs } from "./inputs.js";
import type { RecordLayout } from "./memory/records.js";
import type { Recursion } from "./recursion.js";
import { Builder } from "../../optimise/wasm/builder.js";
import type { FunctionType } from "../../optimise/wasm/encode.js";
import {
  add,
  apply,
  branchesOut,
  cast,
  constant,
  int,
  knownInt,
  type Label,
  type Local,
  type Node,
  type Routine,
  type ValueType,
} from "../../optimise/wasm/nodes.js";

// The runtime's Kernel and Arena agree on these.
export const EXIT = { normal: 0, declined: -1, outOfMemory: -2 };
const STATIC_START = 2 ** 14;
/** The heap starts here, so that what follows the header of a block is aligned. */
const HEAP_TOP = 2 ** 32 - 2 ** 17 - 8;
const LARGEST_STATIC = 2 ** 14;
/** Larger arrays of fixed size would leave too little for the rest. */
const LARGEST_FIXED = 2 ** 29;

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
  scope: Scope;
  /** The statement that is being compiled. */
  span: Span;
  returns?: Label;
}

export interface Import extends FunctionType {
  /** Writes the arrow function. */
  spell(ctx: Context): Expression;
}

/** The state of compiling one kernel. */
export class Compilation {
  readonly builder = new Builder();
  readonly inputs: Inputs;
  /** The variables that belong to the kernel; null for an absent argument. */
  readonly variables = new Map<Variable, Held | null>();
  /** What each dummy procedure of a compiled call stands for. */
  readonly procedures = new Map<ProcedureSymbol, ProcedureSymbol>();
  readonly procedurePointers = new Map<ProcedureSymbol, Cell>();
  /** What stands for a part of an array expression while one element is compiled. */
  readonly elements = new Map<Expr, Entity>();
  /** The elemental operations above those parts, which then give one element too. */
  readonly operations = new Set<Expr>();
  readonly activations: Activation[];
  readonly imports: Import[] = [];
  readonly tables = new Set<TableName>();
  private readonly helpers = new Map<string, Routine>();
  /** The recursive procedures whose functions are being compiled, the innermost last. */
  recursions: Recursion[] = [];
  /** What to report where the stack fills up in one of those functions: a line at which it calls itself. */
  readonly overflows = new Map<Routine, Fault>();
  readonly layouts = new Map<DerivedTypeSymbol, RecordLayout>();
  /** The types whose components are being copied or released. */
  readonly expanding = new Set<DerivedTypeSymbol>();
  /** The heap lies above this address, and the stack below. */
  readonly heapBottom: Local = { ...this.builder.local("i32"), shared: true };
  /** Where the heap notes its free blocks, once it is used. */
  freeLists: number | undefined;
  /** It deallocates through a pointer, which must then lead to its own heap. */
  freesTargets = false;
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
  /** How many output statements it has. */
  outputs = 0;
  /** How often the stack has been pushed. */
  private pushes = 0;
  /** What is to be freed at the end of the statement or the call that is being compiled. */
  private endings: (() => void)[] | undefined;
  readonly laterWishes = new Set<string>();
  private nextStatic = STATIC_START;

  constructor(
    readonly ctx: Context,
    /** The statement that the kernel stands for. */
    readonly root: Statement,
    /** What earlier attempts found that they needed from the start. */
    readonly wishes: Set<string>,
  ) {
    this.inputs = new Inputs(this);
    this.inputs.prologue.push({ kind: "set", local: this.heapBottom, value: int(HEAP_TOP) });
    this.activations = [{ targets: [], scope: ctx.scope, span: root }];
  }

  /** It stands for all the statements of the main program, so that nothing else sees the program's variables. */
  get isWholeProgram(): boolean {
    return this.root.kind === "block" && this.root.scope.kind === "program";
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

  /** Stands for an address that only the next attempt has. This one goes on, to find the other wishes. */
  wishForAddress(name: string): Node {
    this.laterWishes.add(name);
    return int(0);
  }

  /** A function that the module holds once, however often it is called. */
  helper(name: string, types: readonly ValueType[], body: (...parameters: Local[]) => Node): Routine {
    if (!this.helpers.has(name)) this.helpers.set(name, this.builder.routine(types, body));
    return this.helpers.get(name) as Routine;
  }

  /** Room on the stack for so many elements. */
  private push(bounds: readonly Bounds[], unit: number): Node {
    const { builder } = this;
    const real = (node: Node): Node => cast("f64.convert_i32_u", node);
    const end = bounds.reduce((bytes, { extent }) => apply("mul", bytes, real(extent)), constant("f64", unit));
    builder.when(apply("gt", apply("add", end, real(builder.stack)), real(this.heapBottom)), () =>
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

  /** A fixed address, which other kernels use as well. */
  staticRoom(bytes: number): number {
    const address = this.nextStatic;
    return (this.nextStatic += Math.ceil(bytes / 16) * 16) > TABLES_START ? unsuited() : address;
  }

  /** Room that lasts until the stack is restored. Outside a recursion, a small one has a fixed address. */
  room(bounds: readonly Bounds[], unit: number): Node {
    const bytes = bounds.reduce((all, { extent }) => all * (knownInt(extent) ?? NaN), unit);
    if (bytes > LARGEST_FIXED) unsuited();
    const isStatic = this.recursions.length === 0 && bytes <= LARGEST_STATIC && this.nextStatic < TABLES_START / 2;
    return isStatic ? int(this.staticRoom(bytes)) : this.push(bounds, unit);
  }

  /** Has something freed at the end of the statement or the call, if this point was reached. */
  atEnd(free: () => void): void {
    const { builder } = this;
    const isReached = builder.local("i32");
    builder.set(isReached, int(1));
    (this.endings ?? unsuited()).push(() =>
      builder.when(isReached, () => {
        free();
        builder.set(isReached, int(0));
      }),
    );
  }

  /** Frees what `body` puts on the stack and leaves for its end. Nothing may then branch out of it. */
  temporarily(body: () => void): void {
    const { builder, pushes, endings: outer } = this;
    const endings: (() => void)[] = (this.endings = []);
    const steps = builder.collect(body);
    if ((this.pushes > pushes || endings.length > 0) && branchesOut(steps, this.end)) unsuited();
    for (const free of endings) steps.push(...builder.collect(free));
    const mark = this.pushes > pushes ? builder.keep(builder.stack) : undefined;
    for (const step of steps) builder.steps.push(step);
    if (mark) builder.set(builder.stack, mark);
    [this.pushes, this.endings] = [pushes, outer];
  }

  /** Makes what lasts as long as the kernel, before anything else. */
  lastingly<T>(make: () => T): T {
    const { builder, pushes, endings, recursions } = this;
    const { depth } = builder;
    [this.endings, this.recursions, builder.depth] = [[], [], 0];
    const made = this.inputs.inPrologue(make);
    [this.pushes, this.endings, this.recursions, builder.depth] = [pushes, endings, recursions, depth];
    return made;
  }
}
