// Scalar designators: how each is read, assigned and passed by reference.
import { isModule, isObject } from "../../analysis/kinds.js";
import type {
  ComponentRef,
  Expr,
  ProcedureSymbol,
  Substring,
  Subscripted,
  Variable,
} from "../../semantics/model/index.js";
import { arrow, cast, literal, member, method, named, quote, THIS } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { elementPlace } from "./element-access.js";
import { storeIn } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { isDeferred } from "../plan/facts.js";
import { fieldName } from "../plan/names.js";
import { isPinned } from "../plan/pinned.js";
import { type Holder, reference } from "../plan/holders.js";
import { livePointer } from "../emit/tracing.js";
import { heldType } from "./signatures.js";
import { functionValue } from "./calls.js";
import { countOf } from "./counts.js";
import { constantText } from "./literals.js";
import { displayName, isStandIn, resolved } from "../emit/stand-ins.js";
import { classOf, scalarType } from "./types.js";
import { valueOf } from "./values.js";

export interface Assignable {
  value(): Expression;
  /** A statement that stores code which has the place's type and length. */
  store(code: Expression): Expression;
  ref(): Expression;
}

function assignable(code: Expression, ref: () => Expression): Assignable {
  return { value: () => code, store: (value) => storeIn(code, value), ref };
}

export function refPlace(ref: Expression): Assignable {
  return assignable(member(ref, "value"), () => ref);
}

function fieldPlace(ctx: Context, object: Expression, name: string): Assignable {
  return assignable(member(object, name), () => ctx.call("fieldRef", object, quote(name)));
}

/** Something that is only read: a callee gets a copy. */
function valuePlace(ctx: Context, code: Expression): Assignable {
  return {
    value: () => code,
    store: () => ctx.refuse("assigning to something that is no variable"),
    ref: () => ctx.call("ref", code),
  };
}

function throughAccessors(ctx: Context, place: Omit<Assignable, "ref">): Assignable {
  const name = named("_value");
  return {
    ...place,
    ref: () => ctx.call("accessorRef", arrow([], place.value()), arrow([name], place.store(name))),
  };
}

function namedPlace(ctx: Context, holder: Holder): Assignable {
  let name: Expression = ctx.nameOf(holder);
  if (holder.optional && !(holder.kind === "variable" && ctx.present.has(holder)))
    name = ctx.call("given", name, quote(holder.name));
  if (ctx.plan.isBoxed(holder)) return refPlace(name);
  if (!ctx.plan.usage.assigned.has(holder)) return { ...assignable(name, () => ctx.call("ref", name)) };
  return throughAccessors(ctx, { value: () => name, store: (code) => storeIn(ctx.nameOf(holder), code) });
}

/** A constant whose declaration cannot be seen from here. */
function isOutOfSight(ctx: Context, symbol: Variable): boolean {
  if (symbol.scope.builtIn || symbol.scope.kind === "interface" || !ctx.plan.files.homeOf(symbol)) return true;
  if (isModule(symbol.scope)) return false;
  return ctx.plan.files.homeOf(symbol) !== ctx.file || (ctx.atTopLevel && !ctx.plan.isHoisted(symbol));
}

/** A pointee is found anew at each use, since its pointer may have changed. */
function pointeeSlot(ctx: Context, symbol: Variable, pointer: Variable): Assignable {
  const view = method(ctx.nameOf(symbol), "at", valueOf(ctx, reference(pointer)));
  if (symbol.rank !== 0) return valuePlace(ctx, view);
  return isObject(symbol.type) ? valuePlace(ctx, method(view, "get", 1)) : refPlace(method(view, "ref", 1));
}

function variableSlot(ctx: Context, symbol: Variable): Assignable {
  if (isStandIn(symbol)) return symbol.isRef ? refPlace(symbol.code) : valuePlace(ctx, symbol.code);
  if (symbol.role === "component") {
    return valuePlace(
      ctx,
      symbol.constant === undefined ? member(THIS, fieldName(symbol)) : constantText(ctx, symbol.constant, symbol.type),
    );
  }
  if (symbol.role === "parameter" && symbol.constant !== undefined && isOutOfSight(ctx, symbol)) {
    return valuePlace(ctx, constantText(ctx, symbol.constant, symbol.type));
  }
  if (symbol.crayPointer) return pointeeSlot(ctx, symbol, symbol.crayPointer);
  const placement = ctx.plan.storage.placements.get(symbol);
  if (!placement?.field) return namedPlace(ctx, symbol);
  const block = ctx.imported(ctx.plan.files.common, ctx.plan.areaNames.get(placement.area) as string);
  return fieldPlace(ctx, block, fieldName(placement.field));
}

