// Runs the passes of a simple loop two or four at a time. Nothing is summed across passes, so every result is the same.
import { assignedIn, splitAddress, sumOf, varies } from "./addresses.js";
import {
  add,
  apply,
  int,
  isRisky,
  type Local,
  multiply,
  type Node,
  someNode,
  type Step,
  subtract,
  type ValueType,
} from "./nodes.js";
import { OPCODES } from "./opcodes.js";

const VECTOR_BYTES = 16;
const SHAPES: Partial<Record<ValueType, string>> = { i32: "i32x4", i64: "i64x2", f32: "f32x4", f64: "f64x2" };
const bytesOf = (type: ValueType): number => (type.endsWith("32") ? 4 : 8);
const MOST_CHECKS = 64;

export interface VectorLoop {
  lanes: number;
  /** Holds where no store of one pass touches what a nearby pass uses. */
  isSafe: Node;
  /** Steps for before the loop, to be taken once it is known to be safe. */
  before: Step[];
  body: Step[];
}

class NotVectorisable extends Error {}

function vectorOf(instruction: string, ...args: Node[]): Node {
  if (!OPCODES.has(instruction)) throw new NotVectorisable();
  return { kind: "apply", type: "v128", instruction, args };
}

class Vectoriser {
  readonly before: Step[] = [];
  size = 0;
  /** The address of each access in the first pass. */
  readonly moving: { first: Node; isStore: boolean }[] = [];
  readonly still: Node[] = [];
  private readonly assigned: Set<Local>;
  /** What each local that the body has set so far holds. */
  private readonly values = new Map<Local, Node>();

  constructor(
    private readonly counter: Local,
    body: readonly Step[],
    private readonly newLocal: (type: ValueType) => Local,
  ) {
    this.assigned = assignedIn(body).add(counter);
  }

  steps(steps: readonly Step[], mask?: Node): Step[] {
    return steps.flatMap((step): Step[] => {
      if (step.kind === "set" && !mask) return this.set(step.local, this.substituted(step.value));
      if (step.kind === "if") {
        const test = this.newLocal("v128");
        const within = (own: Node): Node => (mask ? vectorOf("v128.and", mask, own) : own);
        return [
          { kind: "set", local: test, value: this.mask(this.substituted(step.condition)) },
          ...this.steps(step.yes, within(test)),
          ...this.steps(step.no, within(vectorOf("v128.not", test))),
        ];
      }
      if (step.kind !== "store" || !step.instruction.endsWith(".store")) throw new NotVectorisable();
      const address = this.substituted(step.address);
      if (!this.moves(address, step.value.type, true)) throw new NotVectorisable();
      const value = this.lanes(this.substituted(step.value));
      const old: Node = { kind: "load", type: "v128", instruction: "v128.load", address, offset: 0 };
      return [
        {
          kind: "store",
          instruction: "v128.store",
          address,
          offset: 0,
          value: mask ? vectorOf("v128.bitselect", value, old, mask) : value,
        },
      ];
    });
  }

  private set(local: Local, value: Node): Step[] {
    const isIndex = local.type === "i32" && !someNode(value, (part) => part.kind === "load" || part.type === "v128");
    if (isIndex) {
      this.values.set(local, value);
      return [];
    }
    const vector = this.newLocal("v128");
    const steps: Step[] = [{ kind: "set", local: vector, value: this.lanes(value) }];
    this.values.set(local, { kind: "apply", type: local.type, instruction: "lanes", args: [vector] });
    return steps;
  }

  /** A local that is read before it is set carries a value from one pass to the next. */
  private substituted(node: Node): Node {
    if (node.kind === "local") {
      const value = this.values.get(node);
      if (!value && node !== this.counter && this.assigned.has(node)) throw new NotVectorisable();
      return value ?? node;
    }
    if (isRisky(node)) throw new NotVectorisable();
    return node.kind === "load"
      ? { ...node, address: this.substituted(node.address) }
      : "args" in node
        ? { ...node, args: node.args.map((arg) => this.substituted(arg)) }
        : node;
  }

  private useSize(type: ValueType): string {
    if ((this.size ||= bytesOf(type)) !== bytesOf(type)) throw new NotVectorisable();
    return SHAPES[type] as string;
  }

