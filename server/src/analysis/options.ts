import { constantOf, integerOf } from "../semantics/index.js";
import type {
  Binary,
  Do,
  Expr,
  Invocation,
  ProcedureSymbol,
  Scope,
  Statement,
  Variable,
} from "../semantics/model/index.js";
import { branchTargetsOf, someExpression, walkExpression } from "../semantics/walk.js";
import { bare, keyOf, pathOf, subscriptsOf, variablesOf } from "./designators.js";
import { linearOf } from "./linear-values.js";
import { Linear } from "./linear.js";
import { outlineOf } from "./outline.js";

/** The integer dummies that a call gives constant values. */
export type Constants = ReadonlyMap<Variable, number>;

/** The statement that makes a call. */
export interface Caller {
  scope: Scope;
  statement: Statement;
}

/** What the tests for equality around a call show to be zero. */
function zerosAt({ scope, statement }: Caller): Linear[] {
  return outlineOf(scope)
    .ancestorsOf(statement)
    .flatMap((construct) => {
      const clause =
        construct.kind === "if" && construct.clauses.findLast(({ header }) => header.start <= statement.start);
      const test = clause && clause.condition ? bare(clause.condition) : undefined;
      return test?.kind === "binary" && test.operator === "==" ? linearOf(test.left).minus(linearOf(test.right)) : [];
    });
}

/** With a caller, also such as `n - i + 1` under `if (i == n)`. */
export function constantsOf({ dummies }: ProcedureSymbol, { args }: Invocation, caller?: Caller): Constants {
  const zeros = caller ? zerosAt(caller) : [];
  const constants = new Map<Variable, number>();
  dummies.forEach((dummy, index) => {
    const actual = args[index]?.value;
    if (dummy.kind !== "variable" || actual?.type.category !== "integer" || actual.rank !== 0) return;
    const equals = zeros.flatMap((zero) => [linearOf(actual).plus(zero), linearOf(actual).minus(zero)]);
    const value = integerOf(actual) ?? equals.find(({ known: constant }) => constant !== undefined)?.known;
    if (value !== undefined) constants.set(dummy, value);
  });
  return constants;
}

function outcomeOf({ operator, left, right }: Binary, constants: Constants): boolean | undefined {
  const [a, b] = [left, right].map(
    (side) => (side.kind === "variable" ? constants.get(side.symbol) : undefined) ?? integerOf(side),
  );
  if (a === undefined || b === undefined) return undefined;
  const outcomes: Record<string, boolean> = {
    "==": a === b,
    "/=": a !== b,
    "<": a < b,
    "<=": a <= b,
    ">": a > b,
    ">=": a >= b,
  };
  return outcomes[operator];
}

const COMPARISONS = ["==", "/=", "<", "<=", ">", ">="];

/** The keys of the indices and limits of a scope's loops, and of the names in the bounds of its arrays. */
function countsOf(scope: Scope): Set<string> {
  const counts = new Set<string>();
  const note = (part: Expr): unknown => pathOf(part) && counts.add(keyOf(part));
  for (const { control } of outlineOf(scope).ofKind("do")) {
    if (!control) continue;
    note({ ...control.last, kind: "variable", symbol: control.variable });
    walkExpression(control.last, note);
  }
  for (const { array } of variablesOf([scope])) {
    for (const { upper } of array?.dimensions ?? []) if (upper) walkExpression(upper, note);
  }
  return counts;
}

/** It is the index or a limit of a loop, a bound of an array, or an element that an index picks. */
function isCounted(scope: Scope, integer: Expr): boolean {
  const isPicked = subscriptsOf(integer).some((each) => each.kind === "triplet" || integerOf(each) === undefined);
  return isPicked || scope.memo.get(countsOf).has(keyOf(integer));
}

/**
 * The condition may keep this call from a statement that runs only where it is `wanted`: it asks for a mode that the
 * caller chooses, or the call's constants decide it the other way. A test of the data or of a size may go either way.
 */
function mayBar(scope: Scope, condition: Expr, wanted: boolean, constants: Constants): boolean {
  return someExpression(condition, (part) => {
    if (part.kind === "binary") {
      const outcome = outcomeOf(part, constants);
      if (outcome !== undefined) return outcome !== wanted;
      const { left, right } = part;
      if (!COMPARISONS.includes(part.operator) || left.type.category === "real") return false;
      const [flag, value] = constantOf(left) === undefined ? [left, right] : [right, left];
      if (left.type.category === "character") return true;
      const isChosen = [left, right].some((side) => side.kind === "variable" && constants.has(side.symbol));
      if (isChosen) return [left, right].every((side) => !isCounted(scope, side));
      return constantOf(value) !== undefined && pathOf(flag) !== undefined && !isCounted(scope, flag);
    }
    if (part.kind === "intrinsic")
      return part.name === "present" || part.name === "allocated" || part.name === "associated";
    return part.type.category === "logical" && part.rank === 0 && ["variable", "component", "call"].includes(part.kind);
  });
}

function makesNoPass({ control }: Do, constants: Constants): boolean {
  if (!control) return false;
  const given = (part: Expr): Linear =>
    Linear.of((part.kind === "variable" ? constants.get(part.symbol) : undefined) ?? keyOf(part));
  const span = linearOf(control.last, given).minus(linearOf(control.first, given)).known ?? 0;
  return span * (control.step ? (integerOf(control.step) ?? 0) : 1) < 0;
}

/** With `runs`, an option may keep the statement from running; without, an option may make it run. */
function hangsOnOption(scope: Scope, statement: Statement, runs: boolean, constants: Constants): boolean {
  return outlineOf(scope)
    .ancestorsOf(statement)
    .some((construct) => {
      if (construct.kind === "do") return runs && makesNoPass(construct, constants);
      if (construct.kind !== "if") return construct.kind.startsWith("select");
      const passed = construct.clauses.filter(({ header }) => header.start <= statement.start);
      return passed.some(
        ({ condition }, index) =>
          condition && mayBar(scope, condition, runs === (index === passed.length - 1), constants),
      );
    });
}

/** The statement runs whichever options the caller chooses: neither it nor a jump past it hangs on one. */
export function runsInEveryMode(scope: Scope, statement: Statement, constants: Constants): boolean {
  if (hangsOnOption(scope, statement, true, constants)) return false;
  const outline = outlineOf(scope);
  const jumps = (["return", "goto", "computed-goto", "arithmetic-if"] as const).flatMap((kind): Statement[] =>
    outline.ofKind(kind),
  );
  const isPast = (label: number): boolean =>
    !outline.statements.some((target) => target.label === label && target.start <= statement.start);
  return !jumps.some((jump) => {
    if (jump.start > statement.start || (jump.kind !== "return" && !branchTargetsOf(jump).some(isPast))) return false;
    return outline.ancestorsOf(jump).every(({ kind }) => kind !== "if") || hangsOnOption(scope, jump, false, constants);
  });
}