/** The object that a component is taken from: a parent part has the same components as the whole. */
function ownerOf(ctx: Context, base: Expr): Expression {
  return base.kind === "component" && base.component.isParent ? ownerOf(ctx, base.base) : valueOf(ctx, base);
}

function componentSlot(ctx: Context, { base, component }: ComponentRef): Assignable {
  const owner = ownerOf(ctx, base);
  if (!component.isParent || component.type.category !== "derived") return fieldPlace(ctx, owner, fieldName(component));
  return valuePlace(ctx, ctx.call("parentPart", owner, classOf(ctx, component.type.symbol)));
}

export function procedureSlot(ctx: Context, symbol: ProcedureSymbol): Assignable {
  return namedPlace(ctx, symbol);
}

/** What a whole variable or component is held in. For an allocatable or a pointer scalar it can hold null. */
export function slotOf(ctx: Context, written: Expr): Assignable {
  const expr = resolved(ctx, written);
  if (expr.kind === "variable") return variableSlot(ctx, expr.symbol);
  if (expr.kind === "component") return componentSlot(ctx, expr);
  if (expr.kind === "procedure") return procedureSlot(ctx, expr.symbol);
  return valuePlace(ctx, expr.kind === "call" ? functionValue(ctx, expr) : valueOf(ctx, expr));
}

/** The allocatable or the pointer that an expression names as a whole, or that a function returns. */
export function deferredEntityOf(ctx: Context, written: Expr): Variable | undefined {
  const expr = resolved(ctx, written);
  if (expr.kind === "call") return expr.procedure.result?.pointer ? expr.procedure.result : undefined;
  const entity =
    expr.kind === "variable"
      ? expr.symbol
      : expr.kind === "component" && expr.base.rank === 0
        ? expr.component
        : undefined;
  return entity && isDeferred(entity) ? entity : undefined;
}

function wholePlace(ctx: Context, expr: Expr): Assignable {
  const slot = slotOf(ctx, expr);
  const entity = deferredEntityOf(ctx, expr);
  const name = displayName(expr);
  const target = (): Expression => {
    const held = entity && isPinned(ctx.scope, expr) ? cast(slot.value(), heldType(ctx, entity)) : slot.value();
    const code = ctx.defined(held, name);
    return entity?.pointer ? livePointer(ctx, code, name, 0) : code;
  };
  if (isObject(expr.type)) return objectPlace(ctx, entity ? target() : slot.value());
  if (!entity) return slot;
  if (entity.pointer) return refPlace(target());
  return {
    ...slot,
    value: target,
    ref: () => cast(slot.ref(), ctx.runtimeType("Ref", scalarType(ctx, expr.type))),
  };
}

export function objectPlace(ctx: Context, object: Expression): Assignable {
  return { value: () => object, store: (code) => method(object, "copyFrom", code), ref: () => ctx.call("ref", object) };
}

function substringPlace(ctx: Context, { base, lower, upper }: Substring): Assignable {
  const whole = placeOf(ctx, base);
  const [first, last] = [lower ? countOf(ctx, lower) : literal(1), upper && countOf(ctx, upper)];
  if (!lower && !upper)
    return { ...whole, store: (code) => whole.store(ctx.call("fit", code, member(whole.value(), "length"))) };
  return {
    value: () => ctx.call("substring", whole.value(), first, last),
    store: (code) => whole.store(ctx.call("withSubstring", whole.value(), first, last, code)),
    ref: () => ctx.call("substringRef", whole.ref(), first, last),
  };
}

function complexPartPlace(ctx: Context, base: Expr, part: "re" | "im"): Assignable {
  const whole = placeOf(ctx, base);
  const other = (): Expression => member(whole.value(), part === "re" ? "im" : "re");
  return throughAccessors(ctx, {
    value: () => member(whole.value(), part),
    store: (code) => whole.store(method(whole.value(), "like", ...(part === "re" ? [code, other()] : [other(), code]))),
  });
}

export function placeOf(ctx: Context, written: Expr): Assignable {
  const expr = resolved(ctx, written);
  switch (expr.kind) {
    case "variable":
    case "component":
      return wholePlace(ctx, expr);
    case "subscripted":
      return elementPlace(ctx, expr as Subscripted);
    case "substring":
      return substringPlace(ctx, expr);
    case "complex-part":
      return complexPartPlace(ctx, expr.base, expr.part);
    default:
      return deferredEntityOf(ctx, expr) ? wholePlace(ctx, expr) : valuePlace(ctx, valueOf(ctx, expr));
  }
}
