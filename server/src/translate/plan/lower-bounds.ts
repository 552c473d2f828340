import { mentionsOf } from "../../analysis/accesses.js";
import { isModule } from "../../analysis/kinds.js";
import { integerOf } from "../../semantics/index.js";
import type { Dimension, Expr, Scope, Statement, Variable } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import type { Conventions } from "./conventions.js";
import { wholeOf } from "./facts.js";
import { forEachExpression } from "./usage.js";

const startsAtOne = ({ lower }: Dimension): boolean => !lower || integerOf(lower) === 1;

/** Finds the allocatable arrays whose lower bounds are always 1, so that their loops need no offsets. */
export class LowerBounds {
  private readonly shifted = new Set<Variable>();
  /** For each array, those that it can take its bounds from. */
  private readonly sources = new Map<Variable, Set<Variable>>();

  constructor(
    scopes: readonly Scope[],
    private readonly conventions: Conventions,
    /** Code that we do not see can allocate what modules declare. */
    private readonly isLibrary: boolean,
  ) {
    for (const scope of scopes) {
      walkStatements(scope.body, (statement) => this.addStatement(statement));
      forEachExpression(scope, (expr) => {
        if (expr.kind === "structure") for (const { component, value } of expr.values) this.takes(component, value);
      });
    }
  }

  areOne(variable: Variable, seen = new Set<Variable>()): boolean {
    if (seen.has(variable)) return true;
    seen.add(variable);
    const { role, array, selector } = variable;
    if (role === "associate") {
      const whole = selector && wholeOf(selector);
      return whole ? this.areOne(whole, seen) : selector?.kind !== "call";
    }
    if (!array || array.form === "assumed-rank" || variable.pointer) return false;
    if (!variable.allocatable) return array.dimensions.every(startsAtOne);
    const isOpen = this.isLibrary && (role === "component" || isModule(variable.scope));
    if (
      isOpen ||
      this.shifted.has(variable) ||
      variable.owner?.sequence ||
      (role === "dummy" && variable.intent !== "out")
    )
      return false;
    return [...(this.sources.get(variable) ?? [])].every((source) => this.areOne(source, seen));
  }

  private addSource(array: Variable, source: Variable): void {
    this.sources.set(array, (this.sources.get(array) ?? new Set<Variable>()).add(source));
  }

  private takes(array: Variable | undefined, value: Expr | undefined): void {
    if (!array?.allocatable || !value) return;
    const source = wholeOf(value.kind === "conversion" ? value.operand : value);
    if (source && source.rank !== 0) this.addSource(array, source);
    else if (value.kind === "component" && value.component.isParent) this.shifted.add(array);
  }

  private addStatement(statement: Statement): void {
    if (statement.kind === "allocate") {
      for (const { object, bounds } of statement.allocations) {
        const array = wholeOf(object);
        if (array && !bounds.every(startsAtOne)) this.shifted.add(array);
        if (bounds.length === 0) this.takes(array, statement.source ?? statement.mold);
      }
    } else if (statement.kind === "assignment") {
      this.takes(wholeOf(statement.target), statement.value);
    } else if (statement.kind === "intrinsic-call" && statement.name === "move_alloc") {
      this.takes(wholeOf(statement.args.get("to") as Expr), statement.args.get("from"));
    }
    for (const { procedure, args, binding } of mentionsOf(statement).invocations) {
      const definition = binding ? undefined : this.conventions.definitionOf(procedure);
      procedure.dummies.forEach((dummy, index) => {
        const array = args[index] && wholeOf(args[index].value);
        if (!array || dummy.kind !== "variable" || !dummy.allocatable || dummy.intent === "in") return;
        const own = definition?.dummies[index];
        if (own?.kind === "variable") this.addSource(array, own);
        else this.shifted.add(array);
      });
    }
  }
}
