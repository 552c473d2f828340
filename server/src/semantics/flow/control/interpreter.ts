// Carries a state along every edge of a procedure's control flow. The constructs give most edges; a branch leaves its
// state waiting at its target, and a branch backwards makes a loop of the statements that it spans.
import type { Block, BlockConstruct, Do, DoConcurrent, Forall, Statement } from "../../model/index.js";
import { branchTargetsOf, expressionsOf, walkStatements } from "../../walk.js";
import { invoke } from "../calls/invoke.js";
import { leaveScope } from "../checks/scope-end.js";
import { anyFact, type Fact, within } from "../domain/facts.js";
import { join, joinAll } from "../domain/join.js";
import { clearParts } from "../domain/memory.js";
import type { State } from "../domain/state.js";
import { GivenUp, MAX_VISITS_PER_STATEMENT } from "../limits.js";
import type { Run } from "../run.js";
import { allocate, deallocate } from "../transfer/allocation.js";
import { assign, assignPointer, nullify } from "../transfer/assignment.js";
import { branch, split } from "../transfer/conditions.js";
import { declareBounds } from "../transfer/designators.js";
import { evaluate, evaluateAll, mayChange } from "../transfer/evaluate.js";
import { transfer } from "../transfer/input-output.js";
import { callIntrinsic } from "../transfer/intrinsics.js";
import { numberOf } from "../transfer/numbers.js";
import { Changes } from "./changes.js";
import { bind, evaluateSelector, runIf, runSelectCase, runSelectType, runWhere } from "./choices.js";
import { runLoop } from "./loops.js";

/** A label, the construct that an `exit` leaves, or the body that a `cycle` ends. */
type Target = number | Statement | Block;

export class Interpreter {
  private readonly waiting = new Map<Target, State[]>();
  private readonly returns: State[] = [];
  private readonly changes = new Map<Block, Changes>();
  /** Where each label stands, and where the last branch to it does. */
  private readonly labels = new Map<number, number>();
  private readonly lastBranches = new Map<number, number>();
  private readonly blocks: BlockConstruct[] = [];
  private visitsLeft = 1000;

  constructor(private readonly run: Run) {
    walkStatements(run.scope.body, (statement) => {
      this.visitsLeft += MAX_VISITS_PER_STATEMENT;
      if (statement.label !== undefined) this.labels.set(statement.label, statement.start);
      for (const label of branchTargetsOf(statement)) this.lastBranches.set(label, statement.start);
    });
  }

  /** Returns the state in which the procedure returns, if it does. */
  runProcedure(): State | undefined {
    const { run } = this;
    this.runBlock(run.scope.body);
    run.at(undefined, run.scope.footer);
    if (run.reachable) this.return();
    // Old code may branch into a construct.
    if (this.waiting.size > 0) throw new GivenUp();
    return joinAll(this.returns, ({ root }) => !root.local);
  }

  private return(): void {
    leaveScope(this.run, this.run.scope);
    this.returns.push(this.run.leave()!);
  }

  /** Sends the current state to a target, which lies at `position`. */
  private jump(target: Target, position: number | undefined): void {
    const { run } = this;
    const left = this.blocks.find(({ start, end }) => position !== undefined && (position < start || position > end));
    if (left) leaveScope(run, left.scope);
    const states = this.waiting.get(target) ?? [];
    states.push(run.leave()!);
    this.waiting.set(target, states);
  }

  private jumpIf(fact: Fact, label: number): void {
    const { run } = this;
    if (!run.reachable) return;
    const [taken, rest] = split(run.state, fact);
    run.resume(taken);
    if (taken) this.jump(label, this.labels.get(label));
    run.resume(rest);
  }

  private take(target: Target): State[] {
    const states = this.waiting.get(target) ?? [];
    this.waiting.delete(target);
    return states;
  }

  private arrive(target: Target): void {
    if (this.waiting.has(target)) this.run.resume(joinAll([...this.take(target), this.run.leave()]));
  }

  private readonly runBlock = ({ statements }: Block): void => this.runStatements(statements, false);

