// The functions of `Math`, and the operators that are not arithmetic.
import type { BitOperator } from "../../tree/nodes.js";
import { apply, cast, constant, multiply, select, type Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { toInt32, toSingle } from "./conversions.js";
import { bothHopes } from "./decisions.js";
import {
  absolute,
  booleanOf,
  extreme,
  fromDouble,
  fromInt32,
  fromInteger,
  INT32,
  isExact,
  knownNumber,
  numberOf,
  truncatedDivision,
} from "./numbers.js";
import { asNumber, type Integer, type NumberValue, type Value } from "./values.js";
import { kept, shared } from "./variables.js";

const BIT_INSTRUCTIONS = { "&": "and", "|": "or", "^": "xor", "<<": "shl", ">>": "shr_s", ">>>": "shr_u" };

export function isBitOperator(operator: string): operator is BitOperator {
  return Object.hasOwn(BIT_INSTRUCTIONS, operator);
}

export function bitwise(k: Compilation, operator: BitOperator, left: NumberValue, right: NumberValue): NumberValue {
  const [a, b] = [left, right].map((value) => toInt32(k, value));
  const [x, y] = [a, b].map(({ integer }) => integer as Integer);
  const known = knownNumber(b);
  if (known === 0 && operator !== "&" && operator !== ">>>") return a;
  const low = apply(BIT_INSTRUCTIONS[operator], x.low, y.low);
  const shift = known === undefined ? 0 : known & 31;
  if (operator === ">>>")
    return fromInteger({
      low,
      wide: cast("i64.extend_i32_u", low),
      least: 0,
      most: (x.least >= 0 ? x.most : -1) >>> shift,
    });
  const masks = operator === "&" ? [x, y].filter(({ least }) => least >= 0).map(({ most }) => most) : [];
  return fromInt32(low, masks.length > 0 ? { least: 0, most: Math.min(...masks) } : INT32);
}

/** `a % b`, which WebAssembly has only for integers. */
export function remainder(k: Compilation, dividend: NumberValue, divisor: NumberValue): NumberValue {
  const [a, b] = [dividend, divisor].map((value) => shared(k, value));
  const [x, y] = [knownNumber(a), knownNumber(b)];
  if (x !== undefined && y !== undefined) return numberOf(x % y);
  const truncated = truncatedDivision("rem_s", a, b);
  const ofIntegers = bothHopes(a.hopes.integer, b.hopes.integer);
  const double = k.callOut("%", [a.double, b.double]);
  if (!truncated || !a.integer || !b.integer || b.integer.least <= 0) {
    // A remainder is small whatever it is taken of, so a subscript that comes from one asks nothing of its operands.
    return { kind: "number", double, truncated, hopes: { truncated: ofIntegers } };
  }
  const { least, mayBeNegativeZero } = a.integer;
  const whole = fromInt32(truncated, { least: least < 0 ? 1 - b.integer.most : 0, most: b.integer.most - 1 });
  if (least >= 0 && !mayBeNegativeZero) return whole;
  return {
    ...whole,
    double: apply("copysign", whole.double, a.double),
    integer: { ...(whole.integer as Integer), mayBeNegativeZero: true },
  };
}

function whole(instruction: "floor" | "ceil" | "trunc"): (k: Compilation, x: NumberValue) => NumberValue {
  return (_, x) => (x.integer && isExact(x.integer) ? x : fromDouble(apply(instruction, x.double)));
}

const f64 = (value: number): Node => constant("f64", value);

/** Each takes as many arguments as it names. */
const EXACT: Record<string, (k: Compilation, ...args: NumberValue[]) => Value> = {
  "Math.abs": (k, x) => absolute(x.integer ? shared(k, x) : x),
  "Math.fround": toSingle,
  "Math.floor": whole("floor"),
  "Math.ceil": whole("ceil"),
  "Math.trunc": whole("trunc"),
  "Math.sqrt": (_, x) => ({
    ...fromDouble(apply("sqrt", x.double), { rounded: x.hopes.single }),
    rounded: x.single && apply("sqrt", x.single),
  }),
  "Math.imul": (k, a, b) =>
    fromInt32(multiply(...([a, b].map((each) => toInt32(k, each).integer?.low) as [Node, Node]))),
  "Math.clz32": (k, x) => fromInt32(apply("clz", toInt32(k, x).integer?.low as Node), { least: 0, most: 32 }),
  "Math.round": (k, given) => {
    const { double } = kept(k, given);
    const up = k.builder.keep(apply("ceil", double));
    return fromDouble(select(apply("gt", apply("sub", up, f64(0.5)), double), apply("sub", up, f64(1)), up));
  },
  "Number.isNaN": (k, x) => {
    const { double } = shared(k, x);
    return booleanOf(apply("ne", double, double));
  },
  "Number.isFinite": (_, x) => booleanOf(apply("lt", apply("abs", x.double), f64(Infinity))),
  Number: (_, x) => x,
  signBit: (_, x) => booleanOf(apply("lt_s", cast("i64.reinterpret_f64", x.double), constant("i64", 0))),
  sign: (_, a, b) => fromDouble(apply("copysign", a.double, b.double)),
};

/** These stay JavaScript, and the compiled code calls them. They have no effects, and they never throw. */
const CALLED =
  /^(?:Math\.(?:a?(?:sin|cos|tan)h?|atan2|exp|expm1|log|log1p|log2|log10|pow|cbrt|hypot|sign)|exp|log|log10|pow|a?(?:sin|cos)h?|a?tan|atan2|hypot|(?:sin|cos|tan)d|degrees|erfc?|erfcScaled|gamma|logGamma|bessel[JY]|scale|fraction|spacing|rrspacing|nearest|nextAfter|fma)$/;
/** So do these, which give 32-bit integers when they are given numbers. */
const CALLED_FOR_INTEGERS = /^(?:exponent|popcnt|leadz|trailz)$/;

export const MATH_CONSTANTS: Record<string, number> = {
  ...{
    NaN,
    Infinity,
    "Math.PI": Math.PI,
    "Math.E": Math.E,
    "Math.LN2": Math.LN2,
    "Math.LN10": Math.LN10,
    "Math.SQRT2": Math.SQRT2,
  },
  ...{ "Number.MAX_VALUE": Number.MAX_VALUE, "Number.MIN_VALUE": Number.MIN_VALUE, "Number.EPSILON": Number.EPSILON },
};

/** Undefined where the name is not that of a mathematical function. */
export function mathematical(k: Compilation, name: string, args: Value[]): Value | undefined {
  if (name === "Number" && args[0]?.kind === "boolean") return fromInt32(args[0].test, { least: 0, most: 1 });
  if ((name === "Math.min" || name === "Math.max") && args.length > 0) {
    const numbers = args.map((arg) => asNumber(arg)).map((arg) => (arg.integer ? shared(k, arg) : arg));
    return numbers.reduce((a, b) => extreme(name === "Math.min" ? "min" : "max", a, b));
  }
  if (Object.hasOwn(EXACT, name) && args.length === EXACT[name].length - 1)
    return EXACT[name](k, ...args.map((arg) => asNumber(arg)));
  if (!CALLED.test(name) && !CALLED_FOR_INTEGERS.test(name)) return undefined;
  const result = k.callOut(
    name,
    args.map((arg) => asNumber(arg).double),
  );
  return CALLED.test(name) ? fromDouble(result) : fromInt32(cast("i32.trunc_sat_f64_s", result));
}
