import type { CallStatement, Expr, IntrinsicStatement } from "../../semantics/model/index.js";
import { dependenceOf, mentionsStorage } from "../arrays/dependence.js";
import { elementsOf, intrinsicElements, invocationElements } from "../arrays/elements.js";
import { forEachPosition } from "../arrays/loops.js";
import { arrayValue, ownedArray } from "../arrays/values.js";
import { wholeArray } from "../arrays/views.js";
import { member, method } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { invocationOf } from "../expressions/calls.js";
import { byRule } from "../expressions/intrinsics.js";
import { slotOf } from "../expressions/places.js";
import { standIn } from "../expressions/stand-ins.js";
import { moldOf } from "../expressions/types.js";
import { ownedObject, valueOf } from "../expressions/values.js";
import { isObject, isVariable } from "../plan/facts.js";
import { procedureType } from "../units/signatures.js";
import { writeMoveAlloc, writeReallocate } from "./allocation.js";
import { writeJumpTable } from "./jumps.js";

function writeScalarCall(ctx: Context, statement: CallStatement): void {
  const { code, afterwards } = invocationOf(ctx, statement);
  const labels = statement.args.flatMap((argument) => (argument?.value.kind === "label" ? argument.value.label : []));
  const choice = labels.length === 0 ? undefined : afterwards.length === 0 ? code : ctx.temporary("choice", code);
  if (choice === undefined) ctx.statement(code);
  for (const after of afterwards) ctx.statement(after);
  if (choice !== undefined)
    writeJumpTable(
      ctx,
      choice,
      labels.map((label, index) => [index + 1, label]),
    );
}

/** A defined assignment sees its right side as it was before anything changed. */
function withDetachedValue(ctx: Context, statement: CallStatement): CallStatement {
  const [target, given] = statement.args;
  if (!statement.isAssignment || !target || !given) return statement;
  const { value } = given;
  const overlaps =
    statement.procedure.elemental && target.value.rank !== 0
      ? !["none", "same"].includes(dependenceOf(ctx, target.value, value))
      : isVariable(value) && mentionsStorage(ctx, target.value, value);
  if (!overlaps || (value.rank === 0 && !isObject(value.type))) return statement;
  const copy = ctx.temporary("value", value.rank === 0 ? ownedObject(ctx, value) : ownedArray(ctx, value));
  return { ...statement, args: [target, { ...given, value: standIn(copy, value.type, value.rank) }] };
}

export function writeElementalCall(ctx: Context, statement: CallStatement, maskExpr?: Expr): void {
  const mask = maskExpr && elementsOf(ctx, maskExpr);
  const { dimensions, at } = invocationElements(ctx, withDetachedValue(ctx, statement));
  forEachPosition(ctx, dimensions, (position) => {
    const write = (): void => writeScalarCall(ctx, at(position));
    if (mask) ctx.out.block(`if (${valueOf(ctx, mask.at(position))})`, write);
    else write();
  });
}

export function writeCall(ctx: Context, statement: CallStatement): void {
  if (statement.procedure.elemental && statement.args.some((argument) => argument && argument.value.rank !== 0))
    writeElementalCall(ctx, statement);
  else writeScalarCall(ctx, withDetachedValue(ctx, statement));
}

function writeCToFortran(ctx: Context, { args }: IntrinsicStatement): void {
  const [address, pointer, shape] = [
    valueOf(ctx, args.get("cptr") as Expr),
    args.get("fptr") as Expr,
    args.get("shape"),
  ];
  const { type } = pointer;
  if (type.category === "procedure") {
    return ctx.statement(
      slotOf(ctx, pointer).store(`${member(address, "procedure")} as (${procedureType(ctx, type.procedure)}) | null`),
    );
  }
  if (shape) return ctx.statement(method(address, "aim", wholeArray(ctx, pointer, true), arrayValue(ctx, shape)));
  const target = method(
    address,
    "scalar",
    moldOf(ctx, type, type.category === "character" && typeof type.length !== "object" ? "1" : undefined),
  );
  ctx.statement(slotOf(ctx, pointer).store(isObject(type) ? `${target}?.value ?? null` : target));
}

const OWN_SUBROUTINES: Partial<Record<string, (ctx: Context, statement: IntrinsicStatement) => void>> = {
  move_alloc: writeMoveAlloc,
  reallocate: writeReallocate,
  c_f_pointer: writeCToFortran,
  c_f_procpointer: writeCToFortran,
};
const ELEMENTAL_SUBROUTINES = /^(mvbits|ieee_[gs]et_(flag|halting_mode))$/;

export function writeIntrinsicCall(ctx: Context, statement: IntrinsicStatement): void {
  const own = OWN_SUBROUTINES[statement.name];
  if (own) return own(ctx, statement);
  const write = (scalar: IntrinsicStatement): void =>
    byRule(ctx, scalar, { category: "unknown" }, 0).forEach((code) =>
      code.startsWith("{") ? ctx.out.line(code) : ctx.statement(code),
    );
  if (!ELEMENTAL_SUBROUTINES.test(statement.name) || [...statement.args.values()].every(({ rank }) => rank === 0))
    return write(statement);
  const { dimensions, at } = intrinsicElements(ctx, statement);
  forEachPosition(ctx, dimensions, (position) => write(at(position)));
}
