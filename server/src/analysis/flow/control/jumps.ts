// The edges that constructs do not give: each branch leaves its state waiting at its target.
import type { Block, BlockConstruct, Statement } from "../../../semantics/model/index.js";
import { branchTargetsOf, expressionsOf } from "../../../semantics/walk.js";
import { leaveScope } from "../checks/scope-end.js";
import { anyFact, type Fact, within } from "../domain/facts.js";
import { joinAll } from "../domain/join.js";
import type { State } from "../domain/state.js";
import type { Run } from "../run.js";
import { split } from "../transfer/conditions.js";
import { evaluateAll } from "../transfer/evaluate.js";
import { numberOf } from "../queries/numbers.js";

/** A label, the construct that an `exit` leaves, or the body that a `cycle` ends. */
type Target = number | Statement | Block;

export class Jumps {
  readonly waiting = new Map<Target, State[]>();
  /** The enclosing `block` constructs, outermost first. */
  readonly blocks: BlockConstruct[] = [];
  /** Where each label stands, and where the last branch to it does. */
  private readonly labels = new Map<number, number>();
  private readonly lastBranches = new Map<number, number>();

  constructor(private readonly run: Run) {}

  /** To be called for each statement in order, before any is run. */
  survey(statement: Statement): void {
    if (statement.label !== undefined) this.labels.set(statement.label, statement.start);
    for (const label of branchTargetsOf(statement)) this.lastBranches.set(label, statement.start);
  }

  /** One past the last statement that branches back to the one at `index`, or to another in between. */
  endOfLoopAt(statements: readonly Statement[], index: number): number {
    let reach = this.lastBranches.get(statements[index].label!) ?? -1;
    let end = index;
    for (; end < statements.length && statements[end].start <= reach; end++) {
      reach = Math.max(reach, this.lastBranches.get(statements[end].label!) ?? -1);
    }
    return end;
  }

  /** Sends the current state to a target, which lies at `position`. */
  jump(target: Target, position: number | undefined): void {
    const { run } = this;
    const left = this.blocks.find(({ start, end }) => position !== undefined && (position < start || position > end));
    if (left) leaveScope(run, left.scope);
    const states = this.waiting.get(target) ?? [];
    states.push(run.leave()!);
    this.waiting.set(target, states);
  }

  jumpIf(fact: Fact, label: number): void {
    const { run } = this;
    if (!run.reachable) return;
    const [taken, rest] = split(run.state, fact);
    run.resume(taken);
    if (taken) this.jump(label, this.labels.get(label));
    run.resume(rest);
  }

  take(target: Target): State[] {
    const states = this.waiting.get(target) ?? [];
    this.waiting.delete(target);
    return states;
  }

  arrive(target: Target): void {
    if (this.waiting.has(target)) this.run.resume(joinAll([...this.take(target), this.run.leave()]));
  }

  /** Any form of `goto`, or an arithmetic `if`. */
  runBranch(statement: Statement): void {
    const { run } = this;
    evaluateAll(run, expressionsOf(statement));
    const targets = branchTargetsOf(statement);
    if (statement.kind === "computed-goto") {
      const selector = numberOf(run, statement.selector);
      targets.forEach((label, index) => this.jumpIf(within(selector, index + 1, index + 1), label));
      if (run.reachable) run.state.doubt();
      return;
    }
    const isBySign = statement.kind === "arithmetic-if" && statement.value.type.category === "integer";
    const value = isBySign ? numberOf(run, statement.value) : undefined;
    const signs = value ? [within(value, -Infinity, -1), within(value, 0, 0)] : [];
    targets.slice(0, -1).forEach((label, index) => this.jumpIf(signs[index] ?? anyFact(), label));
    const last = targets.at(-1);
    if (last === undefined) run.leave();
    else if (run.reachable) this.jump(last, this.labels.get(last));
  }
}
