// JavaScript's own functions are off in the last bit for several arguments in a hundred, and differ among engines.
// These are correctly rounded almost always, as glibc's are, and so agree with them almost always.
import { EXP, fillKnot, fillPowers, knots, LOG, LOG10_2, powers } from "./tables.js";
import { binaryExponent, productError, scale, sign, sumError, Wide } from "./wide.js";

const { STEPS, STEP_HEAD, STEP_TAIL } = EXP;
const { KNOTS, LN2_HEAD, LN2_MIDDLE, LN2_TAIL } = LOG;

function expOfSum(high: number, low: number): number {
  if (!(Math.abs(high) < 750)) return Math.exp(high);
  if (powers[0] === 0) fillPowers();
  const k = Math.floor(high * (STEPS / Math.LN2) + 0.5) | 0;
  const r = high - k * STEP_HEAD + (low - k * STEP_TAIL);
  const at = 2 * (k & (STEPS - 1));
  const growth = r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))));
  return scale(powers[at] + (powers[at + 1] + powers[at] * growth), k >> 9);
}

/** @internal */
export function exp(x: number): number {
  return expOfSum(x, 0);
}

/** What the last `logOfPositive` rounded away. */
const remainder = new Float64Array(1);

function logOfPositive(x: number): number {
  // The factor puts m near [3/4, 3/2), so that no argument near 1 meets a multiple of log 2.
  const twos = binaryExponent(x < 1e308 ? x * (4 / 3) : x);
  const m = scale(x, -twos);
  const j = (m * KNOTS + 0.5) | 0;
  if (knots[3 * j + 2] === 0) fillKnot(j);
  const knot = j / KNOTS;
  const inverse = knots[3 * j + 2];
  const head = Math.fround((m - knot) * inverse);
  const tail = (m - knot - head * knot) * inverse;
  const r = head + tail;
  const cubic = r * r * r * (1 / 3 - r * (1 / 4 - r * (1 / 5 - r * (1 / 6 - r * (1 / 7 - r / 8)))));
  // The large terms are exact, and are summed with their errors kept.
  const whole = twos * LN2_HEAD + twos * LN2_MIDDLE;
  const wholeError = twos * LN2_HEAD - whole + twos * LN2_MIDDLE;
  const coarse = whole + knots[3 * j];
  const halfSquare = 0.5 * head * head;
  const fine = head - halfSquare;
  const sum = coarse + fine;
  const errors =
    wholeError + (whole - coarse + knots[3 * j]) + (head - fine - halfSquare) + sumError(coarse, fine, sum);
  const rest = errors + (twos * LN2_TAIL + knots[3 * j + 1]) + (tail - tail * (head + 0.5 * tail) + cubic);
  const result = sum + rest;
  remainder[0] = sum - result + rest;
  return result;
}

/** @internal */
export function log(x: number): number {
  // Far from 1 the engine's own is right as often, and faster.
  return x > 1e-9 && x < 1e9 ? logOfPositive(x) : Math.log(x);
}

/** @internal The logarithm of a positive number, with a few more digits than a double has. */
export function wideLog({ high, low }: Wide): Wide {
  return new Wide(logOfPositive(high), remainder[0] + low / high);
}

/** @internal */
export function expOfWide({ high, low }: Wide): number {
  return expOfSum(high, low);
}

/** @internal `x ** y` for real `y`. */
export function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (x < 0 && Number.isInteger(y)) return y % 2 === 0 ? pow(-x, y) : -pow(-x, y);
  if (!(x > 0 && x < Infinity && Math.abs(y) < 2 ** 64)) return x ** y;
  const logarithm = logOfPositive(x);
  const product = y * logarithm;
  return expOfSum(product, productError(y, logarithm, product) + y * remainder[0]);
}

// glibc derives the next functions from exp and log by the classic formulas, which are not correctly rounded.

/** @internal */
export function log10(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log10(x);
  const twos = binaryExponent(x) + (x < 1 ? 1 : 0);
  return twos * LOG10_2.TAIL + Math.LOG10E * log(scale(x, -twos)) + twos * LOG10_2.HEAD;
}

/** Beyond this, e^-x is lost beside e^x. */
const ONE_SIDED = 22;

function halfExp(x: number): number {
  return x < 709.78 ? 0.5 * exp(x) : 0.5 * exp(0.5 * x) * exp(0.5 * x);
}

/** @internal */
export function sinh(x: number): number {
  const size = Math.abs(x);
  if (size >= ONE_SIDED) return sign(halfExp(size), x);
  const t = Math.expm1(size);
  return sign(0.5 * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1)), x);
}

/** @internal */
export function cosh(x: number): number {
  const size = Math.abs(x);
  if (size >= ONE_SIDED) return halfExp(size);
  if (size < 0.5 * Math.LN2) {
    const t = Math.expm1(size);
    return 1 + (t * t) / (2 * (1 + t));
  }
  const t = exp(size);
  return 0.5 * t + 0.5 / t;
}

/** @internal */
export function asinh(x: number): number {
  const size = Math.abs(x);
  if (size > 2 ** 28) return sign(log(size) + Math.LN2, x);
  return size > 2 ? sign(log(2 * size + 1 / (Math.sqrt(x * x + 1) + size)), x) : Math.asinh(x);
}

/** @internal */
export function acosh(x: number): number {
  if (x > 2 ** 28) return log(x) + Math.LN2;
  return x > 2 ? log(2 * x - 1 / (x + Math.sqrt(x * x - 1))) : Math.acosh(x);
}

/** @internal The length of (x, y), without overflow on the way. */
export function hypot(x: number, y: number): number {
  const large = Math.max(Math.abs(x), Math.abs(y));
  if (!(large > 0 && large < Infinity)) return Math.hypot(x, y);
  if (large > 2 ** 400) return hypot(x * 2 ** -600, y * 2 ** -600) * 2 ** 600;
  if (large < 2 ** -400) return hypot(x * 2 ** 600, y * 2 ** 600) * 2 ** -600;
  const small = Math.min(Math.abs(x), Math.abs(y));
  if (small < large * 2 ** -54) return large;
  // One Newton step, with the residual arranged to cancel exactly (Borges, 2019).
  const root = Math.sqrt(large * large + small * small);
  const alike = root <= 2 * small;
  const excess = root - (alike ? small : large);
  const residual = alike
    ? large * (2 * excess - large) + (excess - 2 * (large - small)) * excess
    : 2 * excess * (large - 2 * small) + ((4 * excess - small) * small + excess * excess);
  return root - residual / (2 * root);
}
