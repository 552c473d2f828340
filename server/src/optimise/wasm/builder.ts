import { assignedIn, hoistAddresses } from "./addresses.js";
import { hoistDescriptors } from "./descriptors.js";
import {
  add,
  apply,
  cast,
  constant,
  forEachStep,
  int,
  knownInt,
  type Label,
  type Local,
  type Node,
  type Routine,
  type Step,
  subtract,
  type ValueType,
} from "./nodes.js";
import { vectorised } from "./vectorise.js";

export function hasLoop(steps: readonly Step[]): boolean {
  let found = false;
  forEachStep(steps, ({ kind }) => void (found ||= kind === "loop"));
  return found;
}

/** Collects the steps of a module. */
export class Builder {
  /** How many recursive functions are being compiled. */
  depth = 0;
  /** The function's parameter: the first free address of its stack. */
  readonly stack: Local = { ...this.local("i32"), shared: false };
  /** Counts the passes of the innermost loops, by which the runtime judges whether a call was worth making. */
  readonly work: Local = { ...this.local("i64"), shared: false };
  steps: Step[] = [];
  size = 0;

  /** `weigh` tells how much work a pass with these steps counts for. By default only innermost loops count, each pass as 1. */
  constructor(private readonly weigh = (steps: readonly Step[]): number => Number(!hasLoop(steps))) {}

  local(type: ValueType): Local {
    return { kind: "local", type, depth: this.depth };
  }

  /** A function that changes no local outside itself. `body` gives its result. */
  routine(types: readonly ValueType[], body: (...parameters: Local[]) => Node): Routine {
    const parameters = types.map((type) => this.local(type));
    let value = int(0);
    const { size } = this;
    const steps = this.collect(() => (value = body(...parameters)));
    this.size = size;
    return { parameters, result: value.type, steps: [...steps, { kind: "return", value }] };
  }

  /** Steps that may assign shared variables or descriptors unseen. As a loop, they keep anything from being hoisted past them. */
  opaque(body: () => void): void {
    this.emit({ kind: "loop", label: {}, body: this.collect(body), opaque: true });
  }

  emit(step: Step): void {
    this.size++;
    this.steps.push(step);
  }

  set(local: Local, value: Node): void {
    this.emit({ kind: "set", local, value });
  }

  store(instruction: string, address: Node, value: Node): void {
    this.emit({ kind: "store", instruction, address, offset: 0, value });
  }

  branch(label: Label, condition?: Node): void {
    this.emit({ kind: "branch", label, condition });
  }

  /** The value as it is now. */
  keep(value: Node): Node {
    if (value.kind === "const" || (value.kind === "local" && value.steady)) return value;
    const local = { ...this.local(value.type), kept: true };
    this.set(local, value);
    return local;
  }

  /** Cheap to use several times, as long as nothing is assigned in between. */
  share(value: Node): Node {
    return value.kind === "local" ? value : this.keep(value);
  }

  collect(body: () => void): Step[] {
    const outer = this.steps;
    const steps = (this.steps = []);
    try {
      body();
    } finally {
      this.steps = outer;
    }
    return steps;
  }

  when(condition: Node, yes: () => void, no?: () => void): void {
    const known = knownInt(condition);
    if (known === undefined)
      this.emit({ kind: "if", condition, yes: this.collect(yes), no: no ? this.collect(no) : [] });
    else (known ? yes : no)?.();
  }

  /** Takes the first arm that holds. One without a condition always does. */
  chain([arm, ...others]: readonly { holds?: () => Node; body: () => void }[]): void {
    if (arm) this.when(arm.holds?.() ?? int(1), arm.body, () => this.chain(others));
  }

  /** A value where a condition holds; `otherwise` is evaluated only where it does not. */
  either(condition: Node, value: Node, otherwise: () => Node): Node {
    const result = this.local(value.type);
    this.when(
      condition,
      () => this.set(result, value),
      () => this.set(result, otherwise()),
    );
    return result;
  }

  /** A block, unless nothing branches out of it. */
  block(body: (end: Label) => void): void {
    const label = {};
    const steps = this.collect(() => body(label));
    let isLeft = false;
    forEachStep(steps, (step) => void (isLeft ||= step.kind === "branch" && step.label === label));
    if (isLeft) this.emit({ kind: "block", label, body: steps });
    else for (const step of steps) this.steps.push(step);
  }

  /** Repeats only by a branch to its label. */
  loop(body: (start: Label) => void): void {
    const label = {};
    const steps = this.collect(() => body(label));
    this.repeat(label, [...this.countWork(int(1), steps), ...steps]);
  }

  /** Counts up by one from the counter's value as far as `last`, and leaves it one further. */
  countUp(counter: Local, last: Node, body: () => void): void {
    const steps = this.withoutDescriptors(this.collect(body), counter);
    const advance = (by: number, label: Label, again: Node): Step[] => [
      { kind: "set", local: counter, value: add(counter, int(by)) },
      { kind: "branch", label, condition: again },
    ];
    this.when(apply("le_s", counter, last), () => {
      const end = this.keep(add(last, int(1)));
      this.steps.push(...this.countWork(subtract(end, counter), steps));
      const vector = vectorised(counter, last, steps, (type) => this.local(type));
      if (vector) {
        // The last pass is always a plain one, which leaves the right values in the locals.
        const limit = this.keep(subtract(end, int(vector.lanes)));
        this.when(apply("gt_s", subtract(end, counter), int(2 * vector.lanes)), () => {
          this.when(vector.isSafe, () => {
            const label = {};
            this.steps.push(...vector.before);
            this.repeat(label, [...vector.body, ...advance(vector.lanes, label, apply("lt_s", counter, limit))]);
          });
        });
      }
      const label = {};
      this.repeat(label, [...steps, ...advance(1, label, apply("ne", counter, end))]);
    });
  }

  /** Makes so many passes; `advance` follows each. */
  countDown(passes: Node, body: () => void, advance: () => void): void {
    const left = this.local(passes.type);
    const [zero, one] = [constant(left.type, 0), constant(left.type, 1)];
    this.set(left, passes);
    const steps = this.withoutDescriptors(
      this.collect(() => [body, advance].forEach((part) => part())),
      left,
    );
    this.when(apply("gt_s", left, zero), () => {
      this.steps.push(...this.countWork(left, steps));
      const label = {};
      this.repeat(label, [
        ...steps,
        { kind: "set", local: left, value: apply("sub", left, one) },
        { kind: "branch", label, condition: apply("ne", left, zero) },
      ]);
    });
  }

  private withoutDescriptors(steps: Step[], counter: Local): Step[] {
    const { before, body } = hoistDescriptors(steps, counter);
    for (const step of before) this.steps.push(step);
    return body;
  }

  private countWork(passes: Node, steps: readonly Step[]): Step[] {
    const weight = this.weigh(steps);
    const wide = passes.type === "i64" ? passes : cast("i64.extend_i32_u", passes);
    const work = weight === 1 ? wide : apply("mul", wide, constant("i64", weight));
    return weight === 0 ? [] : [{ kind: "set", local: this.work, value: apply("add", this.work, work) }];
  }

  private repeat(label: Label, steps: Step[]): void {
    if (hasLoop(steps)) return this.emit({ kind: "loop", label, body: steps });
    const { before, body } = hoistAddresses(steps, assignedIn(steps), () => this.local("i32"));
    this.steps.push(...before);
    this.emit({ kind: "loop", label, body });
  }
}
