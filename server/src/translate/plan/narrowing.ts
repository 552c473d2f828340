// Finds the variables that only count loops. Each of those loops declares its own counter.
import { mentionsOf } from "../../analysis/accesses.js";
import { isModule, isObject } from "../../analysis/kinds.js";
import { findResizes } from "../../analysis/resize/index.js";
import type { Block, Expr, ListItem, LoopControl, Scope, Statement, Variable } from "../../semantics/model/index.js";
import {
  blocksOf,
  branchTargetsOf,
  expressionsOf,
  someExpression,
  walkExpression,
  walkStatements,
} from "../../semantics/walk.js";
import { blockScopesOf, isDeferred, routineOf, variablesOf } from "./facts.js";
import type { Plan } from "./plan.js";
import { specificationOf } from "./holders.js";

const mentions = (expr: Expr | undefined, variable: Variable): boolean =>
  expr !== undefined && someExpression(expr, (inner) => inner.kind === "variable" && inner.symbol === variable);

function jumpsIn(block: Block): number[] {
  const targets: number[] = [];
  walkStatements(block, (statement) => targets.push(...branchTargetsOf(statement)));
  return targets;
}

class Narrowing {
  readonly counters = new Set<Variable>();
  /** The loops that declare their counters, by their first values. */
  readonly loops = new Set<Expr>();

  private readonly named = new Map<Statement, Set<Variable>>();
  private readonly jumps: number[];

  constructor(plan: Plan, routine: Scope) {
    this.jumps = jumpsIn(routine.body);

    const scopes = [routine, ...blockScopesOf(routine)];
    const pinned = new Set(
      findResizes(routine, plan.program).flatMap(({ statements }) =>
        statements.flatMap((statement) => [...this.namedIn(statement)]),
      ),
    );
    for (const scope of scopes) {
      const formulas = [...scope.symbols.values()].flatMap((symbol) =>
        symbol.kind === "procedure" ? (symbol.expression ?? []) : [],
      );
      for (const expr of [...variablesOf(scope).flatMap(specificationOf), ...formulas])
        walkExpression(expr, (inner) => void (inner.kind === "variable" && pinned.add(inner.symbol)));
    }
    for (const variable of scopes.flatMap(variablesOf)) {
      const { role, rank, type, saved, common, equivalenced, scope } = variable;
      if (role !== "local" || rank !== 0 || isObject(type) || saved || common || equivalenced || isDeferred(variable))
        continue;
      if (pinned.has(variable) || plan.isBoxed(variable) || plan.usage.captured.has(variable)) continue;
      const homes: Expr[] = [];
      if (!this.narrow(variable, scope.body, homes)) continue;
      this.counters.add(variable);
      for (const first of homes) this.loops.add(first);
    }
  }

  private namedIn(statement: Statement): Set<Variable> {
    let named = this.named.get(statement);
    if (named) return named;
    const found = (named = new Set<Variable>(statement.kind === "do-concurrent" ? statement.locals : []));
    for (const expr of [...expressionsOf(statement), ...mentionsOf(statement).writes])
      walkExpression(expr, (inner) => void (inner.kind === "variable" && found.add(inner.symbol)));
    for (const inner of blocksOf(statement).flatMap(({ statements }) => statements))
      for (const variable of this.namedIn(inner)) found.add(variable);
    this.named.set(statement, named);
    return named;
  }

  private isEnteredSideways(block: Block): boolean {
    if (this.jumps.length === 0) return false;
    const labels = new Set<number | undefined>();
    walkStatements(block, ({ label }) => labels.add(label));
    const inward = (targets: number[]): number => targets.filter((label) => labels.has(label)).length;
    return inward(this.jumps) > inward(jumpsIn(block));
  }

  /** Whether every use in a block can have a declaration inside the block. */
  private narrow(variable: Variable, block: Block, homes: Expr[]): boolean {
    const uses = block.statements.filter((statement) => this.namedIn(statement).has(variable));
    for (const statement of uses) {
      if (statement.kind === "assignment") return false;
      const own = statement.kind === "io" ? { ...statement, items: [] } : statement;
      const isInHeader =
        expressionsOf(own).some((expr) => mentions(expr, variable)) ||
        (statement.kind === "do-concurrent" && statement.locals.includes(variable));
      if (isInHeader || blocksOf(statement).some((inner) => this.isEnteredSideways(inner))) return false;
      if (statement.kind === "do" && statement.control?.variable === variable) homes.push(statement.control.first);
      else if (statement.kind === "io" && !narrowItems(variable, statement.items, homes)) return false;
      else if (!blocksOf(statement).every((inner) => this.narrow(variable, inner, homes))) return false;
    }
    return true;
  }
}

function narrowItems(variable: Variable, items: readonly ListItem[], homes: Expr[]): boolean {
  return items.every((item) => {
    if (item.kind !== "implied-do") return !mentions(item, variable);
    if ([item.first, item.last, item.step].some((limit) => mentions(limit, variable))) return false;
    return item.variable === variable ? homes.push(item.first) > 0 : narrowItems(variable, item.items, homes);
  });
}

const noNarrowings = (): Map<Scope, Narrowing> => new Map();

function narrowingOf(plan: Plan, scope: Scope): Narrowing | undefined {
  // A notebook shows the variables of the main program.
  if (isModule(scope) || (plan.options.openEnded && routineOf(scope).kind === "program")) return undefined;
  const routine = routineOf(scope);
  const all = plan.memo.get(noNarrowings);
  if (!all.has(routine)) all.set(routine, new Narrowing(plan, routine));
  return all.get(routine);
}

/** It needs no declaration at the top. */
export function isNarrowed(plan: Plan, variable: Variable): boolean {
  return variable.role === "local" && Boolean(narrowingOf(plan, variable.scope)?.counters.has(variable));
}

/** The loop declares its variable: nothing looks at it afterwards. */
export function ownsCounter(plan: Plan, { variable, first }: Pick<LoopControl, "variable" | "first">): boolean {
  return (
    variable.role === "index" ||
    (variable.role === "local" && Boolean(narrowingOf(plan, variable.scope)?.loops.has(first)))
  );
}
