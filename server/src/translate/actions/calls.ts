import { isObject, isVariable } from "../../analysis/kinds.js";
import type { CallStatement, Expr, IntrinsicStatement, Variable } from "../../semantics/model/index.js";
import { binary, cast, member, method, NULL, optionalMember } from "../../tree/build/expressions.js";
import { orNull } from "../../tree/build/types.js";
import { dependenceOf, mentionsStorage } from "../../analysis/dependence/assignments.js";
import { elementsOf, intrinsicElements, invocationElements } from "../expressions/elements.js";
import { forEachPosition } from "../expressions/element-loops.js";
import { arrayValue, ownedArray } from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { invocationOf } from "../expressions/calls.js";
import { actionsByRule } from "../expressions/intrinsics.js";
import { slotOf } from "../expressions/places.js";
import { standIn } from "../emit/stand-ins.js";
import { moldOf } from "../expressions/types.js";
import { ownedObject, valueOf } from "../expressions/values.js";
import { writtenArguments } from "../plan/holders.js";
import { procedureType } from "../expressions/signatures.js";
import { writeMoveAlloc, writeReallocate } from "./allocation.js";
import { writeJumpTable } from "../control/jumps.js";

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

/** What is only read is copied first where the call could change it before it is read. */
function detached(ctx: Context, value: Expr, targets: readonly Expr[], isElemental: boolean): Expr {
  const overlaps = (target: Expr): boolean =>
    isElemental && target.rank !== 0
      ? !["none", "same"].includes(dependenceOf(ctx.plan.storageFacts, target, value))
      : isVariable(value) && mentionsStorage(ctx.plan.storageFacts, target, value);
  if ((value.rank === 0 && !isObject(value.type)) || targets.includes(value) || !targets.some(overlaps)) return value;
  const copy = ctx.temporary("value", value.rank === 0 ? ownedObject(ctx, value) : ownedArray(ctx, value));
  return standIn(copy, value.type, value.rank);
}

/** A defined assignment and an elemental subroutine see their inputs as they were before anything changed. */
function withDetachedValue(ctx: Context, statement: CallStatement): CallStatement {
  const { args, isAssignment, procedure } = statement;
  const isElemental = Boolean(procedure.elemental) && args.some((argument) => argument?.value.rank);
  if (!isAssignment && !isElemental) return statement;
  const isTarget = (index: number): boolean =>
    isAssignment ? index === 0 : (procedure.dummies[index] as Variable).intent !== "in";
  const targets = args.flatMap((argument, index) => (argument && isTarget(index) ? argument.value : []));
  return {
    ...statement,
    args: args.map(
      (argument) => argument && { ...argument, value: detached(ctx, argument.value, targets, isElemental) },
    ),
  };
}

export function writeElementalCall(ctx: Context, statement: CallStatement, maskExpr?: Expr): void {
  const mask = maskExpr && elementsOf(ctx, maskExpr);
  const { dimensions, at } = invocationElements(ctx, withDetachedValue(ctx, statement));
  forEachPosition(ctx, dimensions, (position) => {
    const write = (): void => writeScalarCall(ctx, at(position));
    if (mask) ctx.out.when(valueOf(ctx, mask.at(position)), write);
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
      slotOf(ctx, pointer).store(cast(member(address, "procedure"), orNull(procedureType(ctx, type.procedure)))),
    );
  }
  if (shape) return ctx.statement(method(address, "aim", wholeArray(ctx, pointer, true), arrayValue(ctx, shape)));
  const target = method(
    address,
    "scalar",
    moldOf(ctx, type, type.category === "character" && typeof type.length !== "object" ? 1 : undefined),
  );
  ctx.statement(
    slotOf(ctx, pointer).store(isObject(type) ? binary(optionalMember(target, "value"), "??", NULL) : target),
  );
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
    actionsByRule(ctx, scalar, { category: "unknown" }, 0).forEach((action) => ctx.statement(action));
  if (!ELEMENTAL_SUBROUTINES.test(statement.name) || [...statement.args.values()].every(({ rank }) => rank === 0))
    return write(statement);
  const targets = writtenArguments(statement);
  const args = new Map([...statement.args].map(([keyword, value]) => [keyword, detached(ctx, value, targets, true)]));
  const { dimensions, at } = intrinsicElements(ctx, { ...statement, args });
  forEachPosition(ctx, dimensions, (position) => write(at(position)));
}
