import type { Type } from "../../semantics/model/index.js";
import { binary, call, conditional, member } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { complexClass, isBig, kindOf } from "./types.js";

/** Integers up to this size are exact in single precision. */
const EXACT_SINGLE = 2 ** 24;

/** Wraps an integer to its kind, as the hardware does. */
export function wrapped(ctx: Context, code: string, type: Type): string {
  return kindOf(type) === 4 ? binary(code, "|", "0") : ctx.call(`i${8 * kindOf(type)}`, code);
}

function literalIn(code: string): string | undefined {
  return /^(-?\d+)n?$/.exec(code)?.[1];
}

function toInteger(ctx: Context, code: string, from: Type, to: Type): string {
  const [literal, kind] = [literalIn(code), kindOf(to)];
  if (literal !== undefined && literal !== "-0" && Math.abs(Number(literal)) < 2 ** (8 * kind - 1))
    return isBig(to) ? `${literal}n` : literal;
  if (from.category === "logical") return isBig(to) ? conditional(code, "1n", "0n") : call("Number", code);
  if (from.category === "real") {
    if (isBig(to)) return ctx.call("truncateToBigInt", code, kind === 16 ? "128" : "undefined");
    return kind === 4 ? ctx.call("truncate", code) : wrapped(ctx, ctx.call("truncate", code), to);
  }
  if (isBig(to)) return !isBig(from) ? call("BigInt", code) : kindOf(from) > kind ? wrapped(ctx, code, to) : code;
  const small = isBig(from) ? ctx.call("narrow", code) : code;
  return kind < Math.min(4, kindOf(from)) ? wrapped(ctx, small, to) : small;
}

function toReal(ctx: Context, code: string, from: Type, kind: number): string {
  const literal = literalIn(code);
  if (literal !== undefined && Math.abs(Number(literal)) <= EXACT_SINGLE) return literal;
  const double = isBig(from) ? call("Number", code) : code;
  const fits = from.category === "real" ? from.kind === 4 : kindOf(from) < 4;
  return kind === 4 && !fits ? ctx.call(ctx.plan.usage.watchesArithmetic ? "ieeeSingle" : "f32", double) : double;
}

/** Converts a scalar among the intrinsic types. */
export function convert(ctx: Context, code: string, from: Type, to: Type): string {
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
      if (from.category !== "complex") return `new ${ctx.runtime(complexClass(to))}(${toReal(ctx, code, from, 8)})`;
      return complexClass(from) === complexClass(to) ? code : ctx.call(`to${complexClass(to)}`, code);
    case "logical":
      if (literalIn(code) !== undefined) return String(Number(literalIn(code)) !== 0);
      return from.category === "logical" ? code : binary(code, "!==", isBig(from) ? "0n" : "0");
    default:
      return code;
  }
}

/** Without its outermost rounding, for storage that rounds by itself. */
export function unrounded(ctx: Context, code: string, type: Type): string {
  if (type.category !== "real" || type.kind !== 4) return code;
  const opening = `${ctx.runtime("f32")}(`;
  if (!code.startsWith(opening) || code.includes('"')) return code;
  let depth = 1;
  let at = opening.length;
  for (; depth > 0; at++) depth += code[at] === "(" ? 1 : code[at] === ")" ? -1 : 0;
  return at === code.length ? code.slice(opening.length, -1) : code;
}
