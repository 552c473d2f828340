// Declarations of variables, constants and procedure pointers.
import { isObject } from "../../analysis/kinds.js";
import type { Expr, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import {
  call,
  cast,
  construct,
  genericCall,
  globalName,
  list,
  literal,
  method,
  named,
  NULL,
  quote,
  spread,
} from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import type { Expression, Type as TreeType } from "../../tree/nodes.js";
import { arrayValue, constructorList } from "../expressions/array-values.js";
import { writeTrailing } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { boundText } from "../expressions/counts.js";
import { isArrayConstant, listWithRuns, scalarText } from "../expressions/literals.js";
import { fitted, isNull, pointerValue } from "../expressions/objects.js";
import { procedurePointerValue } from "../expressions/procedures.js";
import { standIn } from "../emit/stand-ins.js";
import { declaredLength, elementType, newArray, newObject, zeroOf } from "../expressions/types.js";
import { ownedObject, valueOf } from "../expressions/values.js";
import { constantLength, hasSlot, isDeferred } from "../plan/facts.js";
import { typeFootprint } from "../plan/memory-layout.js";
import { presetOf } from "../plan/presets.js";
import { hasPlainBytes } from "../plan/shared-storage.js";
import { type Holder, reference } from "../plan/holders.js";
import { heldType } from "../expressions/signatures.js";

/** Made of numbers, named constants and arithmetic, so that the formula says more than its value. */
function isFormula(expr: Expr): boolean {
  const isPlain = (inner: Expr): boolean =>
    ["literal", "unary", "binary", "parenthesised", "conversion", "array", "structure"].includes(inner.kind) ||
    (inner.kind === "variable" && (inner.symbol.role === "parameter" || inner.symbol.role === "index")) ||
    (inner.kind === "intrinsic" && ["reshape", "null", "sqrt", "real"].includes(inner.name));
  return !someExpression(
    expr,
    (inner) => !isPlain(inner) || (inner.rank !== 0 && ["unary", "binary", "conversion"].includes(inner.kind)),
  );
}

/** The initial value as written where that reads better, else as it was worked out. */
export function initializerOf({ initializer, constant, type, rank }: Variable): Expr | undefined {
  if (constant === undefined || (initializer && isFormula(initializer))) return initializer;
  return {
    kind: "literal",
    value: constant,
    type,
    rank: typeof constant === "object" && "shape" in constant ? rank : 0,
    start: 0,
    end: 0,
  };
}

/** The Fortran that a worked-out real constant came from. */
function formulaOf(variable: Variable): string | undefined {
  const { initializer, rank, type, scope } = variable;
  if (!initializer || initializerOf(variable) === initializer || rank !== 0 || type.category !== "real")
    return undefined;
  return scope.source.text.slice(initializer.start, initializer.end);
}

export function shapeText(ctx: Context, variable: Variable): Expression {
  const { array, pointer, rank } = variable;
  if (isDeferred(variable)) return ctx.call(pointer ? "pointer" : "allocatable", rank);
  return list(array?.dimensions.map((dimension) => boundText(ctx, dimension)) ?? []);
}

function arrayText(ctx: Context, variable: Variable, initializer: Expr | undefined, length?: Expression): Expression {
  const { type, name } = variable;
  const known = length ?? (initializer && !declaredLength(ctx, type) ? constantLength(initializer.type) : undefined);
  const made = newArray(ctx, type, shapeText(ctx, variable), name, known);
  const array = ctx.plan.isResident(variable) ? ctx.call("resident", made) : made;
  if (!initializer || isNull(initializer)) return array;
  if (variable.pointer) return ctx.call("pointing", array, arrayValue(ctx, initializer));
  if (initializer.rank === 0) return method(array, "fill", valueOf(ctx, initializer));
  const source =
    initializer.kind === "intrinsic" && initializer.name === "reshape" && initializer.args.size === 2
      ? initializer.args.get("source")
      : initializer;
  if (source?.kind === "array" && !(source.typed && type.category === "character"))
    return method(array, "setAll", constructorList(ctx, source));
  const values = source?.kind === "literal" && isArrayConstant(source.value) ? source.value.elements : undefined;
  if (!values) return method(array, "assign", arrayValue(ctx, initializer));
  return method(
    array,
    "setAll",
    listWithRuns(
      ctx,
      values.map((value) => ({ code: scalarText(ctx, value, type, true), count: 1 })),
    ),
  );
}

/** What a variable or a component holds at first. `length` is that of a string whose type does not give it. */
export function initialText(
  ctx: Context,
  variable: Variable,
  initializer = initializerOf(variable),
  length?: Expression,
): Expression {
  const { type } = variable;
  return ctx.expression(() => {
    if (variable.rank !== 0) return arrayText(ctx, variable, initializer, length);
    if (isDeferred(variable) || type.category === "procedure")
      return initializer ? pointerValue(ctx, initializer, type) : NULL;
    if (isObject(type)) return initializer ? ownedObject(ctx, initializer) : newObject(ctx, type);
    if (initializer) return fitted(ctx, initializer, type);
    return length === undefined ? zeroOf(ctx, type) : ctx.call("blanks", length);
  });
}

function declare(ctx: Context, holder: Holder, value: Expression, nullable?: TreeType): void {
  const name = ctx.nameOf(holder);
  const isBoxed = ctx.plan.isBoxed(holder);
  const keyword = !isBoxed && hasSlot(holder) && ctx.plan.usage.assigned.has(holder) ? "let" : "const";
  // Without the assertion, TypeScript would take the variable to stay null.
  const box = (): Expression => (nullable ? genericCall(ctx.runtime("ref"), nullable, value) : ctx.call("ref", value));
  const held = isBoxed ? box() : nullable ? cast(value, nullable) : value;
  const isLiteral =
    keyword === "const" &&
    !isBoxed &&
    holder.kind === "variable" &&
    holder.role !== "parameter" &&
    hasSlot(holder) &&
    !nullable;
  ctx.statement(declaration(keyword, name, held, isLiteral ? heldType(ctx, holder) : undefined));
}

function sharedText(ctx: Context, variable: Variable): Expression | undefined {
  const placement = ctx.plan.storage.placements.get(variable);
  if (!placement || placement.field) return undefined;
  const { area, offset } = placement;
  const name = ctx.plan.areaNames.get(area) as string;
  const bytes = area.common === undefined ? named(name) : ctx.imported(ctx.plan.files.common, name);
  const { type, rank } = variable;
  if (!hasPlainBytes(variable)) {
    const initial = initialText(ctx, { ...variable, initializer: undefined });
    return ctx.call(
      "heldAt",
      bytes,
      offset,
      hasSlot(variable) ? genericCall(ctx.runtime("ref"), heldType(ctx, variable), initial) : initial,
    );
  }
  if (rank !== 0) {
    const shape = shapeText(ctx, variable);
    const isOpen = ctx.plan.hasNominalBound(variable);
    const view = method(
      bytes,
      "array",
      offset,
      newArray(ctx, type, list([0]), variable.name),
      isOpen ? undefined : shape,
    );
    const leading = variable.array?.dimensions.slice(0, -1).map((dimension) => boundText(ctx, dimension)) ?? [];
    return isOpen && rank > 1 ? method(view, "shaped", ...leading, quote("*")) : view;
  }
  return isObject(type)
    ? method(bytes, "object", offset, newObject(ctx, type))
    : method(bytes, "scalar", offset, elementType(ctx, type));
}

/** The value that a flag gives to a variable which has no initial value. */
function presetValue(ctx: Context, variable: Variable, toldLength: Expression | undefined): Expr | undefined {
  const { type } = variable;
  const preset = presetOf(variable);
  if (preset?.kind !== "literal" || type.category !== "character") return preset;
  const length = toldLength ?? declaredLength(ctx, type) ?? literal(0);
  return standIn(
    method(scalarText(ctx, String(preset.value).charAt(0), type), "repeat", call(globalName("Math.max"), 0, length)),
    type,
  );
}

/** A pointee has no storage: its declaration says how to see the bytes at an address. */
function pointeeText(ctx: Context, { type, name, array }: Variable): Expression {
  const bounds = (array?.dimensions ?? []).map((dimension) => boundText(ctx, dimension));
  return construct(ctx.runtime("Pointee"), newArray(ctx, type, list([0]), name), list(array ? bounds : [1]));
}

/** `initializer` stands in for the declared one, as a `data` statement does. */
export function declareVariable(
  ctx: Context,
  variable: Variable,
  initializer = initializerOf(variable),
  length?: Expression,
): void {
  const { type, rank, name } = variable;
  const shared = variable.crayPointer ? pointeeText(ctx, variable) : sharedText(ctx, variable);
  const observed =
    ctx.plan.isObservedScalar(variable) &&
    genericCall(
      ctx.runtime("observedScalar"),
      heldType(ctx, { type, rank }),
      quote(name),
      type.category === "character" ? type.kind : typeFootprint(type).bytes,
    );
  const special = shared || observed;
  if (special) return ctx.statement(declaration("const", ctx.nameOf(variable), special));
  declare(
    ctx,
    variable,
    initialText(ctx, variable, initializer ?? presetValue(ctx, variable, length), length),
    rank === 0 && isDeferred(variable) ? heldType(ctx, variable) : undefined,
  );
  const text = formulaOf(variable);
  if (text && variable.role === "parameter")
    writeTrailing(ctx.out, { trailing: { text, style: "plain", ...variable.span } }, ctx.out.written.at(-1));
}

export function declareProcedurePointer(ctx: Context, pointer: ProcedureSymbol): void {
  const type = heldType(ctx, { type: { category: "procedure", procedure: pointer }, rank: 0 });
  declare(ctx, pointer, pointer.initializer ? procedurePointerValue(ctx, pointer.initializer) : NULL, type);
}

/** Gives each pass of `do concurrent` its own copy of a variable. */
export function writeLocalCopy(ctx: Context, variable: Variable): void {
  const { type, rank, name, pointer } = variable;
  ctx.bound.delete(variable);
  const whole = reference(variable);
  let copy: Expression;
  if (pointer)
    copy =
      rank === 0
        ? ctx.call("ref", pointerValue(ctx, whole, type))
        : ctx.call("pointing", newArray(ctx, type, shapeText(ctx, variable), name), valueOf(ctx, whole));
  else if (rank !== 0)
    copy = method(method(valueOf(ctx, whole), "copy"), "rebased", spread(ctx.call("lbounds", valueOf(ctx, whole))));
  else copy = isObject(type) ? ownedObject(ctx, whole) : ctx.call("ref", valueOf(ctx, whole));
  ctx.bound.set(
    variable,
    standIn(ctx.temporary(name, copy), type, rank, {
      name,
      pointer,
      array: undefined,
      isRef: rank === 0 && (pointer || !isObject(type)),
    }),
  );
}
