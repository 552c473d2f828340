// Whether a loop that assigns an array can read, as it goes, what the assignment's right side reads.
import { baseVariableOf, integerOf } from "../../semantics/index.js";
import type { Expr, Subscript, Type, Variable } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { Affine } from "../emit/affine.js";
import type { Context } from "../emit/context.js";
import { affineOf } from "../expressions/counts.js";
import { isStandIn } from "../expressions/stand-ins.js";
import { isDesignator, isModule, isObject, isVariable } from "../plan/facts.js";
import { isElemental } from "./elements.js";

/** `same` reads only the element being assigned; `forward` and `backward` need that order; `tangled` needs a copy. */
export type Dependence = "none" | "same" | "forward" | "backward" | "tangled";

function join(a: Dependence, b: Dependence): Dependence {
  if (a === "none" || a === b) return b;
  if (b === "none") return a;
  return a === "same" ? b : b === "same" ? a : "tangled";
}

/** The parts of a designator from its variable outward. */
function pathOf(expr: Expr): Expr[] {
  return "base" in expr ? [...pathOf(expr.base), expr] : [expr];
}

/** The same, with an associate name replaced by its selector. */
function fullPath(expr: Expr): Expr[] {
  const [first, ...rest] = pathOf(expr);
  const selector = first.kind === "variable" ? first.symbol.selector : undefined;
  return selector && isVariable(selector) ? [...fullPath(selector), ...rest] : [first, ...rest];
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

function mayShareType(a: Type, b: Type): boolean {
  return (
    isObject(a) || isObject(b) || a.category === b.category || [a, b].some(({ category }) => category === "complex")
  );
}

/** Through pointers, targets or shared bytes. */
function mayBeAliases(ctx: Context, a: Expr, b: Expr): boolean {
  const [mine, theirs] = [entitiesOf(fullPath(a)), entitiesOf(fullPath(b))];
  const [here, there] = [mine[0], theirs[0]].map((variable) => ctx.plan.storage.placements.get(variable));
  if (here && !here.field && here.area === there?.area && mine[0] !== theirs[0]) return true;
  if (mine[0]?.crayPointer || theirs[0]?.crayPointer) return mine[0] !== theirs[0];
  const inUnion = (entities: Variable[]): boolean =>
    entities.some(({ role, equivalenced }) => role === "component" && equivalenced);
  if (inUnion(mine) && inUnion(theirs)) return true;
  const points = (entities: Variable[]): boolean =>
    entities.some(({ pointer, target, role }) => pointer || (target && role === "dummy"));
  const isTarget = (entities: Variable[]): boolean => entities.some(({ pointer, target }) => pointer || target);
  return mayShareType(a.type, b.type) && ((points(mine) && isTarget(theirs)) || (points(theirs) && isTarget(mine)));
}

function distance(ctx: Context, to: Expr | undefined, from: Expr | undefined): number | undefined {
  if (!to || !from) return to === from ? 0 : undefined;
  const affine = (expr: Expr): Affine =>
    integerOf(expr) === undefined ? affineOf(ctx, expr) : Affine.of(integerOf(expr) as number);
  return ctx.out.capture(() => affine(to).minus(affine(from))).value.known;
}

function compareSubscripts(ctx: Context, written: Subscript, read: Subscript, startsAt: Expr | undefined): Dependence {
  if (written.kind !== "triplet" || read.kind !== "triplet") {
    if (written.kind === "triplet" || read.kind === "triplet" || written.rank > 0 || read.rank > 0) return "tangled";
    return distance(ctx, read, written) ? "none" : "same";
  }
  if (distance(ctx, read.stride, written.stride) !== 0) return "tangled";
  const offset = distance(ctx, read.lower ?? startsAt, written.lower ?? startsAt);
  const step = written.stride ? integerOf(written.stride) : 1;
  if (offset === 0) return "same";
  if (offset === undefined || step === undefined) return "tangled";
  return offset % step !== 0 ? "none" : offset / step > 0 ? "forward" : "backward";
}

function comparePaths(ctx: Context, written: Expr[], read: Expr[]): Dependence {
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
      const startsAt = entity && ctx.plan.lowerBounds.areOne(entity) ? one : undefined;
      results.push(...ours.map((subscript, d) => compareSubscripts(ctx, subscript, others[d], startsAt)));
      w += Number(mine?.kind === "subscripted");
      r += Number(theirs?.kind === "subscripted");
    } else if (
      mine?.kind === "component" &&
      theirs?.kind === "component" &&
      !mine.component.isParent &&
      !theirs.component.isParent
    ) {
      if (mine.component !== theirs.component)
        return mayBeAliases(ctx, written[written.length - 1], read[read.length - 1]) ? "tangled" : "none";
      [w, r] = [w + 1, r + 1];
    } else break;
  }
  return results.includes("none") ? "none" : results.reduce(join, "same");
}

