// JavaScript has no floating-point environment. A program that reads the IEEE flags, or sets the rounding, does its
// real arithmetic through these functions instead of operators.
import { DerivedType } from "../objects/derived-type.js";
import { exp } from "./math/exponential.js";
import { productError, scale, sumError, Wide } from "./math/wide.js";
import { exponent, isSubnormal, nextAfter } from "./real-model.js";

export const [DOWN, NEAREST, TO_ZERO, UP] = [1, 2, 3, 4];
const [INVALID, DIVIDE_BY_ZERO, OVERFLOW, UNDERFLOW, INEXACT] = [1, 4, 8, 16, 32];

/** @internal The floating-point environment. `flags` and `halting` have a bit for each exception. */
export class IeeeStatusType extends DerivedType {
  flags = 0;
  halting = 0;
  rounding = NEAREST;
  gradual = true;

  override copyFrom(source: IeeeStatusType): this {
    return Object.assign(this, source);
  }
}

/** @internal */
export class IeeeModesType extends IeeeStatusType {}

export const status = new IeeeStatusType();

/** @internal Starts a procedure that uses an IEEE module: it sees no flags of its caller's. */
export function ieeeEnter(): IeeeStatusType {
  const saved = status.clone();
  status.flags = 0;
  return saved;
}

/** @internal Ends it: the caller has its own modes again, and the flags of both. */
export function ieeeLeave(saved: IeeeStatusType): void {
  saved.flags |= status.flags;
  status.copyFrom(saved);
}

/** @internal `a * b + c`, with the product not rounded first. */
export function fma(a: number, b: number, c: number): number {
  const product = a * b;
  const { high } = new Wide(product, productError(a, b, product)).plus(c);
  return Number.isFinite(high) && high !== 0 ? high : product + c;
}

/** Rounds in the current mode. `excess` has the sign of the exact result less `double`. */
function rounded(double: number, excess: number, kind: number): number {
  let result = kind === 4 ? Math.fround(double) : double;
  const direction = Math.sign(Number.isFinite(result) ? double - result || excess : -result);
  if (!direction) return result;
  status.flags |= INEXACT;
  if (!Number.isFinite(result)) status.flags |= OVERFLOW;
  else if (result === 0 || isSubnormal(result, kind)) status.flags |= UNDERFLOW;
  const { rounding } = status;
  const wanted = rounding === UP ? 1 : rounding === DOWN ? -1 : rounding === TO_ZERO ? -Math.sign(result) : 0;
  if (wanted === direction) result = nextAfter(result, direction * Infinity, kind);
  if (!Number.isFinite(result)) status.flags |= OVERFLOW;
  return result;
}

/** The sign of `a * b - c`, where `c` is near the product. The numbers are scaled so that the error cannot underflow. */
function productExcess(a: number, b: number, c: number): number {
  const [x, y] = [exponent(a), exponent(b)];
  return Math.sign(fma(scale(a, -x), scale(b, -y), -scale(c, -x - y)));
}

/** @internal The result of a mathematical function, with the flags that its value shows. */
export function ieeeResult(result: number, pole: boolean, ...operands: number[]): number {
  if (Number.isNaN(result) && !operands.some(Number.isNaN)) status.flags |= INVALID;
  else if (!Number.isFinite(result) && operands.every(Number.isFinite))
    status.flags |= pole ? DIVIDE_BY_ZERO : OVERFLOW | INEXACT;
  return result;
}

/** @internal A real operation that raises flags, and rounds in the current mode. */
export function ieeeOperation(a: number, operator: "+" | "-" | "*" | "/", b: number, kind = 8): number {
  if (operator === "-") return ieeeOperation(a, "+", -b, kind);
  const double = operator === "+" ? a + b : operator === "*" ? a * b : a / b;
  if (!Number.isFinite(a) || !Number.isFinite(b) || (operator === "/" && b === 0))
    return ieeeResult(double, true, a, b);
  if (operator === "*") return rounded(double, productExcess(a, b, double), kind);
  if (operator === "/") return rounded(double, -productExcess(double, b, a) * b, kind);
  return double === 0 && status.rounding === DOWN ? -(-a - b) : rounded(double, sumError(a, b, double), kind);
}

/** @internal The same for a square root. */
export function ieeeSqrt(x: number, kind = 8): number {
  const root = Math.sqrt(x);
  return Number.isFinite(root) ? rounded(root, -productExcess(root, root, x), kind) : ieeeResult(root, false, x);
}

/** @internal The same for a conversion to single precision. */
export function ieeeSingle(x: number): number {
  return Number.isFinite(x) ? rounded(x, 0, 4) : x;
}

/** @internal The same for `exp`. */
export function ieeeExp(x: number, kind = 8): number {
  const result = kind === 4 ? Math.fround(exp(x)) : exp(x);
  if (Number.isFinite(x) && (result === 0 || isSubnormal(result, kind))) status.flags |= UNDERFLOW | INEXACT;
  return ieeeResult(result, false, x);
}
