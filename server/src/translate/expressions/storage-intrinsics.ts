// Intrinsic functions that look at bytes and addresses.
import { isObject } from "../../analysis/kinds.js";
import { constantOf } from "../../semantics/index.js";
import type { Expr, Type } from "../../semantics/model/index.js";
import { binary, conditional, construct, literal, member, method, NULL } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue, stringLengthOf } from "./array-values.js";
import { wholeArray } from "./array-views.js";
import type { Context } from "../emit/context.js";
import { constantLength, isPolymorphic } from "../plan/facts.js";
import { typeFootprint } from "../plan/memory-layout.js";
import { ifPresent, scalarAsArray, storageFrom } from "./arguments.js";
import { convert } from "./conversions.js";
import { countOf } from "./counts.js";
import type { OwnFunction } from "./intrinsics.js";
import { constantText } from "./literals.js";
import { deferredEntityOf, slotOf } from "./places.js";
import { procedurePointerValue } from "./procedures.js";
import { INTEGER } from "../emit/stand-ins.js";
import { declaredLength, elementType, moldOf } from "./types.js";
import { valueOf } from "./values.js";

/** A Hollerith constant or a string in a variable of another type. */
export function fromText(ctx: Context, text: Expression, type: Type): Expression {
  const bytes = typeFootprint(type).bytes;
  return ctx.call("transfer", ctx.call("bytesOf", text, ctx.call("characterType", bytes)), elementType(ctx, type));
}

function lengthOf(ctx: Context, expr: Expr): Expression | undefined {
  if (expr.type.category !== "character") return undefined;
  const known = constantLength(expr.type);
  if (known !== undefined) return literal(known);
  return (expr.rank === 0 ? undefined : stringLengthOf(ctx, expr)) ?? member(valueOf(ctx, expr), "length");
}

function bytesOf(ctx: Context, source: Expr): Expression {
  if (source.rank !== 0) return ctx.call("bytesOf", arrayValue(ctx, source));
  if (source.type.category !== "character" && !isPolymorphic(source.type))
    return ctx.call("bytesOf", valueOf(ctx, source), elementType(ctx, source.type));
  const value = ctx.once("source", valueOf(ctx, source));
  return ctx.call(
    "bytesOf",
    value,
    isObject(source.type) ? ctx.call("typeOf", value) : elementType(ctx, source.type, member(value, "length")),
  );
}

const transfer: OwnFunction = (ctx, { args, rank }, arg) => {
  const [source, mold, size] = [arg("source"), arg("mold"), args.get("size")];
  if (
    rank === 0 &&
    source.rank === 0 &&
    source.type.category === "derived" &&
    mold.type.category === "derived" &&
    source.type.symbol === mold.type.symbol
  ) {
    return ctx.call("temporary", valueOf(ctx, source));
  }

  const isNumber = ({ category }: Type): boolean => category === "integer" || category === "real";
  if (rank === 0 && isNumber(source.type) && isNumber(mold.type)) {
    const to = elementType(ctx, mold.type);
    if (source.rank !== 0) return ctx.call("transferValue", arrayValue(ctx, source), to);
    return ctx.call("transferValue", valueOf(ctx, source), to, elementType(ctx, source.type));
  }

  const [bytes, length] = [bytesOf(ctx, source), lengthOf(ctx, mold)];
  if (rank === 0)
    return ctx.call(
      "transfer",
      bytes,
      isPolymorphic(mold.type) ? ctx.call("typeOf", valueOf(ctx, mold)) : elementType(ctx, mold.type, length),
    );
  const like = isPolymorphic(mold.type) && mold.rank !== 0 ? arrayValue(ctx, mold) : moldOf(ctx, mold.type, length);
  return ctx.call("transferArray", bytes, like, size ? countOf(ctx, size) : undefined);
};

/** Of one element. */
function elementBytes(ctx: Context, expr: Expr): Expression {
  const { type, rank } = expr;
  if (type.category === "character") {
    const length = (deferredEntityOf(ctx, expr) && declaredLength(ctx, type)) ?? (lengthOf(ctx, expr) as Expression);
    return type.kind === 1 ? length : binary(length, "*", type.kind);
  }
  if (!isPolymorphic(type)) return literal(typeFootprint(type).bytes);
  if (rank !== 0)
    return member(
      member(deferredEntityOf(ctx, expr) ? wholeArray(ctx, expr, true) : arrayValue(ctx, expr), "type"),
      "bytes",
    );
  if (!deferredEntityOf(ctx, expr) || type.category !== "derived")
    return member(ctx.call("typeOf", valueOf(ctx, expr)), "bytes");
  return member(
    ctx.call("typeOf", binary(slotOf(ctx, expr).value(), "??", member(elementType(ctx, type), "Class"))),
    "bytes",
  );
}

function measuring(measure: (ctx: Context, subject: Expr) => Expression): OwnFunction {
  return (ctx, expr) => {
    const constant = constantOf(expr);
    if (constant !== undefined) return constantText(ctx, constant, expr.type);
    const subject = [...expr.args].find(([keyword]) => keyword !== "kind")?.[1] as Expr;
    return convert(ctx, measure(ctx, subject), INTEGER, expr.type);
  };
}

const sizeOf = measuring((ctx, x) =>
  x.rank === 0 ? elementBytes(ctx, x) : binary(member(arrayValue(ctx, x), "size"), "*", elementBytes(ctx, x)),
);

function storageOf(ctx: Context, x: Expr): Expression {
  if (x.rank !== 0) return deferredEntityOf(ctx, x) ? wholeArray(ctx, x, true) : arrayValue(ctx, x);
  return x.kind === "subscripted" || x.kind === "substring" ? storageFrom(ctx, x) : scalarAsArray(ctx, x, x.type);
}

const only = (args: Map<string, Expr>): Expr => [...args.values()][0];

export const STORAGE_FUNCTIONS: Partial<Record<string, OwnFunction>> = {
  transfer,
  storage_size: measuring((ctx, a) => binary(8, "*", elementBytes(ctx, a))),
  sizeof: sizeOf,
  c_sizeof: sizeOf,
  loc: (ctx, { args, type }) => {
    const x = only(args);
    const address =
      x.type.category === "procedure"
        ? ctx.call("addressFor", procedurePointerValue(ctx, x))
        : ctx.call(ctx.plan.usage.hasPointees ? "loc" : "addressOf", storageOf(ctx, x));
    return convert(ctx, address, { category: "integer", kind: 8 }, type);
  },
  c_loc: (ctx, { args }) => {
    const x = only(args);
    const pointer = method(ctx.runtime("CPtr"), "to", storageOf(ctx, x));
    return x.rank === 0 && deferredEntityOf(ctx, x)
      ? conditional(binary(slotOf(ctx, x).value(), "===", NULL), construct(ctx.runtime("CPtr")), pointer)
      : pointer;
  },
  c_funloc: (ctx, { args }) => method(ctx.runtime("CFunptr"), "to", procedurePointerValue(ctx, only(args))),
  c_associated: (ctx, { args }) => {
    const [first, second] = args.values();
    return method(
      valueOf(ctx, first),
      "isAssociated",
      second ? ifPresent(ctx, second, () => valueOf(ctx, second)) : undefined,
    );
  },
};
