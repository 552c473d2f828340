import { isDesignator, isObject } from "../../analysis/kinds.js";
import type { Expr } from "../../semantics/model/index.js";
import { list, method, spread } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { isSameNode } from "../../tree/rewrite.js";
import type { Context } from "../emit/context.js";
import { arrayAs, objectValueAs } from "../expressions/objects.js";
import { deferredEntityOf } from "../expressions/places.js";
import { resolved, standIn } from "../emit/stand-ins.js";
import { assignScalar, hasAssignedParts } from "../expressions/stores.js";
import { valueOf, ownedObject } from "../expressions/values.js";
import { constantCount, hasVectorSubscript, isPolymorphic, ownsStorage, wholeOf } from "../plan/facts.js";
import { dependenceAmong, mentionsStorage } from "../../analysis/dependence/assignments.js";
import { type Elements, elementsOf, withSteadyExtents } from "../expressions/elements.js";
import { forEachPosition } from "../expressions/element-loops.js";
import {
  arrayValue,
  computedArray,
  constructorList,
  isReadyMade,
  isScalarList,
  listItems,
  ownedArray,
} from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";

/** A copy of a value that the assignment cannot disturb. */
function detached(ctx: Context, value: Expr, mask: Elements | undefined): Expr {
  if (value.rank === 0)
    return isObject(value.type) ? standIn(ctx.temporary("value", ownedObject(ctx, value)), value.type) : value;
  const code =
    mask && !isReadyMade(value) ? computedArray(ctx, value, elementsOf(ctx, value), mask) : ownedArray(ctx, value);
  return standIn(ctx.once("values", code), value.type, value.rank);
}

/** The target with copies of its vector subscripts, which may be part of it. */
function withOwnSubscripts(ctx: Context, target: Expr): Expr {
  if (!("base" in target)) return target;
  const base = withOwnSubscripts(ctx, target.base);
  if (target.kind !== "subscripted") return { ...target, base };
  return {
    ...target,
    base,
    subscripts: target.subscripts.map((s) => (s.kind !== "triplet" && s.rank > 0 ? detached(ctx, s, undefined) : s)),
  };
}

/** Assigns element by element, under a mask if one is given. */
export function assignElements(ctx: Context, target: Expr, value: Expr, maskExpr?: Expr): void {
  const order = dependenceAmong(ctx.plan.storageFacts, target, maskExpr ? [value, maskExpr] : [value]);
  const isTangled = order === "tangled";
  const mask = maskExpr && elementsOf(ctx, isTangled ? detached(ctx, maskExpr, undefined) : maskExpr);
  const source = elementsOf(ctx, isTangled ? detached(ctx, value, mask) : value);
  const into = elementsOf(ctx, isTangled ? withOwnSubscripts(ctx, target) : target);
  const each = (position: Parameters<Elements["at"]>[0]): void => {
    const assign = (): void => assignScalar(ctx, into.at(position), source.at(position));
    if (mask) ctx.out.when(valueOf(ctx, mask.at(position)), assign);
    else assign();
  };
  forEachPosition(ctx, into.dimensions, each, order === "backward");
}

function sameWhole(ctx: Context, a: Expr, b: Expr): boolean {
  const spell = (expr: Expr): Expression => ctx.out.capture(() => wholeArray(ctx, expr)).value;
  return Boolean(wholeOf(a)) && wholeOf(a) === wholeOf(b) && isSameNode(spell(a), spell(b));
}

/** Whether the target is itself an operand, so that the value has its shape. */
export function keepsShape(ctx: Context, target: Expr, value: Expr): boolean {
  if (value.kind === "binary") return keepsShape(ctx, target, value.left) || keepsShape(ctx, target, value.right);
  if (value.kind === "intrinsic" && value.elemental)
    return [...value.args.values()].some((arg) => keepsShape(ctx, target, arg));
  return "operand" in value ? keepsShape(ctx, target, value.operand) : sameWhole(ctx, target, value);
}

