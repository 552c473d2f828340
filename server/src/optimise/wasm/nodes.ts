// A small tree form of WebAssembly. Instructions have their names from the specification.

export type ValueType = "i32" | "i64" | "f32" | "f64" | "v128";

export interface Local {
  kind: "local";
  type: ValueType;
  /** Read from the arguments, and never assigned again. */
  steady?: boolean;
  /** Assigned by one step, which comes before all its uses; or again, but only after something opaque. */
  kept?: boolean;
  /** Whether all functions see one variable, or each call its own. By default, shared if two functions name it. */
  shared?: boolean;
  /** How many recursive functions were being compiled when it was made. */
  depth?: number;
}

/** A function of the module. Its steps must end in a `return`. */
export interface Routine {
  parameters: Local[];
  result: ValueType;
  steps: Step[];
}

export type Node =
  | Local
  | { kind: "const"; type: ValueType; value: number | bigint }
  | { kind: "load"; type: ValueType; instruction: string; address: Node; offset: number; ofDescriptor?: boolean }
  | { kind: "apply"; type: ValueType; instruction: string; args: Node[] }
  | { kind: "call"; type: ValueType; callee: Routine | ImportIndex; args: Node[] };

export type ImportIndex = number;

/** What a branch names: the end of a block, or the start of a loop. */
export type Label = object;

export type Step =
  | { kind: "set"; local: Local; value: Node }
  | { kind: "store"; instruction: string; address: Node; offset: number; value: Node }
  | { kind: "if"; condition: Node; yes: Step[]; no: Step[] }
  | { kind: "block" | "loop"; label: Label; body: Step[]; opaque?: boolean }
  | { kind: "branch"; label: Label; condition?: Node }
  | { kind: "zero"; address: Node; bytes: Node }
  | { kind: "return"; value: Node };

export function constant(type: ValueType, value: number | bigint): Node {
  return {
    kind: "const",
    type,
    value: type === "i64" ? BigInt(value) : type === "i32" ? Number(value) | 0 : Number(value),
  };
}

export const int = (value: number): Node => constant("i32", value);

export function knownInt(node: Node): number | undefined {
  return node.kind === "const" && node.type === "i32" ? Number(node.value) : undefined;
}

const COMPARISON = /^(eqz?|ne|[lg][te](_[su])?)$/;

/** An operation on operands of one type. */
export function apply(operation: string, ...args: Node[]): Node {
  const { type } = args[0];
  return { kind: "apply", type: COMPARISON.test(operation) ? "i32" : type, instruction: `${type}.${operation}`, args };
}

/** An instruction whose name starts with the type of its result. */
export function cast(instruction: string, operand: Node): Node {
  return { kind: "apply", type: instruction.slice(0, 3) as ValueType, instruction, args: [operand] };
}

export function call(callee: Routine, ...args: Node[]): Node {
  return { kind: "call", type: callee.result, callee, args };
}

export function select(condition: Node, yes: Node, no: Node): Node {
  const known = knownInt(condition);
  return known === undefined
    ? { kind: "apply", type: yes.type, instruction: "select", args: [yes, no, condition] }
    : known
      ? yes
      : no;
}

export function load(instruction: string, address: Node): Node {
  return {
    kind: "load",
    type: instruction.slice(0, instruction.indexOf(".")) as ValueType,
    instruction,
    address,
    offset: 0,
  };
}

export function add(a: Node, b: Node): Node {
  const [x, y] = [knownInt(a), knownInt(b)];
  return x !== undefined && y !== undefined ? int(x + y) : x === 0 ? b : y === 0 ? a : apply("add", a, b);
}

export function subtract(a: Node, b: Node): Node {
  const y = knownInt(b);
  return y === undefined ? apply("sub", a, b) : add(a, int(-y));
}

export function multiply(a: Node, b: Node): Node {
  const [x, y] = [knownInt(a), knownInt(b)];
  if (x !== undefined && y !== undefined) return int(Math.imul(x, y));
  return x === 1 ? b : y === 1 ? a : apply("mul", a, b);
}

export function atLeastZero(count: Node): Node {
  const known = knownInt(count);
  return known === undefined ? select(apply("gt_s", count, int(0)), count, int(0)) : int(Math.max(0, known));
}

export function partsOf(node: Node): Node[] {
  return node.kind === "load" ? [node.address] : "args" in node ? node.args : [];
}

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || partsOf(node).some((part) => someNode(part, test));
}

/** It can fail or take long, so it may not be evaluated on the chance that it is needed. */
export function isRisky(node: Node): boolean {
  return node.kind === "call" || (node.kind === "apply" && /^i..\.(div|rem)_/.test(node.instruction));
}

export function forEachStep(steps: readonly Step[], visit: (step: Step) => void): void {
  for (const step of steps) {
    visit(step);
    if (step.kind === "if") forEachStep([...step.yes, ...step.no], visit);
    else if ("body" in step) forEachStep(step.body, visit);
  }
}

/** Whether some step branches to a label around them all, other than `end`. */
export function branchesOut(steps: readonly Step[], end: Label): boolean {
  const own = new Set([end]);
  let found = false;
  forEachStep(steps, (step) => {
    if ("body" in step) own.add(step.label);
    else if (step.kind === "branch") found ||= !own.has(step.label);
  });
  return found;
}

/** The nodes of a step itself, without those of the steps inside it. */
export function nodesOf(step: Step): Node[] {
  if (step.kind === "set") return [step.local, step.value];
  if (step.kind === "store") return [step.address, step.value];
  if (step.kind === "zero") return [step.address, step.bytes];
  if (step.kind === "return") return [step.value];
  return "condition" in step && step.condition ? [step.condition] : [];
}

export function sameNode(a: Node, b: Node): boolean {
  if (a === b) return true;
  if (a.kind === "const" && b.kind === "const") return a.type === b.type && Object.is(a.value, b.value);
  return (
    a.kind === "apply" &&
    b.kind === "apply" &&
    a.instruction === b.instruction &&
    a.args.every((arg, i) => sameNode(arg, b.args[i]))
  );
}
