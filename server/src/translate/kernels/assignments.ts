import { isSame } from "../../analysis/designators.js";
import { isDesignator, isElemental, isObject } from "../../analysis/kinds.js";
import type { ArrayConstructor, Assignment, Expr, Statement, Variable, Where } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { keepsShape } from "../actions/array-assignment.js";
import { dependenceAmong, mentionsStorage } from "../../analysis/dependence/assignments.js";
import { LOGICAL, logicalOperation, negation, standIn } from "../emit/stand-ins.js";
import { wholeOf } from "../plan/facts.js";
import { scalarOf } from "./arithmetic.js";
import { assignElement, copiedArray, elementwise, fillArray, fillFrom, forEachPosition } from "./array-expressions.js";
import { checkAllocated, checkCovers } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { arrayOf, entityOf, heldOf, reached, slotOf } from "./designators.js";
import {
  allocationOf,
  type ArrayView,
  type Cell,
  isText,
  locationOf,
  type Slot,
  unsuited,
  valueCell,
} from "./entities.js";
import { hasDetail } from "./memory/slots.js";
import { arrayOfSlot, assignDeferredText } from "./memory/targets.js";
import { assignScalarSlot, copy } from "./structures.js";
import { constructed } from "./transformations.js";
import { scatter } from "./vector-subscripts.js";
import { add, apply, int, type Node } from "../../optimise/wasm/nodes.js";

/** Gives a computed array a name, so that it can stand in an expression. */
function named(k: Compilation, array: ArrayView, like: Expr): Expr {
  const name = standIn({ kind: "name", name: "array" }, like.type, like.rank);
  if (name.kind === "variable") k.variables.set(name.symbol, array);
  return name;
}

/** Allocation on assignment. An array that the kernel cannot allocate must already have the shape. */
function reassignArray(k: Compilation, array: ArrayView, written: Expr, readsTarget: boolean): void {
  const operand = written.kind === "conversion" ? written.operand : written;
  const whole = wholeOf(operand);
  const keepsBounds = whole && !k.ctx.plan.lowerBounds.areOne(whole);
  const allocation = allocationOf(array);
  const lower = keepsBounds && allocation ? lowerBoundsOf(k, arrayOf(k, operand)) : [];
  const value = readsTarget ? named(k, copiedArray(k, written), written) : written;
  const source = elementwise(k, [value]);
  const { allocated, dimensions } = array;
  if (allocation && allocated) {
    const bounds = source.bounds.map(({ extent }, d) => ({
      lower: lower[d] ?? int(1),
      extent: k.builder.keep(extent),
    }));
    const fits = bounds.reduce(
      (all: Node, { extent }, d) => apply("and", all, apply("eq", extent, dimensions[d].extent)),
      allocated,
    );
    k.builder.when(apply("eqz", fits), () => {
      allocation.release();
      allocation.allocate(bounds, { isAssigned: true });
    });
  } else {
    k.inputs.assumeEqual(allocated ?? int(1), int(1));
    source.bounds.forEach(({ extent }, d) => k.inputs.assumeEqual(extent, dimensions[d].extent));
  }
  fillFrom(k, array, value, source);
}

function lowerBoundsOf({ builder }: Compilation, { dimensions }: ArrayView): Node[] {
  return dimensions.map(({ lower }) => builder.keep(lower));
}

/** Assigns a value that does not overlap it. */
export function assignAllocatable(k: Compilation, slot: Slot, value: Expr): void {
  if (slot.variable.rank === 0) assignScalarSlot(k, slot, entityOf(k, value, true), value.type);
  else reassignArray(k, arrayOfSlot(k, slot), value.rank > 0 ? value : unsuited(), false);
}

