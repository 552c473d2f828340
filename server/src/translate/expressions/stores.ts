// The expression that assigns a scalar. Statements use it, and so do the intrinsics that set an argument.
import { isObject, isVariable } from "../../analysis/kinds.js";
import { genericBindings } from "../../semantics/index.js";
import type { Binding, DerivedTypeSymbol, Expr, Type } from "../../semantics/model/index.js";
import { method, quote } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { mentionsStorage } from "../../analysis/dependence/assignments.js";
import type { Context } from "../emit/context.js";
import { fitted, objectValueAs } from "./objects.js";
import { deferredEntityOf, placeOf, slotOf } from "./places.js";
import { displayName, resolved, standIn } from "../emit/stand-ins.js";
import { valueOf } from "./values.js";
import { derived, isDeferred, ownsStorage } from "../plan/facts.js";

/** The type-bound assignment of a type to itself. */
export function ownAssignmentOf(type: Type): Binding | undefined {
  if (type.category !== "derived") return undefined;
  return genericBindings(type.symbol, "assignment(=)").find(({ procedure }) =>
    procedure.dummies.every(
      (dummy) =>
        dummy.kind === "variable" &&
        dummy.rank === 0 &&
        dummy.type.category === "derived" &&
        isSameOrAncestor(dummy.type, type),
    ),
  );
}

function isSameOrAncestor(declared: Type & { category: "derived" }, actual: Type & { category: "derived" }): boolean {
  let symbol = actual.symbol;
  while (declared.polymorphic && symbol !== declared.symbol && symbol.parent) symbol = symbol.parent;
  return symbol === declared.symbol;
}

/** That of the parent component. */
export function parentAssignmentOf({ parent }: DerivedTypeSymbol): Binding | undefined {
  return parent && !parent.abstract ? ownAssignmentOf(derived(parent)) : undefined;
}

/** Whether assigning a value of this type calls the defined assignment of some component. */
export function hasAssignedParts(type: Type): boolean {
  if (type.category !== "derived") return false;
  const { parent, components } = type.symbol;
  if (parent && (parentAssignmentOf(type.symbol) || hasAssignedParts(derived(parent)))) return true;
  return components.some(
    (part) => !isDeferred(part) && (ownAssignmentOf(part.type) !== undefined || hasAssignedParts(part.type)),
  );
}

function objectAssignment(ctx: Context, target: Expr, value: Expr): Expression {
  const isAllocatable = deferredEntityOf(ctx, target)?.allocatable;
  let code = isAllocatable ? objectValueAs(ctx, value, target.type) : valueOf(ctx, value);
  // One may be a part of the other, as in `list = list%next`.
  if (
    ownsStorage(target.type) &&
    isVariable(value) &&
    (value.kind === "component" || target.kind === "component") &&
    mentionsStorage(ctx.plan.storageFacts, target, value)
  ) {
    code = ctx.call("temporary", code);
  }
  if (!isAllocatable)
    return hasAssignedParts(target.type)
      ? method(valueOf(ctx, target), "assignFrom", code)
      : placeOf(ctx, target).store(code);
  const slot = slotOf(ctx, target);
  return slot.store(
    ctx.call(
      hasAssignedParts(target.type) ? "reassignParts" : "reassignScalar",
      slot.value(),
      code,
      quote(displayName(target)),
    ),
  );
}

function assignmentText(ctx: Context, written: Expr, value: Expr): Expression {
  const target = resolved(ctx, written);
  if (isObject(target.type)) return objectAssignment(ctx, target, value);
  const { type } = target;
  const entity = deferredEntityOf(ctx, target);
  const fitsItself = target.kind === "subscripted" || target.kind === "substring";
  if (type.category !== "character" || fitsItself || (entity?.allocatable && type.length === "deferred")) {
    const code = valueOf(ctx, value);
    return placeOf(ctx, target).store(code);
  }
  const place = placeOf(ctx, target);
  const hasNoValueYet = entity?.allocatable && typeof type.length === "object";
  return place.store(fitted(ctx, value, type, hasNoValueYet ? undefined : place.value));
}

/** A statement that assigns code of the target's own type. A string is cut or padded. */
export function assignCode(ctx: Context, target: Expr, code: Expression): Expression {
  const { type } = target;
  return assignmentText(
    ctx,
    target,
    standIn(code, type.category === "character" ? { ...type, length: "assumed" } : type),
  );
}

export function assignScalar(ctx: Context, target: Expr, value: Expr): void {
  ctx.statement(assignmentText(ctx, target, value));
}
