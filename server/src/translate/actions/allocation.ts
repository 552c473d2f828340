import { isObject } from "../../analysis/kinds.js";
import type { Resize } from "../../analysis/resize/index.js";
import { sameType } from "../../semantics/index.js";
import type { Allocate, Allocation, Deallocate, Expr, IntrinsicStatement, Type } from "../../semantics/model/index.js";
import {
  binary,
  cast,
  conditional,
  construct,
  joined,
  list,
  member,
  method,
  NULL,
  quote,
  record,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { guarded } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { knownPresent, presenceOf } from "../expressions/arguments.js";
import { convert } from "../expressions/conversions.js";
import { boundText, countOf } from "../expressions/counts.js";
import { arrayAs, fitted, objectValueAs } from "../expressions/objects.js";
import { deferredEntityOf, slotOf } from "../expressions/places.js";
import { conversionTo, displayName, INTEGER, standIn } from "../emit/stand-ins.js";
import { assignCode } from "../expressions/stores.js";
import {
  arrayType,
  blankText,
  declaredLength,
  elementType,
  lengthParameters,
  newObject,
  objectKind,
  zeroOf,
} from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { isPolymorphic } from "../plan/facts.js";
import { typeFootprint } from "../plan/memory-layout.js";
import { keepsHistory } from "../emit/tracing.js";

/** Assigns a status variable, which may be an optional argument. */
function report(ctx: Context, variable: Expr, code: Expression, condition?: Expression): void {
  const tests = [presenceOf(ctx, variable), condition].filter((test) => test !== undefined);
  const statement = knownPresent(ctx, variable, () => assignCode(ctx, variable, code));
  ctx.statement(tests.length === 0 ? statement : guarded(joined(tests, "&&"), statement));
}

export function withStatus(ctx: Context, { stat, errmsg }: { stat?: Expr; errmsg?: Expr }, body: () => void): void {
  if (!stat) return body();
  const outcome = ctx.call("attempt", ctx.arrow([], body));
  const status = errmsg ? ctx.temporary("status", outcome) : outcome;
  const isAlwaysMade = presenceOf(ctx, stat) === undefined;
  report(
    ctx,
    stat,
    convert(ctx, member(isAlwaysMade ? status : ctx.once("status", status), "stat"), INTEGER, stat.type),
  );
  if (errmsg) report(ctx, errmsg, member(status, "errmsg"), binary(member(status, "errmsg"), "!==", UNDEFINED));
}

/** A value of a type that an `allocate` names, for something declared with another. */
function specimenOf(ctx: Context, typeSpec: Type): Expression {
  return isObject(typeSpec) ? newObject(ctx, typeSpec) : construct(ctx.runtime("Boxed"), elementType(ctx, typeSpec));
}

function takesLength({ type }: Expr): boolean {
  return type.category === "character" && type.length === "deferred";
}

function takesType({ type }: Expr): boolean {
  return isPolymorphic(type) || (type.category === "derived" && lengthParameters(type.symbol).length > 0);
}

function allocateArray(
  ctx: Context,
  { object, bounds }: Allocation,
  { typeSpec, source, mold }: Allocate,
  model: Expr | undefined,
): void {
  let array = wholeArray(ctx, object, true);
  const limits = bounds.map((bound) => boundText(ctx, bound));
  if (model && model.rank !== 0) {
    let from = arrayAs(ctx, arrayValue(ctx, model), model.type, object.type);
    if (isPolymorphic(object.type) && isObject(model.type) && !sameType(model.type, object.type))
      from = cast(from, arrayType(ctx, object.type));
    return ctx.statement(ctx.call(source ? "allocateFrom" : "allocateLike", array, from, ...limits));
  }
  let value = model && (isObject(object.type) ? objectValueAs(ctx, model, object.type) : valueOf(ctx, model));
  if (value && source && (takesLength(object) || takesType(object))) value = ctx.once("source", value);
  if (takesLength(object))
    array = method(
      array,
      "withLength",
      (typeSpec && declaredLength(ctx, typeSpec)) ?? (value ? member(value, "length") : 0),
    );
  else if (takesType(object) && (typeSpec || value)) {
    array = method(
      array,
      "withType",
      value ?? (typeSpec && isObject(typeSpec) ? objectKind(ctx, typeSpec) : specimenOf(ctx, typeSpec as Type)),
    );
  }
  const allocation = ctx.call("allocate", array, ...limits);
  ctx.statement(value && !mold ? method(allocation, "fill", value) : allocation);
}

function initialValue(ctx: Context, object: Expr, { typeSpec, source }: Allocate, model: Expr | undefined): Expression {
  const { type } = object;
  if (isObject(type)) {
    if (!model) return specimenOf(ctx, typeSpec ?? type);
    if (source) return method(objectValueAs(ctx, model, type), "clone");
    if (!isPolymorphic(model.type) && !takesType(model) && model.type.category !== "character")
      return specimenOf(ctx, model.type);
    return model.rank !== 0
      ? member(arrayAs(ctx, arrayValue(ctx, model), model.type, type), "mold")
      : method(objectValueAs(ctx, model, type), "blank");
  }
  if (model && source) return fitted(ctx, model, type);
  if (!takesLength(object)) return zeroOf(ctx, type);
  return model ? ctx.call("blanks", member(valueOf(ctx, model), "length")) : blankText(ctx, typeSpec ?? type);
}

function allocateScalar(ctx: Context, { object }: Allocation, statement: Allocate, model: Expr | undefined): void {
  const value = initialValue(ctx, object, statement, model);
  const slot = slotOf(ctx, object);
  const name = quote(displayName(object));
  if (deferredEntityOf(ctx, object)?.allocatable)
    return ctx.statement(slot.store(ctx.call("allocateScalar", slot.value(), value, name)));
  const target = isObject(object.type) ? value : ctx.call("ref", value);
  const bytes = isObject(object.type) ? undefined : typeFootprint(statement.typeSpec ?? object.type).bytes;
  ctx.statement(slot.store(keepsHistory(ctx.plan) ? ctx.call("newTarget", target, name, bytes) : target));
}

/** `source=` or `mold=`, evaluated once. */
function modelOf(ctx: Context, { source, mold, allocations }: Allocate): Expr | undefined {
  const model = source ?? mold;
  if (!model || allocations.length === 1 || model.kind === "variable" || model.kind === "literal") return model;
  return standIn(ctx.temporary("source", valueOf(ctx, model)), model.type, model.rank);
}

export function writeAllocate(ctx: Context, statement: Allocate): void {
  withStatus(ctx, statement, () => {
    const model = modelOf(ctx, statement);
    for (const allocation of statement.allocations) {
      const { type, rank } = allocation.object;
      const own =
        model && !isObject(type) && type.category !== "character" && model.rank === 0
          ? conversionTo(type, model)
          : model;
      (rank === 0 ? allocateScalar : allocateArray)(ctx, allocation, statement, own);
    }
  });
}

export function writeDeallocate(ctx: Context, statement: Deallocate): void {
  withStatus(ctx, statement, () => {
    for (const object of statement.objects) {
      const slot = object.rank === 0 ? slotOf(ctx, object) : undefined;
      ctx.statement(
        slot
          ? slot.store(ctx.call("deallocateScalar", slot.value(), quote(displayName(object))))
          : ctx.call("deallocate", wholeArray(ctx, object, true)),
      );
    }
  });
}

export function writeMoveAlloc(ctx: Context, { args }: IntrinsicStatement): void {
  const [from, to] = [args.get("from") as Expr, args.get("to") as Expr];
  withStatus(ctx, { stat: args.get("stat"), errmsg: args.get("errmsg") }, () => {
    if (from.rank !== 0) {
      const name = isObject(to.type) && !isObject(from.type) ? "moveAllocBoxed" : "moveAlloc";
      return ctx.statement(ctx.call(name, wholeArray(ctx, from), wholeArray(ctx, to)));
    }
    // Either may be a component of the other.
    const [source, target] = [slotOf(ctx, from), slotOf(ctx, to)];
    const held = ctx.temporary("moved", source.value());
    const place =
      to.kind === "component"
        ? slotOf(ctx, { ...to, base: standIn(ctx.once("owner", valueOf(ctx, to.base)), to.base.type) })
        : target;
    ctx.statement(source.store(NULL));
    if (isObject(to.type) && (keepsHistory(ctx.plan) || ctx.plan.hasResidents || ctx.plan.isFinalizable(to.type)))
      ctx.statement(ctx.call("releaseScalar", place.value()));
    const isBoxed = isObject(to.type) && !isObject(from.type);
    ctx.statement(
      place.store(
        isBoxed
          ? conditional(binary(held, "===", NULL), NULL, objectValueAs(ctx, standIn(held, from.type), to.type))
          : held,
      ),
    );
  });
}

function writeReallocation(ctx: Context, array: Expr, extents: Expression[], fill: Expr | undefined): void {
  const options = fill && record([["fill", valueOf(ctx, fill)]]);
  ctx.statement(ctx.call("reallocate", wholeArray(ctx, array, true), ...extents, options));
}

/** FARLib's `call reallocate`. */
export function writeReallocate(ctx: Context, { args }: IntrinsicStatement): void {
  const array = args.get("a") as Expr;
  const extents = [...args]
    .filter(([keyword]) => /^n\d+$/.test(keyword))
    .sort(([a], [b]) => Number(a.slice(1)) - Number(b.slice(1)));
  const fill = args.get("fill");
  writeReallocation(
    ctx,
    array,
    extents.map(([, extent]) => countOf(ctx, extent)),
    fill && !isObject(array.type) ? conversionTo(array.type, fill) : fill,
  );
}

/** A resize that was written by hand. */
export function writeResize(ctx: Context, { array, extents, keepsLower, fill }: Resize): void {
  const bounds = extents.map(({ lower, upper }) =>
    keepsLower ? countOf(ctx, upper) : list([lower ? countOf(ctx, lower) : 1, countOf(ctx, upper)]),
  );
  writeReallocation(ctx, array, bounds, fill);
}
