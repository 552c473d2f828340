// JavaScript's arithmetic. An operation is done on integers or singles only where the ranges of its operands prove that
// the result is the same as with doubles.
import { apply, cast, constant, int, select, type Node } from "../wasm/nodes.js";
import * as nodes from "../wasm/nodes.js";
import { bothHopes } from "./decisions.js";
import type { BooleanValue, Integer, NumberValue } from "./values.js";

export const INT32 = { least: -(2 ** 31), most: 2 ** 31 - 1 };
const EXACT = 2 ** 53;
const WIDEST = 2 ** 63 - 2 ** 12;

export const fitsInt32 = ({ least, most }: Integer): boolean => least >= INT32.least && most <= INT32.most;
/** A double holds it exactly. Beyond that JavaScript rounds, and the integer is good only for a subscript. */
export const isExact = ({ least, most }: Integer): boolean => least >= -EXACT && most <= EXACT;

export function knownNumber({ double }: NumberValue): number | undefined {
  return double.kind === "const" ? Number(double.value) : undefined;
}

export function booleanOf(test: Node | boolean): BooleanValue {
  return { kind: "boolean", test: typeof test === "boolean" ? int(Number(test)) : test };
}

export function widened(low: Node): Node {
  return low.kind === "const" ? constant("i64", low.value) : cast("i64.extend_i32_s", low);
}

export function numberOf(value: number): NumberValue {
  const isInteger = Number.isSafeInteger(value);
  const isSingle = Object.is(Math.fround(value), value);
  const range = { least: value + 0, most: value + 0, mayBeNegativeZero: Object.is(value, -0) };
  return {
    kind: "number",
    double: constant("f64", value),
    integer: isInteger ? { low: int(value), wide: constant("i64", value + 0), ...range } : undefined,
    single: isSingle ? constant("f32", value) : undefined,
    hopes: { integer: isInteger ? [] : undefined, single: isSingle ? [] : undefined },
  };
}

export function fromDouble(double: Node, hopes: NumberValue["hopes"] = {}): NumberValue {
  return double.kind === "const" ? numberOf(Number(double.value)) : { kind: "number", double, hopes };
}

export function fromSingle(single: Node): NumberValue {
  return { kind: "number", double: cast("f64.promote_f32", single), single, hopes: { single: [] } };
}

/** The integer must be exact, and never -0. */
export function fromInteger(integer: Integer): NumberValue {
  if (integer.low.kind === "const" && integer.wide.kind === "const") return numberOf(Number(integer.wide.value));
  const isSmall = fitsInt32(integer);
  const wide = isSmall ? widened(integer.low) : integer.wide;
  const double = isSmall ? cast("f64.convert_i32_s", integer.low) : cast("f64.convert_i64_s", wide);
  return { kind: "number", double, integer: { ...integer, wide }, hopes: { integer: [] } };
}

export function fromInt32(low: Node, { least, most } = INT32): NumberValue {
  return fromInteger({ low, wide: widened(low), least, most });
}

export function fromInt64(wide: Node, { least, most }: Pick<Integer, "least" | "most">): NumberValue {
  return fromInteger({ low: cast("i32.wrap_i64", wide), wide, least, most });
}

const mayBeZero = ({ least, most }: Integer): boolean => least <= 0 && most >= 0;

function integerResult(operator: "+" | "-" | "*", a: Integer, b: Integer): Integer | undefined {
  const products = [a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most];
  const [least, most] =
    operator === "*"
      ? [Math.min(...products), Math.max(...products)]
      : operator === "+"
        ? [a.least + b.least, a.most + b.most]
        : [a.least - b.most, a.most - b.least];
  if (least < -WIDEST || most > WIDEST) return undefined;
  const mayBeNegativeZero =
    operator === "+"
      ? a.mayBeNegativeZero && b.mayBeNegativeZero
      : operator === "-"
        ? a.mayBeNegativeZero && mayBeZero(b)
        : a.mayBeNegativeZero ||
          b.mayBeNegativeZero ||
          (a.low !== b.low && ((mayBeZero(a) && b.least < 0) || (mayBeZero(b) && a.least < 0)));
  const low = { "+": nodes.add, "-": nodes.subtract, "*": nodes.multiply }[operator](a.low, b.low);
  return {
    low,
    wide: apply(INSTRUCTIONS[operator], a.wide, b.wide),
    least: least + 0,
    most: most + 0,
    mayBeNegativeZero,
  };
}

