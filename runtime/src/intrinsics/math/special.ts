// Summed in wide precision from the textbook series, so that cancellation does not reach the result.
import { expOfWide, log, wideLog } from "./exponential.js";
import { ONE, PI, productError, scale, series, sign, sumError, Wide } from "./wide.js";

const ROOT_PI = PI.sqrt();
/** Where the continued fraction takes over from the series. */
const FAR = 3;

function timesExp(value: Wide, power: Wide): number {
  const [factor, twos] = power.exp();
  return scale(value.times(factor).high, twos);
}

function square(x: number): Wide {
  return new Wide(x).times(x);
}

function erfSeries(x: number): Wide {
  const factor = square(x);
  const sum = series(new Wide(2 * x), (term, n) => term.times(factor.times(1 - 2 * n)).over(n * (2 * n + 1)), 1e-25);
  return sum.over(ROOT_PI);
}

/** `exp(x * x) * erfc(x)` by Laplace's continued fraction. */
function scaledTail(x: number): Wide {
  let denominator = new Wide(x);
  for (let n = Math.ceil(12 + 400 / (x * x)); n > 0; n--) denominator = new Wide(n / 2).over(denominator).plus(x);
  return ONE.over(denominator.times(ROOT_PI));
}

const KNOTS = 64;
/** Beyond this, erf is 1 to the last bit. */
const SATURATED = 6;
const BENDS = 12;
const ROW = 4 + BENDS;
/** For each knot j / KNOTS: erfc and the slope of erf as two parts each, and Taylor's further coefficients. Filled as needed. */
const knots = new Float64Array(ROW * (KNOTS * SATURATED + 1));

function fillKnot(j: number): void {
  const x = j / KNOTS;
  const [factor, twos] = square(x).negated().exp();
  const bell = factor.times(scale(1, twos));
  const tail = x < FAR ? ONE.minus(erfSeries(x)) : scaledTail(x).times(bell);
  const slope = bell.times(2).over(ROOT_PI);
  knots.set([tail.high, tail.low, slope.high, slope.low], ROW * j);
  for (let n = 1, before = 0, term = 1; n <= BENDS; n++) {
    [before, term] = [term, (-2 * (x * term + before)) / n];
    knots[ROW * j + 3 + n] = term / (n + 1);
  }
}

/** `base - erfc(x)` for `x` from 0 to SATURATED, by Taylor's series about the nearest knot. */
function lessTail(base: number, x: number): number {
  const j = (x * KNOTS + 0.5) | 0;
  const at = ROW * j;
  if (knots[at] === 0) fillKnot(j);
  const h = x - j / KNOTS;
  // Two sums, which the processor works on side by side.
  let odd = 0;
  let even = 0;
  for (let n = at + ROW - 2; n > at + 3; n -= 2) {
    odd = odd * (h * h) + knots[n];
    even = even * (h * h) + knots[n + 1];
  }
  const start = base - knots[at];
  const rise = knots[at + 2] * h;
  const sum = start + rise;
  const errors = sumError(base, -knots[at], start) + sumError(start, rise, sum) + productError(knots[at + 2], h, rise);
  return sum + (errors - knots[at + 1] + knots[at + 3] * h + rise * h * (odd + h * even));
}

export function erf(x: number): number {
  if (!(Math.abs(x) > 1e-200)) return x * (2 / ROOT_PI.high);
  return sign(Math.abs(x) < SATURATED ? lessTail(1, Math.abs(x)) : 1, x);
}

export function erfc(x: number): number {
  if (x < 0) return x > -SATURATED ? lessTail(2, -x) : 2;
  if (x < SATURATED) return -lessTail(0, x);
  return x > 28 ? 0 : Number.isNaN(x) ? x : timesExp(scaledTail(x), square(x).negated());
}

/** @internal `exp(x * x) * erfc(x)`, which does not underflow. */
export function erfcScaled(x: number): number {
  if (x > 1e100) return 1 / ROOT_PI.high / x;
  if (x >= FAR) return scaledTail(x).high;
  if (x < -26.628) return Number.MAX_VALUE;
  return timesExp(x > -FAR ? ONE.minus(erfSeries(x)) : new Wide(2, -erfc(-x)), square(x));
}

