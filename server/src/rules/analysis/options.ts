import { constantOf, integerOf } from "../../semantics/index.js";
import type { Binary, Expr, Scope, Statement, Variable } from "../../semantics/model/index.js";
import { branchTargetsOf, someExpression } from "../../semantics/walk.js";
import { isSame, pathOf, subscriptsOf, variablesOf } from "./designators.js";
import { outlineOf } from "./outline.js";

/** The integer dummies that a call gives constant values. */
export type Constants = ReadonlyMap<Variable, number>;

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

/** It is the index or a limit of a loop, a bound of an array, or an element that an index picks. */
function isCounted(scope: Scope, integer: Expr): boolean {
  if (subscriptsOf(integer).some((subscript) => subscript.kind === "triplet" || integerOf(subscript) === undefined))
    return true;
  const loops = outlineOf(scope)
    .ofKind("do")
    .flatMap(({ control }) => control ?? []);
  const bounds = variablesOf([scope]).flatMap(({ array }) => array?.dimensions.map(({ upper }) => upper) ?? []);
  return (
    loops.some(({ variable }) => integer.kind === "variable" && integer.symbol === variable) ||
    [...loops.map(({ last }) => last), ...bounds].some(
      (limit) => limit && someExpression(limit, (part) => isSame(part, integer)),
    )
  );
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
      return constantOf(value) !== undefined && pathOf(flag) !== undefined && !isCounted(scope, flag);
    }
    if (part.kind === "intrinsic")
      return part.name === "present" || part.name === "allocated" || part.name === "associated";
    return part.type.category === "logical" && part.rank === 0 && ["variable", "component", "call"].includes(part.kind);
  });
}

/** With `runs`, an option may keep the statement from running; without, an option may make it run. */
function hangsOnOption(scope: Scope, statement: Statement, runs: boolean, constants: Constants): boolean {
  return outlineOf(scope)
    .ancestorsOf(statement)
    .some((construct) => {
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