const INSTRUCTIONS = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const FOLDS = {
  "+": (a: number, b: number): number => a + b,
  "-": (a: number, b: number): number => a - b,
  "*": (a: number, b: number): number => a * b,
  "/": (a: number, b: number): number => a / b,
};

/** The quotient or the remainder of 32-bit integers as `| 0` leaves it, with no trap for a divisor of 0 or -1. */
export function truncatedDivision(operation: "div_s" | "rem_s", a: NumberValue, b: NumberValue): Node | undefined {
  if (!a.integer || !b.integer || !isExact(a.integer) || !fitsInt32(b.integer)) return undefined;
  const [x, y] = [a.integer, b.integer];
  const divide = (divisor: Node): Node =>
    fitsInt32(x) ? apply(operation, x.low, divisor) : cast("i32.wrap_i64", apply(operation, x.wide, widened(divisor)));
  if (y.least > 0 || y.most < -1) return divide(y.low);
  const isOdd = apply("le_u", nodes.add(y.low, int(1)), int(1));
  return select(
    isOdd,
    operation === "div_s" ? nodes.multiply(x.low, y.low) : int(0),
    divide(select(isOdd, int(1), y.low)),
  );
}

export function arithmetic(operator: keyof typeof INSTRUCTIONS, a: NumberValue, b: NumberValue): NumberValue {
  const [x, y] = [knownNumber(a), knownNumber(b)];
  if (x !== undefined && y !== undefined) return numberOf(FOLDS[operator](x, y));
  // To divide by a power of two is to multiply by its reciprocal, to the last bit.
  const isScaling =
    operator === "/" &&
    y !== undefined &&
    y >= 2 &&
    y <= 2 ** 100 &&
    Number.isInteger(Math.log2(y)) &&
    2 ** Math.log2(y) === y;
  const double = isScaling
    ? apply("mul", a.double, constant("f64", 1 / y))
    : apply(INSTRUCTIONS[operator], a.double, b.double);
  // A double has over twice the digits of a single, so rounding twice gives what rounding once would.
  const rounded = a.single && b.single && apply(INSTRUCTIONS[operator], a.single, b.single);
  const hopes = { rounded: bothHopes(a.hopes.single, b.hopes.single) };
  const ofIntegers = bothHopes(a.hopes.integer, b.hopes.integer);
  if (operator === "/")
    return {
      kind: "number",
      double,
      rounded,
      truncated: truncatedDivision("div_s", a, b),
      hopes: { ...hopes, truncated: ofIntegers },
    };
  const integer = a.integer && b.integer && integerResult(operator, a.integer, b.integer);
  if (integer && isExact(integer) && !integer.mayBeNegativeZero) return fromInteger(integer);
  return { kind: "number", double, integer, rounded, hopes: { ...hopes, integer: ofIntegers } };
}

export function negated(a: NumberValue): NumberValue {
  const known = knownNumber(a);
  if (known !== undefined) return numberOf(-known);
  const integer = a.integer && integerResult("-", numberOf(-0).integer as Integer, a.integer);
  if (integer && isExact(integer) && !integer.mayBeNegativeZero) return fromInteger(integer);
  const [single, rounded] = [a.single, a.rounded].map((node) => node && apply("neg", node));
  return {
    kind: "number",
    double: apply("neg", a.double),
    integer,
    single,
    rounded,
    hopes: { ...a.hopes, truncated: undefined },
  };
}

const COMPARISONS = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "===": "eq", "!==": "ne" };
export type Comparison = keyof typeof COMPARISONS;

/** The result of a comparison for all numbers in two ranges, if it is the same for all. */
function decided(
  operator: Comparison,
  a: Pick<Integer, "least" | "most">,
  b: Pick<Integer, "least" | "most">,
): boolean | undefined {
  if (operator === ">" || operator === ">=") return decided(operator === ">" ? "<" : "<=", b, a);
  if (operator === "<") return a.most < b.least ? true : a.least >= b.most ? false : undefined;
  if (operator === "<=") return a.most <= b.least ? true : a.least > b.most ? false : undefined;
  const isEqual =
    a.most < b.least || a.least > b.most ? false : a.least === b.most && a.most === b.least ? true : undefined;
  return isEqual === undefined ? undefined : isEqual === (operator === "===");
}

