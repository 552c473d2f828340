import { allComponents } from "../../semantics/index.js";
import type { ArrayConstant, Constant, ScalarConstant, Type } from "../../semantics/model/index.js";
import { list, method, quote, record } from "../emit/code.js";
import type { Context } from "../emit/context.js";
import { constantLength, isDeferred } from "../plan/facts.js";
import { fieldName } from "../plan/names.js";
import { arrayFromList, complexClass, isBig, kindOf, newObject } from "./types.js";

const NAMED_DOUBLES = new Map([
  [Number.EPSILON, "Number.EPSILON"],
  [Number.MAX_VALUE, "Number.MAX_VALUE"],
  [2 ** -1022, "2 ** -1022"],
]);
const SHORTEST_RUN = 8;

function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  const plain = String(value).replace("e+", "e");
  const scientific = value.toExponential().replace("e+", "e");
  return /0{5}/.test(plain) && scientific.length < plain.length ? scientific : plain;
}

/** The shortest decimal that rounds to a single-precision number. */
function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

function realText(ctx: Context, value: number, kind: number, isRoundedLater: boolean): string {
  if (kind !== 4 || value === 0 || !Number.isFinite(value)) return NAMED_DOUBLES.get(value) ?? numberText(value);
  const short = shortestSingle(value);
  return short === value || isRoundedLater ? numberText(short) : ctx.call("f32", numberText(short));
}

/** Literals hold bytes. Those that spell UTF-8 text are shown as that text. */
export function stringText(ctx: Context, text: string, kind = 1): string {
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

function objectText(ctx: Context, components: Map<string, Constant>, type: Type): string {
  const object = newObject(ctx, type);
  if (type.category !== "derived" || (type.symbol.scope.builtIn && type.symbol.key.startsWith("c_"))) return object;
  const fields = allComponents(type.symbol).flatMap((component): [string, string][] => {
    const value = isDeferred(component) || component.typeParameter ? undefined : components.get(component.key);
    return value === undefined ? [] : [[fieldName(component), constantText(ctx, value, component.type)]];
  });
  return fields.length === 0 ? object : method(object, "with", record(fields));
}

/** With `isRoundedLater`, the value goes straight into storage that rounds it. */
export function scalarText(ctx: Context, value: ScalarConstant, type: Type, isRoundedLater = false): string {
  if (typeof value === "bigint") return isBig(type) ? `${value}n` : String(value);
  if (typeof value === "number") return realText(ctx, value, kindOf(type), isRoundedLater);
  if (typeof value === "boolean") return String(value);
  if (typeof value === "string") return stringText(ctx, value, kindOf(type));
  if ("components" in value) return objectText(ctx, value.components, type);
  const [re, im] = [value.re, value.im].map((part) => realText(ctx, part, kindOf(type), true));
  return `new ${ctx.runtime(complexClass(type))}(${re}, ${im})`;
}

/** A list of values, with each long run of one value written once. */
export function listWithRuns(ctx: Context, runs: readonly { code: string; count: number }[]): string {
  const merged: { code: string; count: number }[] = [];
  for (const { code, count } of runs) {
    const last = merged.at(-1);
    if (last?.code === code) last.count += count;
    else merged.push({ code, count });
  }
  return list(
    merged.flatMap(({ code, count }) =>
      count < SHORTEST_RUN ? new Array<string>(count).fill(code) : `...${ctx.call("repeated", String(count), code)}`,
    ),
  );
}

export function constantText(ctx: Context, value: Constant, type: Type): string {
  if (!isArrayConstant(value)) return scalarText(ctx, value, type);
  const values = listWithRuns(
    ctx,
    value.elements.map((item) => ({ code: scalarText(ctx, item, type, true), count: 1 })),
  );
  const vector = arrayFromList(ctx, type, values, constantLength(type)?.toString());
  return value.shape.length === 1 ? vector : method(vector, "shaped", ...value.shape.map(String));
}
