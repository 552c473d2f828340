// The intrinsic operators on scalar constants.
import { cpow } from "../../../../runtime/src/intrinsics/math/complex-functions.js";
import { cpowi } from "../../../../runtime/src/intrinsics/math/powers.js";
import { Complex } from "../../../../runtime/src/values/complex.js";
import type { BinaryOperator, ScalarConstant, Type } from "../model/index.js";
import { asComplex, type ComplexValue, convertScalar, isComplex } from "./values.js";

/** Negative, zero or positive; NaN where the values have no order. Strings are padded with blanks. */
export function compare(a: ScalarConstant, b: ScalarConstant): number {
  if (isComplex(a) || isComplex(b)) {
    const [x, y] = [asComplex(a), asComplex(b)];
    return x.re === y.re && x.im === y.im ? 0 : NaN;
  }
  if (typeof a === "string" && typeof b === "string") [a, b] = [a.padEnd(b.length), b.padEnd(a.length)];
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
}

function integerPower(base: bigint, exponent: bigint): bigint | undefined {
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (exponent < 0n) return base === 0n ? undefined : 0n;
  return exponent > 128n ? undefined : base ** exponent;
}

function onIntegers(operator: BinaryOperator, a: bigint, b: bigint): bigint | undefined {
  if (operator === "/") return b === 0n ? undefined : a / b;
  if (operator === "**") return integerPower(a, b);
  return operator === "+" ? a + b : operator === "-" ? a - b : a * b;
}

function realPower(base: number, exponent: number): number {
  // The engine's own power of ten can be one unit off in the last place.
  return base === 10 && Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

function onReals(operator: BinaryOperator, a: number, b: number): number {
  if (operator === "**") return realPower(a, b);
  return operator === "+" ? a + b : operator === "-" ? a - b : operator === "*" ? a * b : a / b;
}

function onComplexes(operator: BinaryOperator, a: ComplexValue, b: ComplexValue): ComplexValue | undefined {
  switch (operator) {
    case "+":
    case "-":
      return { re: onReals(operator, a.re, b.re), im: onReals(operator, a.im, b.im) };
    case "*":
      return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
    case "/": {
      const norm = b.re * b.re + b.im * b.im;
      if (!Number.isFinite(norm) || norm < 1e-290) return undefined;
      return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
    }
    default: {
      const base = new Complex(a.re, a.im);
      return b.im === 0 && Number.isInteger(b.re) ? cpowi(base, b.re) : cpow(base, new Complex(b.re, b.im));
    }
  }
}

/** `type` is that of the result. */
export function operate(
  operator: BinaryOperator,
  a: ScalarConstant,
  b: ScalarConstant,
  type: Type,
): ScalarConstant | undefined {
  switch (operator) {
    case "//":
      return `${a}${b}`;
    case "==":
    case ".eqv.":
      return compare(a, b) === 0;
    case "/=":
    case ".neqv.":
      return compare(a, b) !== 0;
    case "<":
      return compare(a, b) < 0;
    case "<=":
      return compare(a, b) <= 0;
    case ">":
      return compare(a, b) > 0;
    case ">=":
      return compare(a, b) >= 0;
    case ".and.":
      return a && b;
    case ".or.":
      return a || b;
  }
  if (typeof a === "bigint" && typeof b === "bigint") return convertScalar(onIntegers(operator, a, b), type);
  if (type.category === "complex") return convertScalar(onComplexes(operator, asComplex(a), asComplex(b)), type);
  return convertScalar(onReals(operator, Number(a), Number(b)), type);
}

export function negate(value: ScalarConstant): ScalarConstant {
  if (isComplex(value)) return { re: -value.re, im: -value.im };
  return typeof value === "bigint" ? -value : -Number(value);
}
