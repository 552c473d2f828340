// Emits a counted loop. Where its subscripts move evenly, they are checked once before it, and it runs with no checks.
import { assignedIn, splitAddress, varies } from "../wasm/addresses.js";
import { hasLoop } from "../wasm/builder.js";
import { withoutUnusedLocals } from "../wasm/dead-code.js";
import { add, apply, constant, forEachStep, int, someNode, type Local, type Node, type Step } from "../wasm/nodes.js";
import type { Compilation, RangeCheck } from "./compilation.js";
import { both } from "./conversions.js";
import { widened } from "./numbers.js";

export interface Count {
  /** It holds the first value. */
  counter: Local;
  last: Node;
  step: number;
}

/** Below this many passes, the test before a loop costs more than the checks in it. */
const FEWEST_PASSES = 8;
const MOST_CONDITIONS = 64;
const LINEAR = /^i(?:32|64)\.(?:add|sub|extend_i32_s|wrap_i64)$/;

class Hoister {
  readonly conditions = new Map<string, Node>();
  private readonly assigned: Set<Local>;
  private readonly definitions = new Map<Local, Node>();
  private readonly names = new Map<Node, number>();

  constructor(
    private readonly k: Compilation,
    private readonly count: Count,
    private readonly lastPass: Node,
    steps: readonly Step[],
  ) {
    this.assigned = assignedIn(steps);
    forEachStep(
      steps,
      (step) => void (step.kind === "set" && step.local.kept && this.definitions.set(step.local, step.value)),
    );
  }

  /** The steps without the checks that the conditions make needless. */
  without(steps: readonly Step[]): Step[] {
    return steps.flatMap((step): Step | Step[] => {
      const checks = this.k.rangeChecks.get(step)?.map((check) => this.expandedCheck(check));
      if (checks?.every((check) => check !== undefined) && this.conditions.size < MOST_CONDITIONS) {
        for (const check of checks)
          this.conditions.set(`${this.keyOf(check.position)}<${this.keyOf(check.count)}`, this.holdsThroughout(check));
        return [];
      }
      if (step.kind === "if" && !checks) return { ...step, yes: this.without(step.yes), no: this.without(step.no) };
      return step.kind === "block" ? { ...step, body: this.without(step.body) } : step;
    });
  }

  private expandedCheck(check: RangeCheck): RangeCheck | undefined {
    const [position, count] = [check.position, check.count].map((node) => this.expanded(node, { left: 200 }));
    if (!position || !count || [position, count].some((node) => varies(node, this.assigned))) return undefined;
    return this.isLinear(position) && !this.moves(count) ? { position, count } : undefined;
  }

  /** The node in terms of what is set before the loop. */
  private expanded(node: Node, budget: { left: number }): Node | undefined {
    if (budget.left-- < 0) return undefined;
    const definition = node.kind === "local" ? this.definitions.get(node) : undefined;
    if (definition) return this.expanded(definition, budget);
    if (node.kind !== "apply") return node;
    const args = node.args.map((arg) => this.expanded(arg, budget));
    return args.every((arg) => arg !== undefined) ? { ...node, args } : undefined;
  }

  private moves(node: Node): boolean {
    return someNode(node, (part) => part === this.count.counter);
  }

  private isLinear(node: Node): boolean {
    if (node.kind !== "apply" || !this.moves(node)) return true;
    const isScaling = /^i(?:32|64)\.mul$/.test(node.instruction) && !node.args.every((arg) => this.moves(arg));
    return (isScaling || LINEAR.test(node.instruction)) && node.args.every((arg) => this.isLinear(arg));
  }

  private keyOf(node: Node): string {
    if (node.kind === "apply") return `${node.instruction}(${node.args.map((arg) => this.keyOf(arg)).join()})`;
    if (node.kind === "const") return String(node.value);
    if (!this.names.has(node)) this.names.set(node, this.names.size);
    return `#${this.names.get(node)}`;
  }

  /** The last position is worked out in 64 bits from the first two, so that a wrap on the way cannot hide. */
  private holdsThroughout({ position, count }: RangeCheck): Node {
    const { counter, step } = this.count;
    const wide = (node: Node): Node => (node.type === "i64" ? node : widened(node));
    const inSecondPass = (node: Node): Node =>
      node === counter
        ? add(counter, int(step))
        : node.kind === "apply"
          ? { ...node, args: node.args.map(inSecondPass) }
          : node;
    const [first, second] = [wide(position), wide(inSecondPass(position))];
    const isWithin = (node: Node): Node => apply("lt_u", node, widened(count));
    if (!this.moves(position)) return isWithin(first);
    const [term, ...others] = position.type === "i32" ? splitAddress(position, new Set([counter])).varying : [];
    const knownSlope =
      term?.node === counter && others.length === 0 && Math.abs(term.factor) < 2 ** 10
        ? constant("i64", term.factor * step)
        : undefined;
    const last = apply("add", first, apply("mul", knownSlope ?? apply("sub", second, first), this.lastPass));
    return [first, ...(knownSlope ? [] : [second]), last].map(isWithin).reduce(both);
  }
}

/** Repeats the steps while the counter has not passed `last`, and leaves the counter one step beyond its last pass. */
export function countedSteps(k: Compilation, count: Count, given: Step[]): void {
  const { builder } = k;
  const { counter, last, step } = count;
  const distance = apply("mul", apply("sub", widened(last), widened(counter)), constant("i64", Math.sign(step)));
  const stride = constant("i64", Math.abs(step));
  const passes = builder.keep(
    Math.abs(step) === 1 ? apply("add", distance, stride) : apply("div_s", apply("add", distance, stride), stride),
  );
  const emit = (steps: Step[]): void => {
    const body = (): void =>
      withoutUnusedLocals(steps, (local) => Boolean(local.kept)).forEach((each) => builder.emit(each));
    if (step === 1) builder.countUp(counter, last, body);
    else builder.countDown(passes, body, () => builder.set(counter, add(counter, int(step))));
  };
  if (hasLoop(given)) return emit(given);
  const hoister = new Hoister(k, count, apply("sub", passes, constant("i64", 1)), given);
  const unchecked = hoister.without(given);
  if (hoister.conditions.size === 0) return emit(given);
  const isSafe = builder.local("i32");
  builder.set(isSafe, int(0));
  builder.when(apply("ge_s", passes, constant("i64", FEWEST_PASSES)), () =>
    builder.set(isSafe, [...hoister.conditions.values()].reduce(both)),
  );
  builder.when(
    isSafe,
    () => emit(unchecked),
    () => emit(given),
  );
}
