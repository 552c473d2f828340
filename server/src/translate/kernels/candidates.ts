// Which statements are worth trying as kernels.
import { mentionsOf } from "../../analysis/accesses.js";
import { isElemental, isModule, isObject } from "../../analysis/kinds.js";
import { constantShapeOf, integerOf } from "../../semantics/index.js";
import type { Block, Expr, Invocation, Scope, Statement, Variable } from "../../semantics/model/index.js";
import { blocksOf, expressionsOf, someExpression } from "../../semantics/walk.js";
import { isDeferred, isPolymorphic, ownsStorage, procedurePointersOf, somePart, variablesOf } from "../plan/facts.js";
import type { Plan } from "../plan/plan.js";
import { callsItself } from "./recursion.js";

/** Fewer elements than this do not repay a call. */
const FEWEST_ELEMENTS = 32;
/** What is guessed of a loop whose limits are no constants, and of a recursion; and the passes that repay compiling a whole call. */
const PASSES = { loop: 100, recursion: 1000, enough: 200_000 };

function isLargeArray(expr: Expr): boolean {
  return expr.rank > 0 && (constantShapeOf(expr)?.reduce((a, b) => a * b, 1) ?? Infinity) >= FEWEST_ELEMENTS;
}

/** What a kernel can only reach, or reach quickly, if it has made it itself. */
function isBetterOwned(variable: Variable): boolean {
  const { type, rank } = variable;
  if (rank === 0 && isDeferred(variable)) return true;
  return (
    isObject(type) && (rank > 0 || ownsStorage(type) || somePart(type, ({ components }) => components.some(isDeferred)))
  );
}

const passesProcedure = ({ args }: Invocation): boolean => args.some((own) => own?.value.kind === "procedure");

const guesses = new WeakMap<Scope, number>();

function passesOfCall(plan: Plan, call: Invocation): number {
  const { procedure, args } = call;
  const callee = plan.conventions.definitionOf(procedure);
  if (!callee?.inner) return PASSES.loop;
  // A large constant is likely to be the size of the problem.
  const largest = Math.max(PASSES.loop, ...args.map((own) => (own && integerOf(own.value)) ?? 0));
  return (passesOfScope(plan, callee.inner) * largest) / PASSES.loop;
}

function passesOfStatement(plan: Plan, statement: Statement): number {
  const inside = blocksOf(statement).reduce((sum, block) => sum + passesOfBlock(plan, block), 1);
  const calls = mentionsOf(statement).invocations.reduce((sum, call) => sum + passesOfCall(plan, call), 0);
  if (statement.kind !== "do") return inside + calls;
  const [first, last] = [statement.control?.first, statement.control?.last].map((limit) => limit && integerOf(limit));
  return (inside + calls) * (first === undefined || last === undefined ? PASSES.loop : Math.abs(last - first) + 1);
}

function passesOfBlock(plan: Plan, { statements }: Block): number {
  return statements.reduce((sum, statement) => sum + passesOfStatement(plan, statement), 0);
}

/** A guess at how many statements one call runs. */
function passesOfScope(plan: Plan, scope: Scope): number {
  if (!guesses.has(scope)) {
    guesses.set(scope, PASSES.recursion);
    guesses.set(scope, passesOfBlock(plan, scope.body));
  }
  return guesses.get(scope) as number;
}

function gainsByOwning(plan: Plan, scope: Scope): boolean {
  const isOwn = (variable: Variable): boolean => variable.role === "local" && plan.usage.referenced.has(variable);
  return (
    variablesOf(scope).some((variable) => isOwn(variable) && isBetterOwned(variable)) ||
    procedurePointersOf(scope).length > 0
  );
}

/** A call whose loops work on what only the call's own kernel can hold, or call what only it knows. */
function isWorthWhole(plan: Plan, call: Invocation): boolean {
  const callee = plan.conventions.definitionOf(call.procedure);
  if (!callee?.inner) return false;
  if (callsItself(plan, callee)) return true;
  const fixesType = call.args.some((own, i) => {
    const dummy = callee.dummies[i];
    return own && dummy?.kind === "variable" && isPolymorphic(dummy.type) && !isPolymorphic(own.value.type);
  });
  const gains = passesProcedure(call) || fixesType || gainsByOwning(plan, callee.inner);
  return gains && !plan.options.trace && passesOfCall(plan, call) >= PASSES.enough;
}

/** The same for a main program, which can hold the variables of its modules too. */
export function isWorthWholeProgram(plan: Plan, main: Scope): boolean {
  if (!plan.hasResidents || !plan.options.kernels || plan.options.trace) return false;
  const gains = plan.units.some((unit) => (unit === main || isModule(unit)) && gainsByOwning(plan, unit));
  return gains && passesOfScope(plan, main) >= PASSES.enough;
}

export function isCandidate(plan: Plan, statement: Statement): boolean {
  if (["do", "do-concurrent", "forall", "where"].includes(statement.kind)) return true;
  const isCalling = ["call", "assignment", "io"].includes(statement.kind);
  if (isCalling && mentionsOf(statement).invocations.some((call) => isWorthWhole(plan, call))) return true;
  if (statement.kind === "call")
    return Boolean(statement.procedure.elemental) && statement.args.some((own) => own && isLargeArray(own.value));
  if (statement.kind !== "assignment" || (statement.value.kind === "call" && !isElemental(statement.value)))
    return false;
  const { target, value } = statement;
  // The runtime fills and copies whole arrays as quickly.
  if (target.rank > 0)
    return (
      isLargeArray(target) &&
      (target.kind === "subscripted" || (value.rank > 0 && value.kind !== "variable" && value.kind !== "array"))
    );
  return expressionsOf(statement).some((expr) =>
    someExpression(
      expr,
      (inner) =>
        inner.kind === "intrinsic" &&
        !/^(size|[lu]bound|allocated)$/.test(inner.name) &&
        [...inner.args.values()].some(isLargeArray),
    ),
  );
}