  /** True for an address that advances by one element on each pass, false for one that stays. */
  private moves(address: Node, type: ValueType, isStore: boolean): boolean {
    if (someNode(address, (part) => part.type === "v128")) throw new NotVectorisable();
    const { varying, steady, constant } = splitAddress(address, this.assigned);
    const terms = varying.filter(({ factor }) => factor !== 0);
    if (terms.length === 0) return false;
    this.useSize(type);
    if (terms.length > 1 || terms[0].node !== this.counter || terms[0].factor !== this.size)
      throw new NotVectorisable();
    this.moving.push({ first: sumOf([...steady, ...terms], int(constant)), isStore });
    return true;
  }

  private isUniform(node: Node): boolean {
    return !someNode(node, (part) => part === this.counter || part.type === "v128");
  }

  private splat(node: Node): Node {
    someNode(node, (part) => {
      if (part.kind === "load") this.still.push(part.address);
      return false;
    });
    if (this.still.some((address) => varies(address, this.assigned))) throw new NotVectorisable();
    const local = this.newLocal("v128");
    this.before.push({ kind: "set", local, value: vectorOf(`${this.useSize(node.type)}.splat`, node) });
    return local;
  }

  private lanes(node: Node): Node {
    if (this.isUniform(node)) return this.splat(node);
    const shape = this.useSize(node.type);
    if (node.kind === "load" && node.instruction.endsWith(".load") && this.moves(node.address, node.type, false))
      return { ...node, type: "v128", instruction: "v128.load" };
    if (node.kind !== "apply") throw new NotVectorisable();
    const { instruction, args } = node;
    if (instruction === "lanes") return args[0];
    if (instruction === "select")
      return vectorOf("v128.bitselect", this.lanes(args[0]), this.lanes(args[1]), this.mask(args[2]));
    const operation = instruction.slice(4);
    if (/^(eq|ne|[lg][te])/.test(operation)) throw new NotVectorisable();
    return vectorOf(
      /^(and|or|xor)$/.test(operation) ? `v128.${operation}` : `${shape}.${operation}`,
      ...args.map((arg) => this.lanes(arg)),
    );
  }

  /** All ones in each lane where a condition holds. */
  private mask(node: Node): Node {
    if (node.kind !== "apply") throw new NotVectorisable();
    const operation = node.instruction.slice(4);
    if (operation === "eqz") return vectorOf("v128.not", this.mask(node.args[0]));
    if (operation === "and" || operation === "or")
      return vectorOf(`v128.${operation}`, ...node.args.map((arg) => this.mask(arg)));
    if (!/^(eq|ne|[lg][te])/.test(operation)) throw new NotVectorisable();
    return vectorOf(`${this.useSize(node.args[0].type)}.${operation}`, ...node.args.map((arg) => this.lanes(arg)));
  }
}

/** For a loop whose counter goes up by one as far as `last`. Undefined where its body is not simple enough. */
export function vectorised(
  counter: Local,
  last: Node,
  steps: readonly Step[],
  newLocal: (type: ValueType) => Local,
): VectorLoop | undefined {
  const vectoriser = new Vectoriser(counter, steps, newLocal);
  let body: Step[];
  try {
    body = vectoriser.steps(steps);
  } catch (error) {
    if (error instanceof NotVectorisable) return undefined;
    throw error;
  }
  const { moving, still, size, before } = vectoriser;
  const span = multiply(add(subtract(last, counter), int(1)), int(size));
  const checks = moving.flatMap((store, i) => {
    if (!store.isStore) return [];
    const apart = moving.flatMap((other, j) => {
      if (j === i) return [];
      const distance = subtract(other.first, store.first);
      const isFar = apply("ge_u", add(distance, int(VECTOR_BYTES - 1)), int(2 * VECTOR_BYTES - 1));
      // What lies ahead of a later store is read before it changes, in either order.
      const isFine = j < i && !other.isStore ? apply("lt_u", distance, int(VECTOR_BYTES)) : apply("eqz", distance);
      return apply("or", isFar, isFine);
    });
    return [
      ...apart,
      ...still.map((address) => apply("ge_u", add(subtract(address, store.first), int(7)), add(span, int(7)))),
    ];
  });
  if (!moving.some(({ isStore }) => isStore) || checks.length > MOST_CHECKS) return undefined;
  return {
    lanes: VECTOR_BYTES / size,
    isSafe: checks.reduce((all, check) => apply("and", all, check), int(1)),
    before,
    body,
  };
}
