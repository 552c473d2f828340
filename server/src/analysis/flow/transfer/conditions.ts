// The two sides of a branch.
import type { Expr, Statement } from "../../../semantics/model/index.js";
import { noteOutcomeTested } from "../checks/stat.js";
import { type Fact, not } from "../domain/facts.js";
import { targetOf, write } from "../domain/memory.js";
import type { Place } from "../domain/places.js";
import type { State } from "../domain/state.js";
import { type Case, Cell, ENTRY, isLive, UNKNOWN, type Value } from "../domain/values.js";
import type { Run } from "../run.js";
import { placeOf, unknownBounds } from "../queries/designators.js";
import { evaluate } from "./evaluate.js";
import { factOf, testedObject } from "../queries/numbers.js";

function testedValue(run: Run, place: Place, cell: Cell, value: Value, live: boolean): Value {
  const shown = { site: run.site, tested: value === ENTRY ? ("entry" as const) : ("unknown" as const) };
  if (!live) return { kind: "unallocated", cause: "tested", ...shown };
  if (value.kind === "associated") return { ...value, unsure: false };
  const bounds = unknownBounds(place, cell);
  if (!place.entity!.pointer) return { kind: "allocated", bounds, ...shown };
  const target = targetOf(run.state, place, cell, value);
  return target ? { kind: "associated", target, whole: true, bounds, ...shown } : UNKNOWN;
}

function refineStatus(run: Run, place: Place, live: boolean): void {
  const { state } = run;
  const cell = state.read(place);
  const before = state.possible(cell);
  if (before.every(({ value }) => isLive(value) === live)) return;
  const cases = before.flatMap((own): Case | [] => {
    const known = isLive(own.value);
    if (known !== undefined) return known === live ? own : [];
    // The test itself is the fault there, and what follows from it would only repeat that.
    if (own.value.kind === "undefined" || own.value.kind === "dangling") return { ...own, value: UNKNOWN };
    return { ...own, value: testedValue(run, place, cell, own.value, live) };
  });
  write(state, place, new Cell(cases));
}

const isGuardedRelease = (statement: Statement): boolean =>
  statement.kind === "if" &&
  statement.clauses.length === 1 &&
  statement.clauses[0].body.statements.at(-1)?.kind === "deallocate";

/** Takes in what the outcome of a condition says about the objects whose status it tests. */
export function refine(run: Run, condition: Expr, holds: boolean): void {
  if (condition.kind === "parenthesised") refine(run, condition.operand, holds);
  else if (condition.kind === "unary") refine(run, condition.operand, !holds);
  else if (condition.kind === "binary" && condition.operator === (holds ? ".and." : ".or.")) {
    refine(run, condition.left, holds);
    refine(run, condition.right, holds);
  } else if (condition.kind === "binary" && condition.right.kind === "literal" && /eqv/.test(condition.operator)) {
    refine(run, condition.left, (holds === condition.right.value) === (condition.operator === ".eqv."));
  } else if (condition.kind === "intrinsic" && (holds || !condition.args.has("target"))) {
    const object = testedObject(condition);
    const place = object && placeOf(run, object);
    if (!place) return;
    // A guard before a later `deallocate` is no check.
    if (!holds && run.site.statement && !isGuardedRelease(run.site.statement)) noteOutcomeTested(run, object);
    refineStatus(run, place, holds);
  }
}

export type Branches = [holds: State | undefined, fails: State | undefined];

export const split = (state: State, fact: Fact): Branches => [state.assuming(fact), state.assuming(not(fact))];

/** Evaluates a condition in the current state. */
export function branch(run: Run, condition: Expr): Branches {
  evaluate(run, condition);
  const sides = split(run.state, factOf(run, condition));
  sides.forEach((state, index) => {
    run.resume(state);
    if (state) refine(run, condition, index === 0);
  });
  return sides;
}
