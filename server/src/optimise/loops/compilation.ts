// The state of one attempt to compile one loop.
import {
  FIXED_ARRAYS,
  COPIES,
  MAILBOX,
  RECORD_AT,
  RECORD_LENGTH,
} from "../../../../runtime/src/optimised/definition.js";
import type { ArrayFault, Recorded } from "../../../../runtime/src/optimised/definition.js";
import type { Node as TreeNode, Statement } from "../../tree/nodes.js";
import type { Guesser } from "../guesses.js";
import type { Meaning, Program, Unit } from "../program.js";
import { Builder } from "../wasm/builder.js";
import { int, knownInt, type Label, type Local, type Node, type Step } from "../wasm/nodes.js";
import type { Decisions } from "./decisions.js";
import { weightOf } from "./effort.js";
import type { Frame } from "./frames.js";
import { Inputs } from "./inputs.js";
import { describe, unsuited, type Value } from "./values.js";

/** A place in the source, and the function that it lies in. */
export interface Site {
  unit: Unit;
  node: TreeNode;
  name: string;
}

/** A name that a piece of source needs, where that piece is run outside the compiled code. */
export type Supplied = [name: string, value: { recorded: Recorded; isBoolean: boolean } | Meaning];

/** Why the compiled code hands back to JavaScript before the loop's end. */
export type Exit = { sites: Site[] } & (
  | { kind: "array"; fault: ArrayFault }
  /** A function of the runtime is sure to throw, and is called again to do so. */
  | { kind: "call"; name: string; args: Recorded[] }
  /** These statements leave the loop or end the program. */
  | { kind: "statements"; statements: Statement[]; supplied: Supplied[] }
  /** A function of the runtime is sure to throw for vectors of these sizes. */
  | { kind: "sizes"; name: string; sizes: Recorded[] }
  | { kind: "absent"; absence: Recorded; field: string }
  | { kind: "limit"; what: string }
);

/** A test that an integer lies from 0 to below a count. */
export interface RangeCheck {
  /** An i64, or an i32. */
  position: Node;
  count: Node;
}

export interface Surroundings {
  program: Program;
  guesser: Guesser;
  checks: boolean;
}

/** The memory that V8 takes to compile a function grows with its variables times its branches, until it aborts. */
const MOST_STEPS = 12_000;

export class Compilation {
  readonly builder = new Builder(weightOf);
  readonly inputs: Inputs;
  readonly exits: Exit[] = [];
  /** The names of the functions of numbers that the code calls, and how many arguments each takes. */
  readonly imports: { name: string; arity: number }[] = [];
  /** The steps that test subscripts, which a loop may be able to do once before it starts. */
  readonly rangeChecks = new Map<Step, RangeCheck[]>();
  readonly exitCode: Local = this.builder.local("i32");
  readonly end: Label = {};
  frame!: Frame;
  /** How many branches and loops lie around the code that is being compiled. */
  depth = 0;
  /** How many arrays of a size that is not constant have been made. */
  stackArrays = 0;
  /** The most passes of any loop whose bounds are constant, or that nothing bounds. */
  mostPasses = 0;
  private fixedTop = FIXED_ARRAYS;

  /** `anchor` is the loop, with its labels. */
  constructor(
    readonly world: Surroundings,
    readonly unit: Unit,
    readonly anchor: Statement,
    readonly decisions: Decisions,
  ) {
    this.inputs = new Inputs(this);
  }

  /** An id for a variable or a construct, which is the same in each attempt and differs for each call that is inlined. */
  idOf(thing: object): string {
    return `${this.frame.id}/${this.world.program.idOf(thing)}`;
  }

  /** Notes the statement or the call that is being compiled, for errors. */
  at(node: TreeNode): void {
    this.frame.current = node;
    if (this.builder.size > MOST_STEPS) unsuited("it is too large, with the procedures that it calls");
  }

  /** The places of the calls that lead to the code being compiled, the innermost first, without the runtime's own. */
  get sites(): Site[] {
    const sites: Site[] = [];
    for (let frame: Frame | undefined = this.frame; frame; frame = frame.caller)
      if (!frame.unit.isRuntime) sites.push({ unit: frame.unit, node: frame.current, name: frame.name });
    return sites;
  }

  nested<T>(body: () => T): T {
    this.depth++;
    try {
      return body();
    } finally {
      this.depth--;
    }
  }

  /** Ends the compiled code. `describeExit` gets a function by which it can leave values for JavaScript. */
  leave(describeExit: (record: (value: Value | Node) => Recorded) => Exit): void {
    const { builder } = this;
    let count = 0;
    const record = (value: Value | Node): Recorded => {
      if (value.kind === "constant") return { constant: value.value };
      if (value.kind === "list") return value.items.map(record);
      const node = value.kind === "number" ? value.double : value.kind === "boolean" ? value.test : value;
      if (!("instruction" in node) && node.kind !== "const" && node.kind !== "local" && node.kind !== "call")
        return unsuited(`it leaves the loop with ${describe(node)}`);
      if (node.kind === "const" && Number.isFinite(Number(node.value)) && !Object.is(node.value, -0))
        return { constant: Number(node.value) };
      if (count === RECORD_LENGTH) unsuited("it leaves the loop with too many values");
      const double: Node =
        node.type === "f64"
          ? node
          : { kind: "apply", type: "f64", instruction: `f64.convert_${node.type}_s`, args: [node] };
      builder.store("f64.store", int(MAILBOX + RECORD_AT + 8 * count), double);
      return count++;
    };
    builder.set(this.exitCode, int(this.exits.push(describeExit(record))));
    builder.branch(this.end);
  }

  /** As `leave`, where a condition holds. Gives the step that tests it. */
  leaveIf(condition: Node, describeExit: Parameters<Compilation["leave"]>[0]): Step | undefined {
    this.builder.when(condition, () => this.leave(describeExit));
    return knownInt(condition) === undefined ? this.builder.steps.at(-1) : undefined;
  }

  /** Stops with a clear error where JavaScript could go on, and the compiled code cannot. */
  stopIf(condition: Node, what: string): void {
    this.leaveIf(condition, () => ({ kind: "limit", what, sites: this.sites }));
  }

  /** A call of a function of numbers that stays JavaScript. It must have no effects. */
  callOut(name: string, args: Node[]): Node {
    let callee = this.imports.findIndex((each) => each.name === name && each.arity === args.length);
    if (callee < 0) callee = this.imports.push({ name, arity: args.length }) - 1;
    return { kind: "call", type: "f64", callee, args };
  }

  /** An address that no other array has, if there is room. No call is recursive, so one for each is enough. */
  fixedAddress(bytes: number): Node | undefined {
    if (this.fixedTop + bytes > COPIES) return undefined;
    this.fixedTop += Math.ceil(bytes / 16) * 16;
    return int(this.fixedTop - Math.ceil(bytes / 16) * 16);
  }
}
