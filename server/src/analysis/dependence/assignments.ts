// Whether an array assignment can be done element by element, or its right side must be copied first.
import { baseVariableOf, integerOf } from "../../semantics/index.js";
import type { Expr, Subscript, Variable } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { mayAlias } from "../aliasing.js";
import { isDesignator, isElemental, isModule, isObject, isVariable } from "../kinds.js";
import { distanceBetween } from "./distance.js";

/** What only a view of the whole program can tell about its variables. */
export interface StorageFacts {
  /** Whether `equivalence` or a common block lays two different variables over the same bytes. */
  shareBytes(a: Variable, b: Variable): boolean;
  /** Whether every lower bound of an array is always 1. */
  startsAtOne(array: Variable): boolean;
  /** Whether a procedure that its scope contains refers to it. */
  isCaptured(variable: Variable): boolean;
  /** Whether it is no variable of the program, but a name for a value that has been computed. */
  isTemporary(variable: Variable): boolean;
}

/**
 * How a right side depends on the target. With `same` it reads only the element that is being assigned. With `forward` or
 * `backward` the elements must be assigned in that order. With `tangled` no order is right, and a copy is needed.
 */
export type Dependence = "none" | "same" | "forward" | "backward" | "tangled";

function join(a: Dependence, b: Dependence): Dependence {
  if (a === "none" || a === b) return b;
  if (b === "none") return a;
  return a === "same" ? b : b === "same" ? a : "tangled";
}

/** The parts of a designator from its variable outward. */
function outwardParts(expr: Expr): Expr[] {
  return "base" in expr ? [...outwardParts(expr.base), expr] : [expr];
}

/** The parts of a designator from its variable outward, with an associate name replaced by its selector. */
function withSelector(expr: Expr): Expr[] {
  const [first, ...rest] = outwardParts(expr);
  const selector = first.kind === "variable" ? first.symbol.selector : undefined;
  return selector && isVariable(selector) ? [...withSelector(selector), ...rest] : [first, ...rest];
}

function entitiesOf(path: readonly Expr[]): Variable[] {
  return path.flatMap((part) =>
    part.kind === "variable"
      ? part.symbol
      : part.kind === "component"
        ? part.component
        : part.kind === "call"
          ? (part.procedure.result ?? [])
          : [],
  );
}

function mayBeAliases(facts: StorageFacts, a: Expr, b: Expr): boolean {
  return mayAlias(entitiesOf(withSelector(a)), entitiesOf(withSelector(b)), facts.shareBytes);
}

function compareSubscripts(written: Subscript, read: Subscript, startsAt: Expr | undefined): Dependence {
  if (written.kind !== "triplet" || read.kind !== "triplet") {
    if (written.kind === "triplet" || read.kind === "triplet" || written.rank > 0 || read.rank > 0) return "tangled";
    return distanceBetween(read, written) ? "none" : "same";
  }
  if (distanceBetween(read.stride, written.stride) !== 0) return "tangled";
  const offset = distanceBetween(read.lower ?? startsAt, written.lower ?? startsAt);
  const step = written.stride ? integerOf(written.stride) : 1;
  if (offset === 0) return "same";
  if (offset === undefined || step === undefined) return "tangled";
  return offset % step !== 0 ? "none" : offset / step > 0 ? "forward" : "backward";
}

function comparePaths(facts: StorageFacts, written: Expr[], read: Expr[]): Dependence {
  const results: Dependence[] = [];
  let [w, r] = [1, 1];
  while (w < written.length || r < read.length) {
    const [mine, theirs] = [written[w], read[r]];
    const subscripted = mine?.kind === "subscripted" ? mine : theirs?.kind === "subscripted" ? theirs : undefined;
    if (subscripted) {
      const all = subscripted.subscripts.map((): Subscript => ({ kind: "triplet", start: 0, end: 0 }));
      const [ours, others] = [mine, theirs].map((part) => (part?.kind === "subscripted" ? part.subscripts : all));
      const [entity] = entitiesOf([subscripted.base]);
      const one: Expr = { ...subscripted, kind: "literal", value: 1n, type: { category: "integer", kind: 4 }, rank: 0 };
      const startsAt = entity && facts.startsAtOne(entity) ? one : undefined;
      results.push(...ours.map((subscript, d) => compareSubscripts(subscript, others[d], startsAt)));
      w += Number(mine?.kind === "subscripted");
      r += Number(theirs?.kind === "subscripted");
    } else if (
      mine?.kind === "component" &&
      theirs?.kind === "component" &&
      !mine.component.isParent &&
      !theirs.component.isParent
    ) {
      if (mine.component !== theirs.component)
        return mayBeAliases(facts, written[written.length - 1], read[read.length - 1]) ? "tangled" : "none";
      [w, r] = [w + 1, r + 1];
    } else break;
  }
  return results.includes("none") ? "none" : results.reduce(join, "same");
}