/** `a = [a, x]`, without a copy of `a`. */
function append(k: Compilation, array: ArrayView, target: Expr, value: ArrayConstructor): void {
  const { builder } = k;
  const [first, ...items] = value.items;
  const isAppend = first.kind !== "implied-do" && isSame(first, target) && items.length > 0;
  if (!isAppend || !array.slot || !k.ctx.plan.lowerBounds.areOne(array.slot.variable)) unsuited();
  checkAllocated(k, array, target);
  const more = constructed(k, { ...value, items });
  const [count, { extent }] = [builder.keep(array.dimensions[0].extent), more.dimensions[0]];
  allocationOf(array)?.resize([add(count, extent)], true);
  const tail = { ...array, origin: locationOf(array, [count]), dimensions: [{ ...array.dimensions[0], extent }] };
  copy(k, tail, more, target.type);
}

/** The parts of `s // a // b` after the first. */
function appendedTo(target: Expr, value: Expr): Expr | undefined {
  if (value.kind !== "binary" || value.operator !== "//") return undefined;
  if (isSame(value.left, target)) return value.right;
  const left = appendedTo(target, value.left);
  return left && { ...value, left };
}

function assignScalar(k: Compilation, target: Expr, value: Expr): void {
  const { type } = target;
  if (wholeOf(target)?.allocatable && (isObject(type) || isText(type))) {
    const more = hasDetail(wholeOf(target) as Variable) ? appendedTo(target, value) : undefined;
    const source = entityOf(k, more ?? value, true);
    const slot = slotOf(k, target);
    if (!more) return assignScalarSlot(k, slot, source, value.type);
    return assignDeferredText(k, slot, (source as Cell).get(), (reached(k, slot, target) as Cell).get()[1]);
  }
  if (isObject(type)) {
    const source = entityOf(k, value, true);
    return copy(k, entityOf(k, target, true), source, type);
  }
  const scalar = scalarOf(k, value);
  const held = heldOf(k, target);
  if (held.kind === "slot" && held.variable.allocatable)
    return assignScalarSlot(k, held, valueCell(scalar.map((part) => k.builder.keep(part))), type);
  const cell = reached(k, held, target);
  (cell.kind === "cell" ? cell : unsuited()).set(scalar);
}

export function compileAssignment(k: Compilation, { target, value }: Assignment): void {
  if (target.rank === 0) return assignScalar(k, target, value);
  if (
    target.kind === "subscripted" &&
    target.subscripts.length > 1 &&
    target.subscripts.some((s) => s.kind !== "triplet" && s.rank > 0)
  ) {
    if (dependenceAmong(k.ctx.plan.storageFacts, target, []) === "tangled") unsuited();
    const readsTarget = value.rank !== 0 && mentionsStorage(k.ctx.plan.storageFacts, target, value);
    return scatter(k, target, readsTarget ? named(k, copiedArray(k, value), value) : value);
  }
  const array = arrayOf(k, target);
  if (wholeOf(target)?.allocatable && value.rank !== 0 && !keepsShape(k.ctx, target, value)) {
    const readsTarget = mentionsStorage(k.ctx.plan.storageFacts, target, value);
    if (readsTarget && value.kind === "array") return append(k, array, target, value);
    return reassignArray(k, array, value, readsTarget);
  }
  checkCovers(k, array, array.dimensions, target);
  const order = dependenceAmong(k.ctx.plan.storageFacts, target, [value]);
  if (order === "tangled" && dependenceAmong(k.ctx.plan.storageFacts, target, []) === "tangled") unsuited();
  fillArray(
    k,
    array,
    order === "tangled" && value.rank !== 0 ? named(k, copiedArray(k, value), value) : value,
    order === "backward",
  );
}

function assignMasked(k: Compilation, { target, value: written }: Assignment, mask: Expr): void {
  const order = dependenceAmong(k.ctx.plan.storageFacts, target, [written]);
  if ((order !== "none" && order !== "same") || dependenceAmong(k.ctx.plan.storageFacts, target, []) !== "none")
    unsuited();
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
  if (expr.rank === 0 || !(isDesignator(expr) || isElemental(expr)))
    return !mentionsStorage(k.ctx.plan.storageFacts, target, expr);
  if (isElemental(expr) && expr.kind !== "call")
    return operandsOf(expr).every((operand) => isPointwise(k, target, operand));
  return ["none", "same"].includes(dependenceAmong(k.ctx.plan.storageFacts, target, [expr]));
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
