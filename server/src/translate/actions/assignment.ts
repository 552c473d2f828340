import type { Assignment, Expr, PointerAssignment } from "../../semantics/model/index.js";
import { literal, NULL } from "../../tree/build/expressions.js";
import { assignArray } from "./array-assignment.js";
import { arrayValue } from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { boundText, countOf } from "../expressions/counts.js";
import { evaluatedOnce } from "../expressions/frozen-designators.js";
import { arrayAs, isNull, pointerValue } from "../expressions/objects.js";
import { deferredEntityOf, slotOf } from "../expressions/places.js";

import { assignScalar } from "../expressions/stores.js";

export function writeAssignment(ctx: Context, { target, value }: Pick<Assignment, "target" | "value">): void {
  (target.rank === 0 ? assignScalar : assignArray)(ctx, evaluatedOnce(ctx, target), value);
}

export function writeNullify(ctx: Context, pointer: Expr): void {
  ctx.statement(
    pointer.rank === 0 ? slotOf(ctx, pointer).store(NULL) : ctx.call("nullify", wholeArray(ctx, pointer, true)),
  );
}

export function writePointerAssignment(
  ctx: Context,
  { pointer, bounds = [], target }: Pick<PointerAssignment, "pointer" | "bounds" | "target">,
): void {
  if (isNull(target)) return writeNullify(ctx, pointer);
  if (pointer.rank === 0) {
    const value = pointerValue(ctx, target, pointer.type);
    return ctx.statement(slotOf(ctx, pointer).store(value));
  }
  const array = deferredEntityOf(ctx, target) ? wholeArray(ctx, target, true) : arrayValue(ctx, target);
  const args = [wholeArray(ctx, pointer, true), arrayAs(ctx, array, target.type, pointer.type)];
  if (bounds.some(({ upper }) => upper))
    ctx.statement(ctx.call("remap", ...args, ...bounds.map((bound) => boundText(ctx, bound))));
  else
    ctx.statement(
      ctx.call("pointTo", ...args, ...bounds.map(({ lower }) => (lower ? countOf(ctx, lower) : literal(1)))),
    );
}
