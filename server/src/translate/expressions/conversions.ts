import type { Type } from "../../semantics/model/index.js";
import { binary, call, conditional, construct, literal, member, named } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { integerIn, unsigned } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { complexClass, isBig, kindOf } from "./types.js";

/** Integers up to this size are exact in single precision. */
const EXACT_SINGLE = 2 ** 24;

/** Wraps an integer to its kind, as the hardware does. */
export function wrapped(ctx: Context, code: Expression, type: Type): Expression {
  return kindOf(type) === 4 ? binary(code, "|", 0) : ctx.call(`i${8 * kindOf(type)}`, code);
}

function toInteger(ctx: Context, code: Expression, from: Type, to: Type): Expression {
  const [known, kind] = [integerIn(code), kindOf(to)];
  if (known !== undefined && Math.abs(Number(known)) < 2 ** (8 * kind - 1))
    return literal(isBig(to) ? known : Number(known));
  if (from.category === "logical")
    return isBig(to) ? conditional(code, literal(1n), literal(0n)) : call(named("Number"), code);
  if (from.category === "real") {
    if (isBig(to)) return ctx.call("truncateToBigInt", code, kind === 16 ? 128 : undefined);
    return kind === 4 ? ctx.call("truncate", code) : wrapped(ctx, ctx.call("truncate", code), to);
  }
  if (isBig(to))
    return !isBig(from) ? call(named("BigInt"), code) : kindOf(from) > kind ? wrapped(ctx, code, to) : code;
  const small = isBig(from) ? ctx.call("narrow", code) : code;
  return kind < Math.min(4, kindOf(from)) ? wrapped(ctx, small, to) : small;
}

function toReal(ctx: Context, code: Expression, from: Type, kind: number): Expression {
  const [known, size] = [integerIn(code), unsigned(code)];
  if (known !== undefined && Math.abs(Number(known)) <= EXACT_SINGLE) return literal(Number(known));
  if (size.kind === "number" && size.value === 0) return code;
  const double = isBig(from) ? call(named("Number"), code) : code;
  const fits = from.category === "real" ? from.kind === 4 : kindOf(from) < 4;
  return kind === 4 && !fits ? ctx.call(ctx.plan.usage.watchesArithmetic ? "ieeeSingle" : "f32", double) : double;
}

/** Converts a scalar among the intrinsic types. */
export function convert(ctx: Context, code: Expression, from: Type, to: Type): Expression {
  if (from.category === to.category && kindOf(from) === kindOf(to)) return code;
  if (from.category === "complex" && to.category !== "complex") {
    return convert(ctx, member(code, "re"), { category: "real", kind: from.kind }, to);
  }
  switch (to.category) {
    case "integer":
      return toInteger(ctx, code, from, to);
    case "real":
      return toReal(ctx, code, from, to.kind);
    case "complex":
      if (from.category !== "complex") return construct(ctx.runtime(complexClass(to)), toReal(ctx, code, from, 8));
      return complexClass(from) === complexClass(to) ? code : ctx.call(`to${complexClass(to)}`, code);
    case "logical":
      if (integerIn(code) !== undefined) return literal(integerIn(code) !== 0n);
      return from.category === "logical" ? code : binary(code, "!==", isBig(from) ? literal(0n) : 0);
    default:
      return code;
  }
}

/** Without its outermost rounding, for storage that rounds by itself. */
export function unrounded(ctx: Context, code: Expression, type: Type): Expression {
  if (type.category !== "real" || type.kind !== 4) return code;
  return ctx.argumentsOf(code, "f32")?.[0] ?? code;
}
