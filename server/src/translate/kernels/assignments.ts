import type { Assignment, Expr, Statement, Where } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { keepsShape } from "../arrays/assignment.js";
import { dependenceAmong, mentionsStorage } from "../arrays/dependence.js";
import { isElemental } from "../arrays/elements.js";
import { LOGICAL, logicalOperation, negation, standIn } from "../expressions/stand-ins.js";
import { isDesignator, isObject, wholeOf } from "../plan/facts.js";
import { scalarOf } from "./arithmetic.js";
import { assignElement, copiedArray, elementwise, fillArray, fillFrom, forEachPosition } from "./array-expressions.js";
import { checkCovers } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, cellOf, entityOf } from "./designators.js";
import { allocationOf, type ArrayView, isText, unsuited } from "./entities.js";
import { copy } from "./structures.js";
import { scatter } from "./vector-subscripts.js";
import { apply, int, type Node } from "./wasm/nodes.js";

/** Gives a computed array a name, so that it can stand in an expression. */
function named(k: Compilation, array: ArrayView, like: Expr): Expr {
  const name = standIn("array", like.type, like.rank);
  if (name.kind === "variable") k.variables.set(name.symbol, array);
  return name;
}

/** Allocation on assignment. An array that the kernel cannot allocate must already have the shape. */
function assignAllocatable(k: Compilation, array: ArrayView, { target, value: written }: Assignment): void {
  const readsTarget = mentionsStorage(k.ctx, target, written);
  // TypeScript appends without a copy.
  if (readsTarget && written.kind === "array") unsuited();
  const whole = wholeOf(written.kind === "conversion" ? written.operand : written);
  const keepsBounds = whole && !k.ctx.plan.lowerBounds.areOne(whole);
  const allocation = keepsBounds ? undefined : allocationOf(array);
  const value = readsTarget ? named(k, copiedArray(k, written), written) : written;
  const source = elementwise(k, [value]);
  const { allocated, dimensions } = array;
  if (allocation && allocated) {
    const fits = source.bounds.reduce(
      (all: Node, { extent }, d) => apply("and", all, apply("eq", extent, dimensions[d].extent)),
      allocated,
    );
    k.builder.when(apply("eqz", fits), () => {
      allocation.release();
      allocation.allocate(source.bounds.map(({ extent }) => ({ lower: int(1), extent })));
    });
  } else {
    k.inputs.assumeEqual(allocated ?? int(1), int(1));
    source.bounds.forEach(({ extent }, d) => k.inputs.assumeEqual(extent, dimensions[d].extent));
  }
  fillFrom(k, array, value, source);
}

export function compileAssignment(k: Compilation, statement: Assignment): void {
  const { target, value } = statement;
  if (target.rank === 0) {
    if (wholeOf(target)?.allocatable && (isObject(target.type) || isText(target.type))) unsuited();
    if (isObject(target.type)) return copy(k, entityOf(k, target, true), entityOf(k, value, true), target.type);
    const scalar = scalarOf(k, value);
    return cellOf(k, target).set(scalar);
  }
  if (
    target.kind === "subscripted" &&
    target.subscripts.length > 1 &&
    target.subscripts.some((s) => s.kind !== "triplet" && s.rank > 0)
  ) {
    if (dependenceAmong(k.ctx, target, []) === "tangled") unsuited();
    const readsTarget = value.rank !== 0 && mentionsStorage(k.ctx, target, value);
    return scatter(k, target, readsTarget ? named(k, copiedArray(k, value), value) : value);
  }
  const array = arrayOf(k, target);
  if (wholeOf(target)?.allocatable && value.rank !== 0 && !keepsShape(k.ctx, target, value))
    return assignAllocatable(k, array, statement);
  checkCovers(k, array, array.dimensions, target);
  const order = dependenceAmong(k.ctx, target, [value]);
  if (order === "tangled" && dependenceAmong(k.ctx, target, []) === "tangled") unsuited();
  fillArray(
    k,
    array,
    order === "tangled" && value.rank !== 0 ? named(k, copiedArray(k, value), value) : value,
    order === "backward",
  );
}

function assignMasked(k: Compilation, { target, value: written }: Assignment, mask: Expr): void {
  const order = dependenceAmong(k.ctx, target, [written]);
  if ((order !== "none" && order !== "same") || dependenceAmong(k.ctx, target, []) !== "none") unsuited();
  compileClauses(k, [{ mask, assignments: [{ target, value: written }] }]);
}

interface MaskedClause {
  mask?: Expr;
  assignments: Pick<Assignment, "target" | "value">[];
}

/** All the clauses in one pass over the elements. */
function compileClauses(k: Compilation, clauses: readonly MaskedClause[]): void {
  const parts = elementwise(
    k,
    clauses.flatMap(({ mask, assignments }) =>
      [mask ?? [], ...assignments.flatMap(({ target, value }) => [target, value])].flat(),
    ),
  );
  const from = (n: number): void => {
    if (n === clauses.length) return;
    const { mask, assignments } = clauses[n];
    const assign = (): void => assignments.forEach(({ target, value }) => assignElement(k, entityOf(k, target), value));
    k.builder.when(mask ? scalarOf(k, mask)[0] : int(1), assign, () => from(n + 1));
  };
  forEachPosition(k, parts.bounds, (position) => parts.at(position, () => from(0)));
  parts.finish();
}

/** Whether every use of a target, by any statement, is of the element that is being assigned. */
function isPointwise(k: Compilation, target: Expr, expr: Expr): boolean {
  if (expr.rank === 0 || !(isDesignator(expr) || isElemental(expr))) return !mentionsStorage(k.ctx, target, expr);
  if (isElemental(expr) && expr.kind !== "call")
    return operandsOf(expr).every((operand) => isPointwise(k, target, operand));
  return ["none", "same"].includes(dependenceAmong(k.ctx, target, [expr]));
}

export function compileWhere(k: Compilation, statement: Where): void {
  const assignmentsOf = (statements: Statement[]): Assignment[] =>
    statements.map((own) => (own.kind === "assignment" ? own : unsuited()));
  const clauses = statement.clauses.map(({ mask, body }) => ({ mask, assignments: assignmentsOf(body.statements) }));
  const all = clauses.flatMap(({ assignments }) => assignments);
  const reads = [...clauses.flatMap(({ mask }) => mask ?? []), ...all.flatMap(({ target, value }) => [target, value])];
  if (all.every(({ target }) => reads.every((expr) => isPointwise(k, target, expr)))) return compileClauses(k, clauses);
  let pending: Expr | undefined;
  for (const { mask, assignments } of clauses) {
    const wanted = mask && pending ? logicalOperation(pending, ".and.", mask) : (mask ?? (pending as Expr));
    const control = named(k, copiedArray(k, wanted), { ...wanted, type: LOGICAL });
    for (const assignment of assignments) assignMasked(k, assignment, { ...control });
    pending = pending ? logicalOperation(pending, ".and.", negation(control)) : negation(control);
  }
}