function ofDesignator(ctx: Context, target: Expr, read: Expr): Dependence {
  const [written, seen] = [pathOf(target), pathOf(read)];
  const [mine, theirs] = [written[0], seen[0]];
  if (theirs.kind === "variable" && isStandIn(theirs.symbol) && !theirs.symbol.selector) return "none";
  if (mine.kind === "variable" && theirs.kind === "variable" && mine.symbol === theirs.symbol) {
    const found = comparePaths(ctx, written, seen);
    return found !== "none" && read.rank === 0 && target.rank !== 0 ? "tangled" : found;
  }
  return entitiesOf(fullPath(target))[0] === entitiesOf(fullPath(read))[0] || mayBeAliases(ctx, target, read)
    ? "tangled"
    : "none";
}

/** Whether a procedure can reach the target without its being an argument. */
export function isVisibleToCalls(ctx: Context, target: Expr): boolean {
  const variable = entitiesOf(fullPath(target))[0];
  return (
    !variable ||
    (!isStandIn(variable) &&
      (isModule(variable.scope) || Boolean(variable.common) || ctx.plan.usage.captured.has(variable)))
  );
}

function vectorSubscriptsOf(expr: Expr): Expr[] {
  return pathOf(expr).flatMap((part) =>
    part.kind === "subscripted" ? part.subscripts.filter((s): s is Expr => s.kind !== "triplet" && s.rank > 0) : [],
  );
}

/** Scalars and what is not elemental are evaluated before the loop, and so do not count. */
export function dependenceOf(ctx: Context, target: Expr, value: Expr): Dependence {
  if (isVariable(value) || isDesignator(value)) {
    const own = value.rank !== 0 || isObject(value.type) ? ofDesignator(ctx, target, value) : "none";
    return vectorSubscriptsOf(value).some((vector) => dependenceOf(ctx, target, vector) !== "none") ? "tangled" : own;
  }
  if (value.rank === 0 || !isElemental(value)) return "none";
  if (value.kind === "call" && isVisibleToCalls(ctx, target) && value.procedure.inner && readsFromHost(value, target))
    return "tangled";
  return operandsOf(value)
    .map((operand) => dependenceOf(ctx, target, operand))
    .reduce(join, "none");
}

/** A procedure sees the variables of modules, of common blocks and of its host. */
function readsFromHost(call: Expr & { kind: "call" }, target: Expr): boolean {
  const variable = baseVariableOf(target);
  return !variable || isModule(variable.scope) || Boolean(variable.common) || call.procedure.origin === "internal";
}

export function dependenceAmong(ctx: Context, target: Expr, values: readonly Expr[]): Dependence {
  const ownSubscripts = vectorSubscriptsOf(target).some((vector) => dependenceOf(ctx, target, vector) !== "none");
  return ownSubscripts ? "tangled" : values.map((value) => dependenceOf(ctx, target, value)).reduce(join, "none");
}

/** Whether any part of an expression, elemental or not, may read storage that the target covers. */
export function mentionsStorage(ctx: Context, target: Expr, expr: Expr): boolean {
  const root = pathOf(target)[0];
  if (isDesignator(expr) && ofDesignator(ctx, root, pathOf(expr)[0]) !== "none") return true;
  if (isDesignator(expr) && mayBeAliases(ctx, target, expr)) return true;
  if (expr.kind === "call" && isVisibleToCalls(ctx, target) && readsFromHost(expr, target)) return true;
  return operandsOf(expr).some((operand) => mentionsStorage(ctx, target, operand));
}
