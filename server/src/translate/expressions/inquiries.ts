// Intrinsic functions that ask about a variable, and not for its value.
import { isDesignator, isObject } from "../../analysis/kinds.js";
import { constantOf, integerOf } from "../../semantics/index.js";
import type { Expr, IntrinsicCall } from "../../semantics/model/index.js";
import {
  binary,
  call,
  conditional,
  construct,
  globalName,
  list,
  literal,
  member,
  method,
  NULL,
  optionalMember,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { elementsOf } from "./elements.js";
import { arrayValue, stringLengthOf } from "./array-values.js";
import { wholeArray } from "./array-views.js";
import { isMember, isNumber, isSimple } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { wholeOf } from "../plan/facts.js";
import { convert } from "./conversions.js";
import { countOf } from "./counts.js";
import type { OwnFunction } from "./intrinsics.js";
import { constantText } from "./literals.js";
import { arrayAs, isNull, pointerValue } from "./objects.js";
import { deferredEntityOf, slotOf } from "./places.js";
import { INTEGER, resolved } from "../emit/stand-ins.js";
import { arrayClassName, classOf, kindOf } from "./types.js";
import { valueOf } from "./values.js";

/** Counts as the kind of integer that was asked for. */
function asResult(ctx: Context, { type, rank }: IntrinsicCall, code: Expression): Expression {
  if (rank === 0) return convert(ctx, code, INTEGER, type);
  return kindOf(type) === 4 ? code : ctx.call("converted", code, ctx.runtime(arrayClassName(ctx, type)));
}

/** Folded where the answer is known, unless asking a variable by name reads better. */
function folding(keyword: string, ask: (ctx: Context, subject: Expr, call: IntrinsicCall) => Expression): OwnFunction {
  return (ctx, expr, arg) => {
    const subject = arg(keyword);
    const isNamed =
      !ctx.atTopLevel &&
      expr.rank === 0 &&
      subject.rank !== 0 &&
      subject.kind === "variable" &&
      !subject.symbol.optional &&
      subject.symbol.role !== "parameter" &&
      expr.name === "size";
    const constant = isNamed ? undefined : constantOf(expr);
    return constant === undefined
      ? asResult(ctx, expr, ask(ctx, subject, expr))
      : constantText(ctx, constant, expr.type);
  };
}

/** Calls `along` for the dimension that is given, if one is, also when that shows only at run time. */
function byDimension(
  ctx: Context,
  { args, rank }: IntrinsicCall,
  along: (dim: Expression) => Expression,
  whole: () => Expression,
): Expression {
  const dim = args.get("dim");
  if (!dim) return whole();
  const mayBeAbsent = dim.kind === "variable" && dim.symbol.optional && !ctx.present.has(dim.symbol) && rank === 0;
  const code = along(countOf(ctx, dim));
  return mayBeAbsent ? conditional(binary(ctx.nameOf(dim.symbol), "===", UNDEFINED), whole(), code) : code;
}

/** An array's own size or extent, which is never negative. */
function isAskedExtent(code: Expression): boolean {
  const asked = code.kind === "call" && isNumber(code.args[0] ?? NULL) ? code.callee : code;
  return isMember(asked, asked === code ? "size" : "extent") && isSimple(asked);
}

function size(ctx: Context, array: Expr, expr: IntrinsicCall): Expression {
  const dim = expr.args.get("dim");
  const isComputed = !isDesignator(array) || !wholeOf(array);
  if (isComputed && array.rank > 0 && (!dim || integerOf(dim) !== undefined)) {
    const extents = elementsOf(ctx, array).dimensions.map((dimension) => dimension.extent);
    const clamped = (dim ? [extents[(integerOf(dim) as number) - 1]] : extents).map((extent) =>
      extent.known !== undefined
        ? literal(Math.max(0, extent.known))
        : isAskedExtent(extent.code)
          ? extent.code
          : call(globalName("Math.max"), 0, extent.code),
    );
    return clamped.reduce((product, extent) => binary(product, "*", extent));
  }
  const code = arrayValue(ctx, array);
  return byDimension(
    ctx,
    expr,
    (along) => (array.rank < 0 ? method(ctx.call("shapeOf", code), "get", along) : method(code, "extent", along)),
    () => member(code, "size"),
  );
}

function bound(which: "lbound" | "ubound"): OwnFunction {
  return folding("array", (ctx, array, expr) => {
    const code = arrayValue(ctx, array);
    if (which === "ubound" && array.rank < 0)
      return byDimension(
        ctx,
        expr,
        (dim) => method(ctx.call("upperBounds", code), "get", dim),
        () => ctx.call("upperBounds", code),
      );
    return byDimension(
      ctx,
      expr,
      (dim) => method(code, which, dim),
      () => ctx.call(`${which}s`, code),
    );
  });
}

function length(ctx: Context, text: Expr): Expression {
  if (text.rank !== 0) return stringLengthOf(ctx, text) ?? member(arrayValue(ctx, text), "length");
  const entity = deferredEntityOf(ctx, text);
  // An unallocated string has length 0 in gfortran, and programs count on it.
  if (!entity) return member(valueOf(ctx, text), "length");
  const held = slotOf(ctx, text).value();
  return binary(
    entity.pointer ? member(optionalMember(held, "value"), "length") : optionalMember(held, "length"),
    "??",
    0,
  );
}

function hasStorage(ctx: Context, expr: Expr, test: "allocated" | "associated"): Expression {
  if (isNull(expr)) return literal(false);
  return expr.rank === 0 ? binary(slotOf(ctx, expr).value(), "!==", NULL) : ctx.call(test, wholeArray(ctx, expr, true));
}

const associated: OwnFunction = (ctx, { args }, arg) => {
  const [pointer, target] = [arg("pointer"), args.get("target")];
  if (!target) return hasStorage(ctx, pointer, "associated");
  if (isNull(pointer) || isNull(target)) return literal(false);
  if (pointer.rank === 0)
    return ctx.call(
      "sameTarget",
      slotOf(ctx, pointer).value(),
      pointerValue(
        ctx,
        target,
        isObject(target.type) || target.type.category === "procedure" ? target.type : pointer.type,
      ),
    );
  const aim = deferredEntityOf(ctx, target) ? wholeArray(ctx, target, true) : arrayValue(ctx, target);
  return ctx.call(
    "associated",
    wholeArray(ctx, pointer, true),
    arrayAs(ctx, aim, target.type, isObject(target.type) ? target.type : pointer.type),
  );
};

/** A value, or the declared class where there is none. */
function typeCarrier(ctx: Context, expr: Expr): Expression {
  const declared = expr.type.category === "derived" ? classOf(ctx, expr.type.symbol) : ctx.runtime("DerivedType");
  if (expr.type.category === "derived" && !expr.type.polymorphic) return declared;
  if (!deferredEntityOf(ctx, expr)) return valueOf(ctx, expr);
  return expr.rank === 0 ? binary(slotOf(ctx, expr).value(), "??", declared) : wholeArray(ctx, expr, true);
}

export const INQUIRIES: Partial<Record<string, OwnFunction>> = {
  size: folding("array", size),
  shape: folding("source", (ctx, source) =>
    source.rank === 0
      ? construct(ctx.runtime("Integer32Array"), list([0]))
      : ctx.call("shapeOf", arrayValue(ctx, source)),
  ),
  lbound: bound("lbound"),
  ubound: bound("ubound"),
  len: folding("string", length),
  rank: (ctx, _, arg) => (arg("a").rank < 0 ? member(wholeArray(ctx, arg("a"), true), "rank") : literal(arg("a").rank)),
  allocated: (ctx, { args }) => hasStorage(ctx, [...args.values()][0], "allocated"),
  associated,
  present: (ctx, _, arg) => {
    const dummy = resolved(ctx, arg("a"));
    return dummy.kind === "variable" || dummy.kind === "procedure"
      ? binary(ctx.nameOf(dummy.symbol), "!==", UNDEFINED)
      : ctx.refuse("this argument of 'present'");
  },
  is_contiguous: (ctx, _, arg) => {
    const code = arrayValue(ctx, arg("array"));
    const test = ctx.call("isContiguous", code);
    return arg("array").rank < 0 ? binary(binary(member(code, "rank"), "===", 0), "||", test) : test;
  },
  same_type_as: (ctx, _, arg) => ctx.call("sameTypeAs", typeCarrier(ctx, arg("a")), typeCarrier(ctx, arg("b"))),
  extends_type_of: (ctx, _, arg) =>
    ctx.call("extendsTypeOf", typeCarrier(ctx, arg("a")), typeCarrier(ctx, arg("mold"))),
  merge: (ctx, _, arg) => {
    const [yes, no] = ["tsource", "fsource"].map((keyword) => ctx.expression(() => valueOf(ctx, arg(keyword))));
    return conditional(valueOf(ctx, arg("mask")), yes, no);
  },
};
