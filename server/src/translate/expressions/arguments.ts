// One actual argument, as the callee's parameter takes it.
import { isObject, isVariable } from "../../analysis/kinds.js";
import { sameType } from "../../semantics/index.js";
import type { Dummy, Expr, ProcedureSymbol, Subscripted, Type, Variable } from "../../semantics/model/index.js";
import {
  binary,
  call,
  cast,
  conditional,
  isUndefined,
  joined,
  member,
  method,
  NULL,
  optionalMember,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { orNull } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { isSameNode } from "../../tree/rewrite.js";
import { subscriptsOf } from "./element-access.js";
import { arrayValue, ownedArray } from "./array-values.js";
import { contiguityOf, wholeArray } from "./array-views.js";
import { isMember } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import type { Parameter } from "../plan/conventions.js";
import { isDeferred } from "../plan/facts.js";
import { countOf } from "./counts.js";
import { arrayAs, isNull, objectAs, pointerValue } from "./objects.js";
import { deferredEntityOf, placeOf, procedureSlot, slotOf } from "./places.js";
import { isProcedurePointer, procedurePointerValue, procedureValue } from "./procedures.js";
import { isStandIn, resolved, standIn } from "../emit/stand-ins.js";
import { kindOf, moldOf, newArray, scalarType } from "./types.js";
import { valueOf } from "./values.js";

const optionalDummyIn = (ctx: Context, expr: Expr): Variable | ProcedureSymbol | undefined =>
  (expr.kind === "variable" && !ctx.present.has(expr.symbol)) || expr.kind === "procedure"
    ? expr.symbol.optional
      ? expr.symbol
      : undefined
    : undefined;

/** Code that is true where an argument for an optional dummy counts as present, unless it always does. */
export function presenceOf(ctx: Context, written: Expr, takesDeferred = false): Expression | undefined {
  const expr = resolved(ctx, written);
  if (expr.kind === "variable" && isStandIn(expr.symbol) && !isDeferred(expr.symbol)) return expr.symbol.presence;
  const optional = optionalDummyIn(ctx, expr);
  const tests = optional ? [binary(ctx.nameOf(optional), "!==", UNDEFINED)] : [];
  if (!takesDeferred && expr.kind !== "call" && (deferredEntityOf(ctx, expr) || isProcedurePointer(expr))) {
    const held = knownPresent(ctx, expr, () => slotOf(ctx, expr).value());
    tests.push(expr.rank === 0 ? binary(held, "!==", NULL) : ctx.call("allocated", held));
  }
  return tests.length === 0 ? undefined : joined(tests, "&&");
}

export function knownPresent<T>(ctx: Context, expr: Expr, body: () => T): T {
  return expr.kind === "variable" ? ctx.within({ present: new Set([...ctx.present, expr.symbol]) }, body) : body();
}

/** What `pass` gives where the argument is present, else undefined. */
export function ifPresent(ctx: Context, expr: Expr, pass: () => Expression, takesDeferred = false): Expression {
  if (isNull(expr) && !takesDeferred) return UNDEFINED;
  const test = presenceOf(ctx, expr, takesDeferred);
  if (test === undefined) return pass();
  const code = knownPresent(ctx, expr, () => ctx.expression(pass));
  const name = test.kind === "binary" && test.left.kind === "name" && isUndefined(test.right) ? test.left : undefined;
  if (name && isSameNode(code, member(name, "value"))) return optionalMember(name, "value");
  const isPassedOn = name && (isSameNode(code, name) || (expr.kind === "procedure" && !isMember(code, "value")));
  return isPassedOn ? name : conditional(test, code, UNDEFINED);
}

function differs(actual: Type, dummy: Type): boolean {
  if (isObject(dummy) && (dummy.category !== "derived" || actual.category === "derived")) return false;
  if (actual.category === "logical" && dummy.category === "logical") return false;
  return actual.category !== dummy.category || kindOf(actual) !== kindOf(dummy);
}

/** The storage from a scalar onward, for a dummy array. */
export function storageFrom(ctx: Context, written: Expr): Expression {
  const expr = resolved(ctx, written);
  if (expr.kind === "subscripted")
    return method(wholeArray(ctx, expr.base), "from", ...subscriptsOf(ctx, expr as Subscripted));
  if (expr.kind === "substring" && isVariable(expr))
    return ctx.call("charactersFrom", storageFrom(ctx, expr.base), expr.lower ? countOf(ctx, expr.lower) : 1);
  return method(scalarAsArray(ctx, expr, expr.type), "from");
}

/** A scalar as an array of rank 0. */
export function scalarAsArray(ctx: Context, expr: Expr, to: Type): Expression {
  if (isObject(to)) return ctx.call("arrayOverObject", objectAs(ctx, expr, to));
  return ctx.call("arrayOver", placeOf(ctx, expr).ref(), moldOf(ctx, expr.type, 0));
}

function passProcedure(
  ctx: Context,
  actual: Expr,
  dummy: ProcedureSymbol | undefined,
  byReference: boolean,
): Expression {
  if (!dummy?.pointer) return procedureValue(ctx, actual);
  if (!byReference) return procedurePointerValue(ctx, actual);
  if (actual.kind === "procedure" && actual.symbol.pointer) return procedureSlot(ctx, actual.symbol).ref();
  return actual.kind === "component" ? slotOf(ctx, actual).ref() : ctx.call("ref", procedurePointerValue(ctx, actual));
}

function passDeferred(
  ctx: Context,
  actual: Expr,
  dummy: Variable,
  byReference: boolean,
  afterwards: Expression[],
): Expression {
  const role = dummy.pointer ? "pointer" : "allocatable";
  const entity = deferredEntityOf(ctx, actual);
  if (dummy.rank !== 0) {
    const absent = (): Expression =>
      newArray(ctx, dummy.type, ctx.call(role, Math.max(0, dummy.rank < 0 ? actual.rank : dummy.rank)));
    if (isNull(actual)) return absent();
    if (actual.rank !== 0)
      return arrayAs(ctx, entity ? wholeArray(ctx, actual, true) : arrayValue(ctx, actual), actual.type, dummy.type);
    if (!entity) return scalarAsArray(ctx, actual, dummy.type);
    const slot = slotOf(ctx, actual);
    const view = ctx.runtime(entity.pointer && !isObject(actual.type) ? "pointerSlot" : "scalarSlot");
    const array = ctx.temporary("scalar", ctx.call("holding", absent(), view, slot.value()));
    if (dummy.intent !== "in") afterwards.push(slot.store(member(call(view, array), "value")));
    return array;
  }
  if (byReference && entity) {
    const ref = slotOf(ctx, actual).ref();
    return sameType(actual.type, dummy.type) || !isObject(dummy.type)
      ? ref
      : cast(ref, ctx.runtimeType("Ref", orNull(scalarType(ctx, dummy.type))));
  }
  const value = dummy.allocatable && entity ? slotOf(ctx, actual).value() : pointerValue(ctx, actual, dummy.type);
  return byReference ? ctx.call("ref", value) : value;
}

function passArray(ctx: Context, actual: Expr, dummy: Variable, afterwards: Expression[]): Expression {
  const form = dummy.array?.form;
  if (actual.rank === 0 && form === "assumed-rank") return scalarAsArray(ctx, actual, dummy.type);
  const isSequence = form === "explicit" || form === "assumed-size";
  const mayChange = dummy.intent !== "in" && isVariable(actual);
  let array =
    actual.rank === 0
      ? storageFrom(ctx, actual)
      : isVariable(actual) || dummy.intent === "in"
        ? arrayValue(ctx, actual)
        : ownedArray(ctx, actual);
  const contiguity =
    actual.rank === 0 || !(isSequence || dummy.contiguous) || isObject(actual.type) ? "yes" : contiguityOf(ctx, actual);
  if (contiguity !== "yes" && !mayChange) array = method(array, "packed");
  else if (contiguity === "no" || (contiguity === "maybe" && dummy.contiguous)) {
    const section = ctx.once("section", array);
    array = ctx.temporary("packed", method(section, "packed"));
    afterwards.push(method(section, "assign", array));
  }
  if (differs(actual.type, dummy.type)) return ctx.call("reinterpreted", array, moldOf(ctx, dummy.type, 1));
  array = arrayAs(ctx, array, actual.type, dummy.type);
  return form === "assumed-rank" && actual.kind === "variable" && actual.symbol.array?.form === "assumed-size"
    ? ctx.call("assumedSize", array)
    : array;
}

/** Old code passes an array, or a value of another type, where the callee declares a scalar. */
function firstElement(ctx: Context, actual: Expr, type: Type): Expr {
  let array = actual.rank === 0 ? storageFrom(ctx, actual) : arrayValue(ctx, actual);
  if (differs(actual.type, type))
    array = ctx.call(
      "reinterpreted",
      array,
      moldOf(ctx, type, type.category === "character" && typeof type.length !== "object" ? 1 : undefined),
    );
  return standIn(method(method(array, "shaped", 1), "ref", 1), type, 0, { isRef: true });
}

function passScalar(ctx: Context, written: Expr, type: Type, byReference: boolean): Expression {
  const actual = written.rank !== 0 || differs(written.type, type) ? firstElement(ctx, written, type) : written;
  if (isObject(type)) return objectAs(ctx, actual, type);
  if (!byReference) return valueOf(ctx, actual);
  return isVariable(actual) ? placeOf(ctx, actual).ref() : ctx.call("ref", valueOf(ctx, actual));
}

/** What a procedure that we never see is taken to declare. */
export function guessedDummy({ actuals }: Parameter): Pick<Variable, "type" | "rank"> | undefined {
  const example = actuals.find(({ rank }) => rank !== 0) ?? actuals[0];
  return example && { type: example.type, rank: Math.abs(Math.sign(example.rank)) };
}

/** `afterwards` receives the statements that must follow the call. */
export function passArgument(
  ctx: Context,
  actual: Expr,
  dummy: Dummy | undefined,
  parameter: Parameter,
  afterwards: Expression[],
): Expression {
  const { byReference } = parameter;
  if (dummy?.kind === "alternate-return") return ctx.refuse("this argument for an alternate return");
  if (dummy?.kind === "procedure" || (actual.type.category === "procedure" && !isNull(actual))) {
    const own = dummy?.kind === "procedure" ? dummy : undefined;
    const pass = (): Expression => passProcedure(ctx, actual, own, byReference);
    return own?.optional ? ifPresent(ctx, actual, pass, own.pointer) : pass();
  }
  if (!dummy) {
    if (guessedDummy(parameter)?.rank) return actual.rank === 0 ? storageFrom(ctx, actual) : arrayValue(ctx, actual);
    return passScalar(ctx, actual, actual.type, byReference);
  }
  if (actual.kind === "call" && actual.procedure.result?.pointer && dummy.optional && !isDeferred(dummy)) {
    // A pointer that is not associated counts as absent.
    const held = ctx.temporary("pointer", slotOf(ctx, actual).value());
    return passArgument(ctx, standIn(held, actual.type, actual.rank, { pointer: true }), dummy, parameter, afterwards);
  }
  const pass = (): Expression => {
    if (isDeferred(dummy)) return passDeferred(ctx, actual, dummy, byReference, afterwards);
    // A box or an array around a scalar that is only read can hold a copy.
    const isCopied =
      dummy.intent === "in" &&
      !dummy.target &&
      !byReference &&
      actual.kind === "variable" &&
      actual.rank === 0 &&
      !isObject(actual.type);
    const given: Expr = isCopied ? { ...actual, kind: "parenthesised", operand: actual } : actual;
    return dummy.rank === 0
      ? passScalar(ctx, given, dummy.type, byReference)
      : passArray(ctx, given, dummy, afterwards);
  };
  if (!dummy.optional) return pass();
  if (presenceOf(ctx, actual) === undefined) return ifPresent(ctx, actual, pass, isDeferred(dummy));
  // A copy made under the test would be out of sight after the call.
  return ifPresent(
    ctx,
    actual,
    dummy.contiguous && dummy.intent !== "in"
      ? () => arrayAs(ctx, arrayValue(ctx, actual), actual.type, dummy.type)
      : pass,
    isDeferred(dummy),
  );
}
