// Carries a state along every edge of a procedure's control flow. A branch backwards makes a loop of the statements that
// it spans.
import type {
  Block,
  BlockConstruct,
  Do,
  DoConcurrent,
  Forall,
  Statement,
  Variable,
} from "../../../semantics/model/index.js";
import { branchTargetsOf, expressionsOf, walkStatements } from "../../../semantics/walk.js";
import { invoke } from "../transfer/invoke.js";
import { leaveScope } from "../checks/scope-end.js";
import { anyFact } from "../domain/facts.js";
import { join, joinAll } from "../domain/join.js";
import { clearParts } from "../domain/memory.js";
import type { State } from "../domain/state.js";
import { GivenUp, MAX_VISITS_PER_STATEMENT } from "../limits.js";
import type { Run } from "../run.js";
import { allocate, deallocate } from "../transfer/allocation.js";
import { assign, assignPointer, nullify } from "../transfer/assignment.js";
import { branch } from "../transfer/conditions.js";
import { declareBounds } from "../queries/designators.js";
import { evaluate, evaluateAll, mayChange } from "../transfer/evaluate.js";
import { transfer } from "../transfer/input-output.js";
import { callIntrinsic } from "../transfer/intrinsics.js";
import { Changes } from "./changes.js";
import { bind, evaluateSelector, runIf, runSelectCase, runSelectType, runWhere } from "./choices.js";
import { forgetChanges } from "./forgetting.js";
import { Jumps } from "./jumps.js";
import { runLoop } from "./loops.js";
import { PrivateCopies } from "./threads.js";

export class Interpreter {
  private readonly jumps: Jumps;
  private readonly privateCopies: PrivateCopies;
  private readonly returns: State[] = [];
  private readonly changes = new Map<Block, Changes>();
  private visitsLeft = 1000;

  constructor(private readonly run: Run) {
    this.jumps = new Jumps(run);
    this.privateCopies = new PrivateCopies(run);
    walkStatements(run.scope.body, (statement) => {
      this.visitsLeft += MAX_VISITS_PER_STATEMENT;
      this.jumps.survey(statement);
    });
  }

  /** Returns the state in which the procedure returns, if it does. */
  runProcedure(): State | undefined {
    const { run } = this;
    this.runBlock(run.scope.body);
    run.at(undefined, run.scope.footer);
    if (run.reachable) this.return();
    // Old code may branch into a construct.
    if (this.jumps.waiting.size > 0) throw new GivenUp();
    return joinAll(this.returns, ({ root }) => !root.local);
  }

  private return(): void {
    leaveScope(this.run, this.run.scope);
    this.returns.push(this.run.leave()!);
  }

  private readonly runBlock = ({ statements, closingComments }: Block): void => {
    this.runStatements(statements, false);
    if (closingComments && this.run.reachable) this.privateCopies.pass(closingComments);
  };

  private runStatements(statements: readonly Statement[], isLoop: boolean): void {
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      if (statement.label !== undefined && !(isLoop && index === 0)) {
        this.jumps.arrive(statement.label);
        const end = this.jumps.endOfLoopAt(statements, index);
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
      .flatMap(({ label }) => (label === undefined ? [] : (this.jumps.waiting.get(label) ?? [])));
    const head = joinAll([run.leave(), ...inside.map((state) => state.fork())]);
    for (const state of inside) {
      run.resume(state);
      forgetChanges(run, changes, false);
    }
    run.resume(head ?? (statements.some(({ kind }) => kind === "entry") ? run.entry.fork() : undefined));
    if (!run.reachable) return;
    const ends: State[] = [];
    const pass = (): void => {
      this.runStatements(statements, true);
      if (run.reachable) ends.push(run.leave()!);
      this.jumps.arrive(first.label!);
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
      this.jumps.arrive(body);
      run.resume(join(run.leave(), skipped));
    };
    const common = { changes: this.changesOf(body), pass, takeExits: () => this.jumps.take(statement) };
    if (statement.kind !== "do") return runLoop(run, { ...common, controls: statement.controls, irregular: true });
    const { control, condition } = statement;
    runLoop(run, { ...common, controls: control ? [control] : [], condition, statement });
  }

  private runBlockConstruct(statement: BlockConstruct): void {
    const { run } = this;
    const { scope } = statement;
    const locals = [...scope.symbols.values()].flatMap((symbol) =>
      symbol.kind === "variable" && run.places.of(symbol).local ? symbol : [],
    );
    const renew = (variable: Variable): void => {
      clearParts(run.state, run.places.of(variable));
      run.state.put(run.places.of(variable), undefined);
    };
    locals.forEach(renew);
    for (const variable of locals) if (variable.array) declareBounds(run, variable);
    this.jumps.blocks.push(statement);
    this.runBlock(scope.body);
    this.jumps.blocks.pop();
    run.at(undefined, scope.footer);
    if (run.reachable) leaveScope(run, scope);
    this.jumps.arrive(statement);
    // They are gone, and must not be found again when the procedure ends.
    if (run.reachable) locals.forEach(renew);
  }

  private runStatement(statement: Statement): void {
    const { run, runBlock } = this;
    if (this.visitsLeft-- < 0) throw new GivenUp();
    if (statement.leading) this.privateCopies.pass(statement.leading);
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
        return branchTargetsOf(statement).forEach((label) => this.jumps.jumpIf(anyFact(), label));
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
        return this.jumps.jump(
          statement.kind === "cycle" && "body" in construct ? construct.body : construct,
          construct.start,
        );
      }
      case "goto":
      case "computed-goto":
      case "assigned-goto":
      case "arithmetic-if":
        return this.jumps.runBranch(statement);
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
    this.jumps.arrive(statement);
  }
}
