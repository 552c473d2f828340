// Derived types and pointers as values: constructors, and what changes when the declared type does.
import { isObject } from "../../analysis/kinds.js";
import { allComponents } from "../../semantics/index.js";
import type { Expr, StructureConstructor, Type, Variable } from "../../semantics/model/index.js";
import {
  binary,
  cast,
  conditional,
  construct,
  type Field,
  member,
  method,
  NULL,
  quote,
  record,
} from "../../tree/build/expressions.js";
import { orNull } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "./array-values.js";
import type { Context } from "../emit/context.js";
import { constantLength, isDeferred, isPolymorphic } from "../plan/facts.js";
import { fieldName } from "../plan/names.js";
import { deferredEntityOf, placeOf, slotOf } from "./places.js";
import { procedurePointerValue } from "./procedures.js";
import { componentOf, standIn } from "../emit/stand-ins.js";
import { classOf, declaredLength, elementType, newObject, scalarType } from "./types.js";
import { ownedObject, valueOf } from "./values.js";

export function isNull(expr: Expr): boolean {
  return expr.kind === "intrinsic" && expr.name === "null";
}

function needsBox(from: Type, to: Type): boolean {
  return isObject(to) && !isObject(from) && to.category !== "derived";
}

/** A polymorphic value, where only its declared type is wanted. */
function needsParentPart(from: Type, to: Type): to is Type & { category: "derived" } {
  return (
    to.category === "derived" &&
    !to.polymorphic &&
    from.category === "derived" &&
    (from.polymorphic || (from.symbol.parent !== undefined && from.symbol !== to.symbol))
  );
}

function boxed(ctx: Context, ref: Expression, type: Type): Expression {
  if (type.category !== "character") return construct(ctx.runtime("Boxed"), elementType(ctx, type), ref);
  return ctx.call("boxedText", ref, type.kind === 1 ? undefined : type.kind);
}

/** A scalar as something declared with an object type sees it. It stays the same variable. */
export function objectAs(ctx: Context, expr: Expr, to: Type): Expression {
  if (needsBox(expr.type, to)) return boxed(ctx, placeOf(ctx, expr).ref(), expr.type);
  const code = valueOf(ctx, expr);
  return needsParentPart(expr.type, to) ? ctx.call("parentPart", code, classOf(ctx, to.symbol)) : code;
}

/** The same for a value that will be copied. */
export function objectValueAs(ctx: Context, expr: Expr, to: Type): Expression {
  return needsBox(expr.type, to) ? boxed(ctx, ctx.call("ref", valueOf(ctx, expr)), expr.type) : objectAs(ctx, expr, to);
}

export function arrayAs(ctx: Context, array: Expression, from: Type, to: Type): Expression {
  if (needsBox(from, to)) return ctx.call("boxedArray", array);
  return needsParentPart(from, to) ? ctx.call("parentParts", array, classOf(ctx, to.symbol)) : array;
}

/** What a scalar pointer holds once it is aimed at a target. */
export function pointerValue(ctx: Context, target: Expr, to: Type): Expression {
  if (to.category === "procedure") return procedurePointerValue(ctx, target);
  if (isNull(target)) return NULL;
  const entity = deferredEntityOf(ctx, target);
  const direct = (expr: Expr): Expression => (isObject(to) ? objectAs(ctx, expr, to) : placeOf(ctx, expr).ref());
  if (!entity || (entity.allocatable && !isObject(target.type))) return direct(target);
  const slot = slotOf(ctx, target).value();
  if (target.type.category === "unlimited" && to.category === "derived") return cast(slot, orNull(scalarType(ctx, to)));
  if (!needsBox(target.type, to) && !needsParentPart(target.type, to)) return slot;
  const held = ctx.once("target", slot);
  return conditional(
    binary(held, "===", NULL),
    NULL,
    direct(standIn(held, target.type, 0, { isRef: !isObject(target.type) })),
  );
}

/** A string cut or padded to a length; `current` gives that where the type does not. */
export function fitted(ctx: Context, value: Expr, to: Type, current?: () => Expression): Expression {
  const code = valueOf(ctx, value);
  const length = constantLength(to);
  if (to.category !== "character" || (length !== undefined && length === constantLength(value.type))) return code;
  if (length !== undefined && code.kind === "string" && /^ *$/.test(code.value))
    return length === 1 ? quote(" ") : ctx.call("blanks", declaredLength(ctx, to) as Expression);
  const wanted = length !== undefined || !current ? declaredLength(ctx, to) : member(current(), "length");
  return wanted === undefined ? code : ctx.call("fit", code, wanted);
}

/** What `with` takes for one component; undefined where the component stays unallocated. */
function componentValue(ctx: Context, component: Variable, value: Expr): Expression | undefined {
  const { type } = component;
  if (isNull(value)) return component.pointer && component.rank === 0 ? NULL : undefined;
  if (value.rank !== 0) return arrayAs(ctx, arrayValue(ctx, value), value.type, type);
  if (component.pointer || type.category === "procedure") return pointerValue(ctx, value, type);
  const mayBeUnallocated = component.allocatable && deferredEntityOf(ctx, value)?.allocatable;
  let code: Expression;
  if (!isObject(type)) code = fitted(ctx, value, type);
  else if (needsBox(value.type, type)) code = objectValueAs(ctx, value, type);
  else
    code =
      isPolymorphic(type) || !isPolymorphic(value.type)
        ? ownedObject(ctx, value)
        : ctx.call("temporary", objectAs(ctx, value, type));
  return mayBeUnallocated ? conditional(binary(slotOf(ctx, value).value(), "===", NULL), NULL, code) : code;
}

export function structureValue(ctx: Context, { symbol, type, values }: StructureConstructor): Expression {
  const lengths = new Map(type.category === "derived" ? type.lengths : []);
  const fields = values.flatMap(({ component, value }) => {
    if (component.typeParameter === "len") lengths.set(component.key, value);
    if (!component.isParent || component.type.category !== "derived")
      return component.typeParameter ? [] : { component, value };
    const parent = standIn(ctx.once("parent", valueOf(ctx, value)), component.type);
    return allComponents(component.type.symbol).map((own) => ({ component: own, value: componentOf(parent, own) }));
  });
  const given = fields.flatMap(({ component, value }): Field[] => {
    const code = componentValue(ctx, component, value);
    return code === undefined || (code.kind === "null" && isDeferred(component) && !component.initializer)
      ? []
      : [[fieldName(component), code]];
  });
  const object = newObject(ctx, { category: "derived", symbol, polymorphic: false, lengths });
  return given.length === 0 ? object : method(object, "with", record(given));
}