/** The Bernoulli numbers B(2n) over 2n (2n - 1), from n = 2. */
const STIRLING = [-1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156, -3617 / 122400];
const STIRLING_FROM = 16;
const HALF_LOG_TWO_PI = new Wide(0.9189385332046728, -3.8782941580672414e-17);
const HALF_LOG_TWO_PI_OVER_E = 0.4189385332046727;

/** Stirling's series after its first term. */
function stirlingTail(x: number): number {
  const inverseSquare = 1 / (x * x);
  let sum = 0;
  for (let n = STIRLING.length - 1; n >= 0; n--) sum = sum * inverseSquare + STIRLING[n];
  return (sum * inverseSquare) / x;
}

function logGammaOfPositive(x: Wide): Wide {
  // Each wide number is kept as two here, since an object for each step would take most of the time.
  let { high, low } = x;
  let [product, productLow] = [1, 0];
  while (high < STIRLING_FROM) {
    const next = product * high;
    productLow = productError(product, high, next) + (product * low + productLow * high);
    product = next;
    low += sumError(high, 1, high + 1);
    high += 1;
  }
  const logarithm = wideLog(new Wide(high, low));
  const divisor = wideLog(new Wide(product, productLow));
  const lead = (high - 0.5) * logarithm.high;
  const twelfth = 1 / (12 * high);
  const twelfthLow = twelfth * (1 - 12 * high * twelfth - productError(12 * high, twelfth, 12 * high * twelfth));
  let rest = productError(high - 0.5, logarithm.high, lead) + (high - 0.5) * logarithm.low + low * (logarithm.high - 1);
  rest += twelfthLow - 12 * twelfth * twelfth * low - twelfth * twelfth * productError(12, high, 12 * high);
  rest += HALF_LOG_TWO_PI.low - divisor.low;
  let sum = lead;
  for (const term of [-high, -divisor.high, HALF_LOG_TWO_PI.high, twelfth, stirlingTail(high)]) {
    rest += sumError(sum, term, sum + term);
    sum += term;
  }
  return new Wide(sum, rest);
}

/** The logarithm of the magnitude of the gamma function, by reflection for a negative argument. */
function wideLogGamma(x: number): Wide {
  if (x > 0) return logGammaOfPositive(new Wide(x));
  const angle = PI.times(Math.abs(x - Math.round(x)));
  const sine = series(angle, (term, n) => term.times(angle.times(angle)).over(-2 * n * (2 * n + 1)));
  return wideLog(PI.over(sine)).minus(logGammaOfPositive(ONE.minus(x)));
}

export function gamma(x: number): number {
  if (Math.abs(x) < 1e-20) return 1 / x;
  if (x > 172) return Infinity;
  if (!(x > -Infinity) || (x < 0 && Number.isInteger(x))) return NaN;
  return (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1) * expOfWide(wideLogGamma(x));
}

/** Within this distance of 1 and 2 the logarithm is too small for Stirling's series, and Taylor's is used. */
const NEAR_ZERO = 0.005;
/** Riemann's function at 2 to 8. */
const ZETAS = [
  1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492, 1.008349277381923,
  1.0040773561979444,
];
const SLOPES_AT_ZEROS = [-0.5772156649015329, 0.42278433509846713];

export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (Math.abs(x) < 1e-20) return -log(Math.abs(x));
  if (x >= 8) return (x - 0.5) * (log(x) - 1) + (HALF_LOG_TWO_PI_OVER_E + (1 / (12 * x) + stirlingTail(x)));
  const zero = x < 1.5 ? 1 : 2;
  if (Math.abs(x - zero) > NEAR_ZERO) return wideLogGamma(x).high;
  const h = x - zero;
  const bend = ZETAS.reduceRight((sum, zeta, n) => (zeta - (zero - 1)) / (n + 2) - h * sum, 0);
  return h === 0 ? 0 : h * SLOPES_AT_ZEROS[zero - 1] + h * h * bend;
}
