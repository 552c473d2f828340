// What stays the same while a loop runs.
import { mentionsOf } from "../../analysis/accesses.js";
import { isModule } from "../../analysis/kinds.js";
import { baseVariableOf } from "../../semantics/index.js";
import type { Block, Expr, Variable } from "../../semantics/model/index.js";
import { operandsOf, walkStatements } from "../../semantics/walk.js";
import { isDeferred } from "./facts.js";
import type { Plan } from "./plan.js";

interface Changes {
  /** The variables that it assigns, in whole or in part, or passes to something that may. */
  variables: Set<Variable>;
  /** Calls a procedure that can change what it sees by host or use association. */
  calls: boolean;
  /** Assigns through a pointer, or to something that one may point to. */
  aliases: boolean;
}

const noChanges = (): Map<Block, Changes> => new Map();

function ownersOf(variable: Variable | undefined): Variable[] {
  return variable ? [variable, ...ownersOf(variable.selector && baseVariableOf(variable.selector))] : [];
}

function isShared(expr: Expr): boolean {
  if (expr.kind === "component" && expr.component.pointer) return true;
  if ("base" in expr) return isShared(expr.base);
  return (
    expr.kind !== "variable" ||
    ownersOf(expr.symbol).some(
      (owner) => owner.pointer || owner.target || owner.equivalenced || owner.common || owner.volatile,
    )
  );
}

export function changesIn(plan: Plan, body: Block): Changes {
  const knownChanges = plan.memo.get(noChanges);
  let changes = knownChanges.get(body);
  if (changes) return changes;
  const found: Changes = (changes = { variables: new Set(), calls: false, aliases: false });
  const add = (expr: Expr): void => {
    for (const owner of ownersOf(baseVariableOf(expr))) found.variables.add(owner);
    found.aliases ||= isShared(expr);
  };
  walkStatements(body, (statement) => {
    const { writes, invocations: calls } = mentionsOf(statement);
    writes.forEach(add);
    for (const { procedure, args, binding, pointer } of calls) {
      found.calls ||= binding || pointer ? !procedure.pure : plan.usage.hasEffects(procedure);
      const parameters = plan.conventions.parametersOf(procedure);
      args.forEach((argument, index) => {
        const { dummy, byReference } = parameters[index] ?? {};
        const isCopy =
          dummy?.kind === "variable" &&
          (dummy.intent === "in" ||
            (!byReference &&
              dummy.rank === 0 &&
              dummy.type.category !== "derived" &&
              dummy.type.category !== "unlimited"));
        if (argument && !isCopy && baseVariableOf(argument.value)) add(argument.value);
      });
    }
  });
  knownChanges.set(body, changes);
  return changes;
}

/** Whether nothing that a block does can change a designator's value. */
export function isUnchangedBy(plan: Plan, expr: Expr, changes: Changes): boolean {
  const owners = ownersOf(baseVariableOf(expr));
  if (owners.some((owner) => changes.variables.has(owner))) return false;
  if (isShared(expr) && (changes.aliases || changes.calls)) return false;
  return (
    !changes.calls ||
    !owners.some(
      (owner) =>
        owner.role !== "parameter" &&
        owner.scope &&
        (isModule(owner.scope) || owner.saved || plan.usage.captured.has(owner)),
    )
  );
}

/** Cheap, and the same on every pass. Without a body, only what nothing can assign is. */
export function isSteadyIn(plan: Plan, expr: Expr, body: Block | undefined, counter: Variable): boolean {
  const isSteady = (part: Expr): boolean => isSteadyIn(plan, part, body, counter);
  switch (expr.kind) {
    case "literal":
      return true;
    case "variable":
      if (expr.symbol.key === counter.key) return false;
      if (!body)
        return (
          expr.symbol.role === "index" ||
          (!plan.usage.assigned.has(expr.symbol) &&
            !plan.isBoxed(expr.symbol) &&
            expr.rank === 0 &&
            expr.type.category === "integer" &&
            expr.symbol.role !== "associate")
        );
      return isUnchangedBy(plan, expr, changesIn(plan, body));
    case "component":
      return body !== undefined && expr.base.kind === "variable" && isUnchangedBy(plan, expr, changesIn(plan, body));
    case "intrinsic": {
      const array = expr.args.get("array");
      if (!plan.options.checks || expr.name !== "size" || array?.kind !== "variable" || expr.args.has("dim"))
        return false;
      return !isDeferred(array.symbol) || isSteady(array);
    }
    case "binary":
      return "+-*".includes(expr.operator) && operandsOf(expr).every(isSteady);
    default:
      return (expr.kind === "unary" || expr.kind === "parenthesised") && isSteady(expr.operand);
  }
}
