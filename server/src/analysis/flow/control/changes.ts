// What the body of a loop may change, read from its text.
import { wholeEntityOf } from "../../../semantics/designators.js";
import { writesArgument } from "../../../semantics/intrinsics/table.js";
import type {
  Block,
  ExitOrCycle,
  Expr,
  IntrinsicInvocation,
  Invocation,
  ListItem,
  Return,
  Statement,
  Variable,
} from "../../../semantics/model/index.js";
import { blocksOf, branchTargetsOf, expressionsOf, operandsOf } from "../../../semantics/walk.js";
import { calleeOf } from "../queries/callee.js";
import { dummiesOf, isReadOnly, isStatementFunction } from "../transfer/invoke.js";
import { arrayOf } from "../checks/growth.js";
import { holdsStorage } from "../domain/places.js";
import type { Run } from "../run.js";
import { hasStatus } from "../queries/designators.js";
import { isDesignator } from "../transfer/evaluate.js";
import { resultsOf } from "../transfer/input-output.js";
import { changesAllocation } from "../transfer/intrinsics.js";
import { isFollowed } from "../queries/numbers.js";

const isAtom = ({ kind }: { kind: string }): boolean => kind === "literal" || kind === "variable";

export class Changes {
  size = 0;
  /** It allocates or releases something. */
  allocates = false;
  /** It aims a pointer. */
  aims = false;
  /** It may end before its last pass. */
  leaves = false;
  /** It may end without reaching the statement that follows it. */
  bypasses = false;
  /** How many statements set elements of each allocatable or pointer array. */
  readonly arrays = new Map<Variable, number>();
  /** Scalars that it sets, other objects that it gives values, and those whose status it changes. */
  readonly variables = new Set<Variable>();
  readonly values: Expr[] = [];
  readonly statuses: Expr[] = [];
  readonly calls: Invocation[] = [];
  private readonly departures: (ExitOrCycle | Return)[] = [];
  /** It holds something that is not understood. */
  isWild = false;
  private readonly labels = new Set<number>();
  private readonly jumps = new Set<number>();

  constructor(
    private readonly run: Run,
    statements: readonly Statement[],
    /** The changes of the loops inside, which are read only once. */
    private readonly ofLoop: (body: Block) => Changes,
  ) {
    for (const statement of statements) this.addStatement(statement);
    this.bypasses ||= [...this.jumps].some((label) => !this.labels.has(label));
    for (const departure of this.departures) {
      const left = departure.kind === "return" ? undefined : departure.construct;
      if (left && "body" in left && left.body.statements === statements) this.leaves ||= departure.kind === "exit";
      else this.bypasses ||= !left || left.start < statements[0].start;
    }
    this.leaves ||= this.bypasses;
  }

  private addValue(target: Expr): void {
    const entity = wholeEntityOf(arrayOf(target));
    if (entity?.selector) return this.addValue(entity.selector);
    if (target.kind === "variable" && isFollowed(entity)) this.variables.add(entity!);
    else if (target.type.category === "derived" || target.type.category === "unlimited" || isFollowed(entity))
      this.values.push(target);
    else if (holdsStorage(entity)) this.arrays.set(entity!, (this.arrays.get(entity!) ?? 0) + 1);
  }

  private addStatus(object: Expr): void {
    this.statuses.push(object);
    this.addValue(object);
  }

  private addCall(call: Invocation): void {
    if (isStatementFunction(call)) return;
    const summary = calleeOf(this.run, call);
    const dummies = dummiesOf(call, summary);
    this.calls.push(call);
    this.allocates ||= summary?.changesStorage === true;
    call.args.forEach((argument, index) => {
      const dummy = dummies[index];
      if (!argument || !isDesignator(argument.value) || isReadOnly(dummy)) return;
      const isChanged =
        !summary ||
        !dummy ||
        dummy.intent === "out" ||
        dummy.rank !== 0 ||
        dummy.target ||
        summary.effects.some(([{ root }]) => root.entity === dummy);
      if (holdsStorage(dummy) && (!summary || summary.changesStorage || dummy!.intent === "out"))
        this.addStatus(argument.value);
      else if (isChanged) this.addValue(argument.value);
    });
  }

