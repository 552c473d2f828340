// What a procedure does with its arguments before its first statement.
import { isObject } from "../../analysis/kinds.js";
import { integerOf } from "../../semantics/index.js";
import type { ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import {
  assignTo,
  binary,
  conditional,
  literal,
  method,
  named,
  NULL,
  quote,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { type Action, declaration, guarded } from "../../tree/build/statements.js";
import type { Expression, Name } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { boundText, countOf } from "./counts.js";
import { slotOf } from "./places.js";
import { declaredLength, zeroOf } from "./types.js";
import { hasDefaults, isDeferred, isPolymorphic, ownsStorage } from "../plan/facts.js";
import { reference } from "../plan/holders.js";
import { heldType, procedureType, refType } from "./signatures.js";

/** The caller's array with the bounds that the dummy declares. */
function viewed(ctx: Context, dummy: Variable, name: Expression): Expression {
  const { form, dimensions } = dummy.array ?? { form: "assumed-rank", dimensions: [] };
  if (form === "assumed-shape" || form === "assumed-rank") {
    const isShifted = dimensions.some(({ lower }) => lower && integerOf(lower) !== 1);
    return method(
      name,
      "rebased",
      ...(isShifted ? dimensions.map(({ lower }) => (lower ? countOf(ctx, lower) : literal(1))) : []),
    );
  }
  const length = declaredLength(ctx, dummy.type);
  const isOpen = ctx.plan.hasNominalBound(dummy);
  const bounds = dimensions.map((dimension, d) =>
    boundText(ctx, dimension, isOpen && d === dimensions.length - 1 ? quote("*") : undefined),
  );
  return method(length === undefined ? name : method(name, "divided", length), "shaped", ...bounds);
}

function adapted(ctx: Context, dummy: Variable, name: Expression): Expression | undefined {
  if (isDeferred(dummy)) return undefined;
  if (dummy.rank !== 0) return viewed(ctx, dummy, dummy.value ? method(name, "copy") : name);
  if (isObject(dummy.type)) return dummy.value ? ctx.call("temporary", name) : undefined;
  const length = declaredLength(ctx, dummy.type);
  return length && ctx.call(ctx.plan.isBoxed(dummy) ? "withLength" : "fit", name, length);
}

/** An `intent(out)` argument loses what it held. */
function resets(ctx: Context, dummy: Variable, name: Expression): Expression[] {
  const { type, rank, intent, pointer, allocatable } = dummy;
  if (intent !== "out" || pointer) return [];
  if (allocatable) {
    if (rank !== 0) return [ctx.call("release", name)];
    const slot = slotOf(ctx, reference(dummy));
    return [slot.store(isObject(type) ? ctx.call("releaseScalar", slot.value()) : NULL)];
  }
  if (!isObject(type) || type.category === "assumed" || dummy.array?.form === "assumed-size") return [];
  const cleared = ctx.plan.isFinalizable(type) || ownsStorage(type) ? [ctx.call("releaseContents", name)] : [];
  return hasDefaults(type) || isPolymorphic(type) ? [...cleared, ctx.call("reinitialize", name)] : cleared;
}

/** A `value` dummy that is passed on by reference arrives under another name. */
export function arrivalName(ctx: Context, dummy: Variable): Name {
  return dummy.value && ctx.plan.isBoxed(dummy) ? named(`_${dummy.name}`) : ctx.nameOf(dummy);
}

export function adaptDummy(ctx: Context, dummy: Variable): void {
  const name = ctx.nameOf(dummy);
  const arrival = arrivalName(ctx, dummy);
  const ifPresent = (statement: Expression): Action =>
    dummy.optional ? guarded(binary(name, "!==", UNDEFINED), statement) : statement;
  if (arrival.name !== name.name) {
    const box = ctx.call("ref", arrival);
    ctx.statement(
      declaration("let", name, dummy.optional ? conditional(binary(arrival, "===", UNDEFINED), UNDEFINED, box) : box),
    );
  }
  ctx.within({ present: new Set([...ctx.present, dummy]) }, () => {
    const isUsed = ctx.plan.usage.referenced.has(dummy) || (dummy.intent === "out" && isObject(dummy.type));
    const view = isUsed ? adapted(ctx, dummy, name) : undefined;
    if (view) ctx.statement(ifPresent(assignTo(name, view)));
    for (const reset of resets(ctx, dummy, name)) ctx.statement(ifPresent(reset));
  });
}

/** A dummy of another entry, which the statements name though this one cannot reach them. */
export function declareAbsentDummy(ctx: Context, dummy: Variable | ProcedureSymbol): void {
  const type = dummy.kind === "procedure" ? procedureType(ctx, dummy) : heldType(ctx, dummy);
  const isPlain =
    dummy.kind === "variable" &&
    dummy.rank === 0 &&
    !isObject(dummy.type) &&
    !isDeferred(dummy) &&
    dummy.type.category !== "character";
  const [name, isBoxed] = [ctx.nameOf(dummy), ctx.plan.isBoxed(dummy)];
  if (isPlain)
    ctx.statement(
      declaration("let", name, isBoxed ? ctx.call("ref", zeroOf(ctx, dummy.type)) : zeroOf(ctx, dummy.type)),
    );
  else
    ctx.statement({
      kind: "declaration",
      keyword: "let",
      declarators: [{ target: name, type: isBoxed ? refType(ctx, type) : type, definite: true }],
    });
}