export function compared(operator: Comparison, a: NumberValue, b: NumberValue): BooleanValue {
  const rangeOf = (value: NumberValue): Pick<Integer, "least" | "most"> | undefined => {
    const known = knownNumber(value);
    return known === undefined
      ? value.integer && isExact(value.integer)
        ? value.integer
        : undefined
      : { least: known, most: known };
  };
  const [x, y] = [rangeOf(a), rangeOf(b)];
  const known = x && y && decided(operator, x, y);
  if (known !== undefined) return booleanOf(known);
  const operation = COMPARISONS[operator];
  if (a.integer && b.integer && isExact(a.integer) && isExact(b.integer)) {
    const form = fitsInt32(a.integer) && fitsInt32(b.integer) ? "low" : "wide";
    return booleanOf(apply(/^[lg]/.test(operation) ? `${operation}_s` : operation, a.integer[form], b.integer[form]));
  }
  return booleanOf(a.single && b.single ? apply(operation, a.single, b.single) : apply(operation, a.double, b.double));
}

/** One of two values, both of which are computed. */
export function selected(test: Node, a: NumberValue, b: NumberValue): NumberValue {
  const known = nodes.knownInt(test);
  if (known !== undefined) return known ? a : b;
  if (a.single && b.single && !(a.integer && b.integer)) return fromSingle(select(test, a.single, b.single));
  const hopes = {
    integer: bothHopes(a.hopes.integer, b.hopes.integer),
    single: bothHopes(a.hopes.single, b.hopes.single),
  };
  const [x, y] = [a.integer, b.integer];
  const integer = x &&
    y && {
      ...{ low: select(test, x.low, y.low), wide: select(test, x.wide, y.wide) },
      ...{ least: Math.min(x.least, y.least), most: Math.max(x.most, y.most) },
      mayBeNegativeZero: x.mayBeNegativeZero || y.mayBeNegativeZero,
    };
  if (integer && isExact(integer) && !integer.mayBeNegativeZero) return { ...fromInteger(integer), hopes };
  return { kind: "number", double: select(test, a.double, b.double), integer, hopes };
}

/** `Math.min` or `Math.max` of two numbers. WebAssembly's instructions treat NaN and -0 as those do. */
export function extreme(which: "min" | "max", a: NumberValue, b: NumberValue): NumberValue {
  const [x, y] = [knownNumber(a), knownNumber(b)];
  if (x !== undefined && y !== undefined) return numberOf(Math[which](x, y));
  if (a.single && b.single && !(a.integer && b.integer)) return fromSingle(apply(which, a.single, b.single));
  const hopes = {
    integer: bothHopes(a.hopes.integer, b.hopes.integer),
    single: bothHopes(a.hopes.single, b.hopes.single),
  };
  const double = apply(which, a.double, b.double);
  if (!a.integer || !b.integer || !isExact(a.integer) || !isExact(b.integer)) return { kind: "number", double, hopes };
  const chosen = selected(compared(which === "min" ? "<" : ">", a, b).test, a, b).integer as Integer;
  const range = {
    least: Math[which](a.integer.least, b.integer.least),
    most: Math[which](a.integer.most, b.integer.most),
  };
  const hasPlainZero = (own: Integer): boolean => own.least >= 0 && !own.mayBeNegativeZero;
  const keepsSign = !(which === "max" && [a.integer, b.integer].some(hasPlainZero));
  const mayBeNegativeZero = keepsSign && (a.integer.mayBeNegativeZero || b.integer.mayBeNegativeZero);
  const integer = { ...chosen, ...range, mayBeNegativeZero };
  return mayBeNegativeZero ? { kind: "number", double, integer, hopes } : fromInteger(integer);
}

export function absolute(a: NumberValue): NumberValue {
  const known = knownNumber(a);
  if (known !== undefined) return numberOf(Math.abs(known));
  if (a.integer && isExact(a.integer)) {
    const { low, wide, least, most } = a.integer;
    const isNegative = compared("<", a, numberOf(0)).test;
    const flipped = (node: Node): Node => select(isNegative, apply("sub", constant(node.type, 0), node), node);
    return fromInteger({
      low: flipped(low),
      wide: flipped(wide),
      least: Math.max(0, least, -most),
      most: Math.max(most, -least),
    });
  }
  if (a.single) return fromSingle(apply("abs", a.single));
  return {
    kind: "number",
    double: apply("abs", a.double),
    rounded: a.rounded && apply("abs", a.rounded),
    hopes: { ...a.hopes, truncated: undefined },
  };
}