/** `a = [a, x]`. */
function appends(ctx: Context, target: Expr, value: Expr): boolean {
  if (value.kind !== "array" || value.items.length < 2 || isPolymorphic(target.type)) return false;
  const [first, ...added] = value.items;
  if (first.kind === "implied-do" || !sameWhole(ctx, target, first)) return false;
  if (target.type.category === "character" && (value.typed || target.type.length === "deferred")) return false;
  ctx.statement(ctx.call("append", wholeArray(ctx, target), list(listItems(ctx, added, value))));
  return true;
}

function assignAllocatable(ctx: Context, target: Expr, value: Expr): void {
  const { type } = target;
  const takesType = isPolymorphic(type) || (type.category === "character" && type.length === "deferred");
  const array = (): Expression => wholeArray(ctx, target);
  if (value.rank === 0)
    return ctx.statement(
      ctx.call("refill", array(), isObject(type) ? objectValueAs(ctx, value, type) : valueOf(ctx, value)),
    );
  if (!hasAssignedParts(type) && appends(ctx, target, value)) return;
  if (!takesType && keepsShape(ctx, target, value)) return assignElements(ctx, target, value);
  const converted = value.kind === "conversion" && wholeOf(value.operand) ? value.operand : undefined;
  if (converted && !ctx.plan.lowerBounds.areOne(wholeOf(converted) as NonNullable<ReturnType<typeof wholeOf>>)) {
    const bounds = spread(ctx.call("lbounds", wholeArray(ctx, converted)));
    return ctx.statement(ctx.call("reassign", array(), method(arrayValue(ctx, value), "rebased", bounds)));
  }
  const isEntangled = mentionsStorage(ctx.plan.storageFacts, target, value);
  if (takesType || ((isReadyMade(value) || isEntangled) && !hasAssignedParts(type))) {
    const source =
      isEntangled && ownsStorage(type) && isDesignator(value) && !wholeOf(value)
        ? ownedArray(ctx, value)
        : arrayValue(ctx, value);
    return ctx.statement(ctx.call("reassign", array(), arrayAs(ctx, source, value.type, type)));
  }
  const source = elementsOf(ctx, isEntangled ? detached(ctx, value, undefined) : value);
  const dimensions = withSteadyExtents(ctx, source.dimensions);
  ctx.statement(ctx.call("ensureShape", array(), ...dimensions.map(({ extent }) => extent.code)));
  const into = elementsOf(ctx, target);
  const axes = into.dimensions.map(({ first }, d) => ({ first, extent: dimensions[d].extent }));
  forEachPosition(ctx, axes, (position) => assignScalar(ctx, into.at(position), source.at(position)));
}

/** So few elements that a loop beats a call into the runtime. */
const FEW = 16;

export function assignArray(ctx: Context, written: Expr, value: Expr): void {
  const target = resolved(ctx, written);
  const { type } = target;
  const takesType = isPolymorphic(type) || (type.category === "character" && type.length === "deferred");
  if (deferredEntityOf(ctx, target)?.allocatable && (value.rank !== 0 || takesType))
    return assignAllocatable(ctx, target, value);
  const whole = wholeOf(target);
  const isSmall = whole && !ctx.plan.options.checks && (constantCount(whole) ?? Infinity) <= FEW;
  const isPlain =
    !hasVectorSubscript(target) &&
    !hasAssignedParts(type) &&
    !(ownsStorage(type) && mentionsStorage(ctx.plan.storageFacts, target, value));
  if (
    isPlain &&
    value.kind === "array" &&
    (!isObject(type) || !mentionsStorage(ctx.plan.storageFacts, target, value)) &&
    (whole || isScalarList(value)) &&
    !(type.category === "character" && value.typed)
  ) {
    return ctx.statement(method(arrayValue(ctx, target), "setAll", constructorList(ctx, value)));
  }
  if (isPlain && whole && !isSmall && value.rank === 0)
    return ctx.statement(method(wholeArray(ctx, target), "fill", valueOf(ctx, value)));
  if (
    isPlain &&
    value.rank !== 0 &&
    isReadyMade(value) &&
    (isDesignator(value) ? whole && wholeOf(value) && !isSmall : true)
  ) {
    const source = arrayValue(ctx, value);
    return ctx.statement(method(arrayValue(ctx, target), "assign", source));
  }
  assignElements(ctx, target, value);
}
