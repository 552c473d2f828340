// JavaScript's conversions of a number: to 32 bits, to single precision, to a subscript and to a truth value.
import { apply, cast, constant, int, knownInt, select, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { compared, fitsInt32, fromInt32, fromSingle, INT32, isExact, knownNumber, numberOf } from "./numbers.js";
import { describe, unsuited, type Integer, type NumberValue, type Value } from "./values.js";
import { keptNode } from "./variables.js";

const f64 = (value: number): Node => constant("f64", value);

/** `value | 0`. */
export function toInt32(k: Compilation, value: NumberValue): NumberValue {
  const { integer, truncated, hopes } = value;
  const known = knownNumber(value);
  if (known !== undefined) return numberOf(known | 0);
  k.decisions.demand("bits", hopes.integer ?? hopes.truncated);
  if (integer && isExact(integer))
    return fromInt32(integer.low, fitsInt32(integer) ? { least: integer.least, most: integer.most } : INT32);
  if (truncated) return fromInt32(truncated);
  // The conversion saturates from 2**63 on, so the multiples of 2**32 go first. An infinity becomes NaN, and so 0.
  const whole = keptNode(k, apply("trunc", value.double));
  const rest = apply("sub", whole, apply("mul", apply("floor", apply("mul", whole, f64(2 ** -32))), f64(2 ** 32)));
  return fromInt32(cast("i32.wrap_i64", cast("i64.trunc_sat_f64_s", rest)));
}

/** `Math.fround(value)`. */
export function toSingle(k: Compilation, value: NumberValue): NumberValue {
  const known = knownNumber(value);
  if (known !== undefined) return numberOf(Math.fround(known));
  k.decisions.demand("single", value.hopes.rounded ?? value.hopes.single);
  const { integer } = value;
  const ofInteger =
    integer && fitsInt32(integer) && !integer.mayBeNegativeZero ? cast("f32.convert_i32_s", integer.low) : undefined;
  return fromSingle(value.single ?? value.rounded ?? ofInteger ?? cast("f32.demote_f64", value.double));
}

/** The value as an integer, where it is sure to be one. The survey takes it on trust, and notes the wish. */
export function wholeOf(k: Compilation, value: NumberValue): Integer | undefined {
  k.decisions.demand("subscript", value.hopes.integer);
  if (value.integer || !k.decisions.isSurvey || !value.hopes.integer) return value.integer;
  return fromInt32(cast("i32.trunc_sat_f64_s", value.double)).integer;
}

/** A subscript. One that is no integer becomes one that lies outside every array. */
export function subscriptOf(k: Compilation, value: NumberValue): Integer {
  const whole = wholeOf(k, value);
  if (whole) return whole;
  const double = keptNode(k, value.double);
  const low = keptNode(k, cast("i32.trunc_sat_f64_s", double));
  const isWhole = apply("eq", cast("f64.convert_i32_s", low), double);
  return fromInt32(k.world.checks ? keptNode(k, select(isWhole, low, int(INT32.least))) : low).integer as Integer;
}

export function not(test: Node): Node {
  const known = knownInt(test);
  return known === undefined ? apply("eqz", test) : int(Number(!known));
}

export function either(a: Node, b: Node): Node {
  const [x, y] = [knownInt(a), knownInt(b)];
  return x === 0 ? b : y === 0 ? a : x === 1 || y === 1 ? int(1) : apply("or", a, b);
}

export function both(a: Node, b: Node): Node {
  const [x, y] = [knownInt(a), knownInt(b)];
  return x === 1 ? b : y === 1 ? a : x === 0 || y === 0 ? int(0) : apply("and", a, b);
}

/** 1 where JavaScript takes the value for true, and else 0. */
export function truthOf(value: Value): Node {
  if (value.kind === "boolean") return value.test;
  if (value.kind === "constant") return int(Number(Boolean(value.value)));
  if (value.kind === "array" || value.kind === "object") return value.absence ? not(value.absence) : int(1);
  if (value.kind !== "number") return unsuited(`it tests ${describe(value)}`);
  const known = knownNumber(value);
  if (known !== undefined) return int(Number(Boolean(known)));
  return value.integer ? compared("!==", value, numberOf(0)).test : apply("gt", apply("abs", value.double), f64(0));
}
