import { allComponents } from "../../semantics/index.js";
import type { ArrayConstant, Constant, ScalarConstant, Type } from "../../semantics/model/index.js";
import {
  binary,
  construct,
  type Field,
  globalName,
  list,
  literal,
  method,
  quote,
  record,
  spread,
  unary,
} from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { isSameNode } from "../../tree/rewrite.js";
import type { Context } from "../emit/context.js";
import { constantLength, isDeferred } from "../plan/facts.js";
import { fieldName } from "../plan/names.js";
import { arrayFromList, complexClass, isBig, kindOf, newObject } from "./types.js";

const NAMED_DOUBLES = new Map<number, Expression>([
  [Number.EPSILON, globalName("Number.EPSILON")],
  [Number.MAX_VALUE, globalName("Number.MAX_VALUE")],
  [2 ** -1022, binary(2, "**", -1022)],
]);
const SHORTEST_RUN = 8;

function numberText(value: number): Expression {
  if (value === 0 || !Number.isFinite(value)) return literal(value);
  if (value < 0) return unary("-", numberText(-value));
  const plain = String(value).replace("e+", "e");
  const scientific = value.toExponential().replace("e+", "e");
  const text = /0{5}/.test(plain) && scientific.length < plain.length ? scientific : plain;
  return text === String(value) ? literal(value) : { kind: "number", value, text };
}

/** The shortest decimal that rounds to a single-precision number. */
function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

function realText(ctx: Context, value: number, kind: number, isRoundedLater: boolean): Expression {
  if (kind !== 4 || value === 0 || !Number.isFinite(value)) return NAMED_DOUBLES.get(value) ?? numberText(value);
  const short = shortestSingle(value);
  return short === value || isRoundedLater ? numberText(short) : ctx.call("f32", numberText(short));
}

/** Literals hold bytes. Those that spell UTF-8 text are shown as that text. */
export function stringText(ctx: Context, text: string, kind = 1): Expression {
  if (kind !== 1 || !/[\x80-\xff]/.test(text)) return quote(text);
  try {
    const bytes = Uint8Array.from(text, (char) => char.charCodeAt(0));
    const decoded = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return ctx.call("utf8", quote(decoded, /[\p{L}\p{N}\p{P}\p{S}]/u));
  } catch {
    return quote(text);
  }
}

export function isArrayConstant(value: Constant): value is ArrayConstant {
  return typeof value === "object" && "shape" in value;
}

function objectText(ctx: Context, components: Map<string, Constant>, type: Type): Expression {
  const object = newObject(ctx, type);
  if (type.category !== "derived" || (type.symbol.scope.builtIn && type.symbol.key.startsWith("c_"))) return object;
  const fields = allComponents(type.symbol).flatMap((component): Field[] => {
    const value = isDeferred(component) || component.typeParameter ? undefined : components.get(component.key);
    return value === undefined ? [] : [[fieldName(component), constantText(ctx, value, component.type)]];
  });
  return fields.length === 0 ? object : method(object, "with", record(fields));
}

/** With `isRoundedLater`, the value goes straight into storage that rounds it. */
export function scalarText(ctx: Context, value: ScalarConstant, type: Type, isRoundedLater = false): Expression {
  if (typeof value === "bigint") return literal(isBig(type) ? value : Number(value));
  if (typeof value === "number") return realText(ctx, value, kindOf(type), isRoundedLater);
  if (typeof value === "boolean") return literal(value);
  if (typeof value === "string") return stringText(ctx, value, kindOf(type));
  if ("components" in value) return objectText(ctx, value.components, type);
  const [re, im] = [value.re, value.im].map((part) => realText(ctx, part, kindOf(type), true));
  return construct(ctx.runtime(complexClass(type)), re, im);
}

/** A list of values, with each long run of one value written once. */
export function listWithRuns(ctx: Context, runs: readonly { code: Expression; count: number }[]): Expression {
  const merged: { code: Expression; count: number }[] = [];
  for (const { code, count } of runs) {
    const last = merged.at(-1);
    if (last && isSameNode(last.code, code)) last.count += count;
    else merged.push({ code, count });
  }
  return list(
    merged.flatMap(({ code, count }) =>
      count < SHORTEST_RUN ? new Array<Expression>(count).fill(code) : spread(ctx.call("repeated", count, code)),
    ),
  );
}

export function constantText(ctx: Context, value: Constant, type: Type): Expression {
  if (!isArrayConstant(value)) return scalarText(ctx, value, type);
  const values = listWithRuns(
    ctx,
    value.elements.map((item) => ({ code: scalarText(ctx, item, type, true), count: 1 })),
  );
  const vector = arrayFromList(ctx, type, values, constantLength(type));
  return value.shape.length === 1 ? vector : method(vector, "shaped", ...value.shape);
}