  private runStatements(statements: readonly Statement[], isLoop: boolean): void {
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      if (statement.label !== undefined && !(isLoop && index === 0)) {
        this.arrive(statement.label);
        const end = this.endOfLoopAt(statements, index);
        if (end > index) {
          this.runBranchLoop(statements.slice(index, end));
          index = end - 1;
          continue;
        }
      }
      if (statement.kind === "entry") this.run.resume(join(this.run.leave(), this.run.entry.assuming(anyFact())));
      else if (this.run.reachable) this.runStatement(statement);
    }
  }

  /** One past the last statement that branches back to the one at `index`, or to another in between. */
  private endOfLoopAt(statements: readonly Statement[], index: number): number {
    let reach = this.lastBranches.get(statements[index].label!) ?? -1;
    let end = index;
    for (; end < statements.length && statements[end].start <= reach; end++) {
      reach = Math.max(reach, this.lastBranches.get(statements[end].label!) ?? -1);
    }
    return end;
  }

  private readonly changesOf = (body: Block): Changes => {
    let changes = this.changes.get(body);
    if (!changes) this.changes.set(body, (changes = new Changes(this.run, body.statements, this.changesOf)));
    return changes;
  };

  private runBranchLoop(statements: Statement[]): void {
    const { run } = this;
    const [first] = statements;
    const changes = new Changes(run, statements, this.changesOf);
    const inside = statements
      .slice(1)
      .flatMap(({ label }) => (label === undefined ? [] : (this.waiting.get(label) ?? [])));
    const head = joinAll([run.leave(), ...inside.map((state) => state.fork())]);
    for (const state of inside) {
      run.resume(state);
      changes.forget(false);
    }
    run.resume(head ?? (statements.some(({ kind }) => kind === "entry") ? run.entry.fork() : undefined));
    if (!run.reachable) return;
    const ends: State[] = [];
    const pass = (): void => {
      this.runStatements(statements, true);
      if (run.reachable) ends.push(run.leave()!);
      this.arrive(first.label!);
    };
    runLoop(run, { changes, controls: [], irregular: inside.length > 0, pass, takeExits: () => ends });
  }

  private runDo(statement: Do | DoConcurrent | Forall): void {
    const { run } = this;
    const { body } = statement;
    const pass = (): void => {
      const [taken, skipped] = statement.kind !== "do" && statement.mask ? branch(run, statement.mask) : [run.state];
      run.resume(taken);
      this.runBlock(body);
      this.arrive(body);
      run.resume(join(run.leave(), skipped));
    };
    const common = { changes: this.changesOf(body), pass, takeExits: () => this.take(statement) };
    if (statement.kind !== "do") return runLoop(run, { ...common, controls: statement.controls, irregular: true });
    const { control, condition } = statement;
    runLoop(run, { ...common, controls: control ? [control] : [], condition, statement });
  }

  private runBlockConstruct(statement: BlockConstruct): void {
    const { run } = this;
    const { scope } = statement;
    for (const symbol of scope.symbols.values()) {
      if (symbol.kind !== "variable" || !run.places.of(symbol).local) continue;
      clearParts(run.state, run.places.of(symbol));
      run.state.put(run.places.of(symbol), undefined);
      if (symbol.array) declareBounds(run, symbol);
    }
    this.blocks.push(statement);
    this.runBlock(scope.body);
    this.blocks.pop();
    run.at(undefined, scope.footer);
    if (run.reachable) leaveScope(run, scope);
    this.arrive(statement);
    // Its variables are gone, and must not be found again when the procedure ends.
    for (const symbol of run.reachable ? scope.symbols.values() : []) {
      if (symbol.kind !== "variable" || !run.places.of(symbol).local) continue;
      clearParts(run.state, run.places.of(symbol));
      run.state.put(run.places.of(symbol), undefined);
    }
  }

  private runBranch(statement: Statement): void {
    const { run } = this;
    evaluateAll(run, expressionsOf(statement));
    const targets = branchTargetsOf(statement);
    if (statement.kind === "computed-goto") {
      const selector = numberOf(run, statement.selector);
      targets.forEach((label, index) => this.jumpIf(within(selector, index + 1, index + 1), label));
      if (run.reachable) run.state.doubt();
      return;
    }
    const value =
      statement.kind === "arithmetic-if" && statement.value.type.category === "integer"
        ? numberOf(run, statement.value)
        : undefined;
    targets
      .slice(0, -1)
      .forEach((label, index) =>
        this.jumpIf(value ? within(value, index === 0 ? -Infinity : 0, index - 1) : anyFact(), label),
      );
    const last = targets.at(-1);
    if (last === undefined) run.leave();
    else if (run.reachable) this.jump(last, this.labels.get(last));
  }

  private runStatement(statement: Statement): void {
    const { run, runBlock } = this;
    if (this.visitsLeft-- < 0) throw new GivenUp();
    run.at(statement, "header" in statement ? statement.header : statement);
    switch (statement.kind) {
      case "assignment":
        return assign(run, statement);
      case "pointer-assignment":
        return assignPointer(run, statement);
      case "allocate":
        return allocate(run, statement);
      case "deallocate":
        return deallocate(run, statement);
      case "nullify":
        return nullify(run, statement);
      case "intrinsic-call":
        return callIntrinsic(run, statement);
      case "call":
      case "io":
        if (statement.kind === "io") transfer(run, statement);
        else invoke(run, statement);
        return branchTargetsOf(statement).forEach((label) => this.jumpIf(anyFact(), label));
      case "if":
        runIf(run, statement, runBlock);
        break;
      case "select-case":
        runSelectCase(run, statement, runBlock);
        break;
      case "select-type":
      case "select-rank":
        runSelectType(run, statement, runBlock);
        break;
      case "where":
        return runWhere(run, statement, runBlock);
      case "do":
      case "do-concurrent":
      case "forall":
        return this.runDo(statement);
      case "associate":
        for (const { selector } of statement.variables) evaluateSelector(run, selector!);
        for (const variable of statement.variables) bind(run, variable, variable.selector!);
        runBlock(statement.body);
        for (const variable of statement.variables) run.aliases.delete(variable);
        break;
      case "block":
        return this.runBlockConstruct(statement);
      case "exit":
      case "cycle": {
        const { construct } = statement;
        return this.jump(
          statement.kind === "cycle" && "body" in construct ? construct.body : construct,
          construct.start,
        );
      }
      case "goto":
      case "computed-goto":
      case "assigned-goto":
      case "arithmetic-if":
        return this.runBranch(statement);
      case "return":
        if (statement.alternate) evaluate(run, statement.alternate);
        return this.return();
      case "stop":
        evaluateAll(run, expressionsOf(statement));
        return statement.form === "pause" ? undefined : run.stop();
      case "assign-label":
      case "image-control":
      case "unknown":
        if (statement.kind === "unknown" && !statement.operands) throw new GivenUp();
        for (const operand of expressionsOf(statement)) mayChange(run, operand);
        run.mayStop = true;
        run.state.doubt();
        return run.clobber();
    }
    this.arrive(statement);
  }
}