function ofDesignator(facts: StorageFacts, target: Expr, read: Expr): Dependence {
  const [written, seen] = [outwardParts(target), outwardParts(read)];
  const [mine, theirs] = [written[0], seen[0]];
  if (theirs.kind === "variable" && facts.isTemporary(theirs.symbol) && !theirs.symbol.selector) return "none";
  if (mine.kind === "variable" && theirs.kind === "variable" && mine.symbol === theirs.symbol) {
    const found = comparePaths(facts, written, seen);
    return found !== "none" && read.rank === 0 && target.rank !== 0 ? "tangled" : found;
  }
  return entitiesOf(withSelector(target))[0] === entitiesOf(withSelector(read))[0] || mayBeAliases(facts, target, read)
    ? "tangled"
    : "none";
}

/** Whether a procedure can reach the target without its being an argument. */
function isVisibleToCalls(facts: StorageFacts, target: Expr): boolean {
  const variable = entitiesOf(withSelector(target))[0];
  return (
    !variable ||
    (!facts.isTemporary(variable) &&
      (isModule(variable.scope) || Boolean(variable.common) || facts.isCaptured(variable)))
  );
}

function vectorSubscriptsOf(expr: Expr): Expr[] {
  return outwardParts(expr).flatMap((part) =>
    part.kind === "subscripted" ? part.subscripts.filter((s): s is Expr => s.kind !== "triplet" && s.rank > 0) : [],
  );
}

/** Scalars and what is not elemental are evaluated before the loop, and so do not count. */
export function dependenceOf(facts: StorageFacts, target: Expr, value: Expr): Dependence {
  if (isVariable(value) || isDesignator(value)) {
    const own = value.rank !== 0 || isObject(value.type) ? ofDesignator(facts, target, value) : "none";
    return vectorSubscriptsOf(value).some((vector) => dependenceOf(facts, target, vector) !== "none") ? "tangled" : own;
  }
  if (value.rank === 0 || !isElemental(value)) return "none";
  if (value.kind === "call" && isVisibleToCalls(facts, target) && value.procedure.inner && readsFromHost(value, target))
    return "tangled";
  return operandsOf(value)
    .map((operand) => dependenceOf(facts, target, operand))
    .reduce(join, "none");
}

/** A procedure sees the variables of modules, of common blocks and of its host. */
function readsFromHost(call: Expr & { kind: "call" }, target: Expr): boolean {
  const variable = baseVariableOf(target);
  return !variable || isModule(variable.scope) || Boolean(variable.common) || call.procedure.origin === "internal";
}

export function dependenceAmong(facts: StorageFacts, target: Expr, values: readonly Expr[]): Dependence {
  const ownSubscripts = vectorSubscriptsOf(target).some((vector) => dependenceOf(facts, target, vector) !== "none");
  return ownSubscripts ? "tangled" : values.map((value) => dependenceOf(facts, target, value)).reduce(join, "none");
}

/** Whether any part of an expression, elemental or not, may read storage that the target covers. */
export function mentionsStorage(facts: StorageFacts, target: Expr, expr: Expr): boolean {
  const root = outwardParts(target)[0];
  if (isDesignator(expr) && ofDesignator(facts, root, outwardParts(expr)[0]) !== "none") return true;
  if (isDesignator(expr) && mayBeAliases(facts, target, expr)) return true;
  if (expr.kind === "call" && isVisibleToCalls(facts, target) && readsFromHost(expr, target)) return true;
  return operandsOf(expr).some((operand) => mentionsStorage(facts, target, operand));
}