  private addIntrinsic({ name, args }: IntrinsicInvocation): void {
    const changesStatus = changesAllocation(name) || name === "c_f_pointer";
    this.allocates ||= changesAllocation(name);
    for (const [keyword, value] of args) {
      if (changesStatus && hasStatus(value)) this.addStatus(value);
      else if (writesArgument(name, keyword)) this.addValue(value);
    }
  }

  private addExpression(expr: Expr): void {
    if (isAtom(expr)) return;
    if (expr.kind === "binary") {
      this.addExpression(expr.left);
      return this.addExpression(expr.right);
    }
    if (expr.kind === "subscripted" && expr.base.kind === "variable" && expr.subscripts.every(isAtom)) return;
    if (expr.kind === "call") this.addCall(expr);
    else if (expr.kind === "intrinsic") this.addIntrinsic(expr);
    else if (expr.kind === "unknown") this.addUnknown(expr.operands);
    for (const operand of operandsOf(expr)) this.addExpression(operand);
  }

  private addUnknown(operands: Expr[]): void {
    this.isWild = true;
    for (const operand of operands) if (isDesignator(operand)) this.addStatus(operand);
  }

  private addItems(items: ListItem[], areRead: boolean): void {
    for (const item of items) {
      if (item.kind === "implied-do") {
        this.variables.add(item.variable);
        this.addItems(item.items, areRead);
      } else if (areRead) this.addValue(item);
    }
  }

  private addOwnChanges(statement: Statement): void {
    switch (statement.kind) {
      case "assignment": {
        const { target, value } = statement;
        const reallocates =
          wholeEntityOf(target)?.allocatable &&
          (value.rank > 0 || target.rank === 0 || value.type.category === "unknown");
        this.allocates ||= reallocates === true;
        return reallocates ? this.addStatus(target) : this.addValue(target);
      }
      case "pointer-assignment":
        this.aims = true;
        if (isDesignator(statement.target)) this.addValue(statement.target);
        return this.addStatus(statement.pointer);
      case "nullify":
        this.aims = true;
        return statement.pointers.forEach((pointer) => this.addStatus(pointer));
      case "allocate":
      case "deallocate":
        this.allocates = true;
        if (statement.stat) this.addValue(statement.stat);
        if (statement.kind === "allocate") return statement.allocations.forEach(({ object }) => this.addStatus(object));
        return statement.objects.forEach((object) => this.addStatus(object));
      case "call":
        return this.addCall(statement);
      case "intrinsic-call":
        return this.addIntrinsic(statement);
      case "do":
        if (statement.control) this.variables.add(statement.control.variable);
        return;
      case "io":
        for (const result of resultsOf(statement)) this.addValue(result);
        for (const { variable } of statement.namelist?.members ?? [])
          if (!holdsStorage(variable)) this.variables.add(variable);
        return this.addItems(statement.items, statement.operation === "read");
      case "exit":
      case "cycle":
      case "return":
        return void this.departures.push(statement);
      case "assign-label":
      case "image-control":
      case "unknown":
        return this.addUnknown(expressionsOf(statement));
    }
  }

  private addStatement(statement: Statement): void {
    this.size++;
    if (statement.label !== undefined) this.labels.add(statement.label);
    for (const label of branchTargetsOf(statement)) this.jumps.add(label);
    this.addOwnChanges(statement);
    for (const expr of expressionsOf(statement)) this.addExpression(expr);
    if (statement.kind === "do") return this.addLoop(this.ofLoop(statement.body));
    for (const block of blocksOf(statement)) for (const inner of block.statements) this.addStatement(inner);
  }

  private addLoop(inner: Changes): void {
    this.size += inner.size;
    this.allocates ||= inner.allocates;
    this.aims ||= inner.aims;
    this.isWild ||= inner.isWild;
    for (const [array, count] of inner.arrays) this.arrays.set(array, (this.arrays.get(array) ?? 0) + count);
    for (const variable of inner.variables) this.variables.add(variable);
    for (const label of inner.labels) this.labels.add(label);
    for (const label of inner.jumps) this.jumps.add(label);
    for (const value of inner.values) this.values.push(value);
    for (const object of inner.statuses) this.statuses.push(object);
    for (const call of inner.calls) this.calls.push(call);
    for (const departure of inner.departures) this.departures.push(departure);
  }
}
