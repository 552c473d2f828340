// Summed in wide precision from the textbook series, so that cancellation does not reach the result.
import { log } from "./exponential.js";
import { ONE, PI, scale, series, sign, Wide } from "./wide.js";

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

export function erf(x: number): number {
  if (Math.abs(x) < 1e-200) return x * (2 / ROOT_PI.high);
  return Math.abs(x) < FAR ? erfSeries(x).high : sign(1 - erfc(Math.abs(x)), x);
}

export function erfc(x: number): number {
  if (Number.isNaN(x)) return x;
  if (Math.abs(x) < FAR) return ONE.minus(erfSeries(x)).high;
  const tail = Math.abs(x) > 28 ? 0 : timesExp(scaledTail(Math.abs(x)), square(x).negated());
  return x > 0 ? tail : 2 - tail;
}

/** `exp(x * x) * erfc(x)`, which does not underflow. */
export function erfcScaled(x: number): number {
  if (x > 1e100) return 1 / ROOT_PI.high / x;
  if (x >= FAR) return scaledTail(x).high;
  if (x < -26.628) return Number.MAX_VALUE;
  return timesExp(x > -FAR ? ONE.minus(erfSeries(x)) : new Wide(2, -erfc(-x)), square(x));
}

/** The Bernoulli numbers B(2n) over 2n (2n - 1), from n = 2. */
const STIRLING = [-1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156, -3617 / 122400];
const STIRLING_FROM = 25;

function logGammaOfPositive(x: Wide): Wide {
  let product = ONE;
  for (; x.high < STIRLING_FROM; x = x.plus(1)) product = product.times(x);
  const inverse = 1 / x.high;
  const tail = STIRLING.reduceRight((sum, coefficient) => sum * inverse * inverse + coefficient, 0) * inverse ** 3;
  const constant = PI.times(2).sqrt().over(product).log();
  return x.minus(0.5).times(x.log()).minus(x).plus(constant).plus(ONE.over(x.times(12))).plus(tail);
}

/** The logarithm of the magnitude of the gamma function, by reflection for a negative argument. */
function wideLogGamma(x: number): Wide {
  if (x > 0) return logGammaOfPositive(new Wide(x));
  const angle = PI.times(Math.abs(x - Math.round(x)));
  const sine = series(angle, (term, n) => term.times(angle.times(angle)).over(-2 * n * (2 * n + 1)));
  return PI.over(sine).log().minus(logGammaOfPositive(ONE.minus(x)));
}

export function gamma(x: number): number {
  if (Math.abs(x) < 1e-20) return 1 / x;
  if (x > 172) return Infinity;
  if (!(x > -Infinity) || (x < 0 && Number.isInteger(x))) return NaN;
  return timesExp(new Wide(x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1), wideLogGamma(x));
}

export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (Math.abs(x) < 1e-20) return -log(Math.abs(x));
  if (x > 1e20) return x * (log(x) - 1);
  return x === 1 || x === 2 ? 0 : wideLogGamma(x).high;
}
