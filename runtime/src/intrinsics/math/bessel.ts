import { cos, sin } from "./trigonometric.js";
import { ONE, PI, series, Wide } from "./wide.js";

const EULER = new Wide(0.5772156649015329, -4.942915152430645e-18);
/** Where Hankel's expansion takes over from the power series. */
const FAR = 25;

/** The power series of J(n, x), with each term times a weight. */
function powerSeries(n: number, x: number, weight?: (k: number) => Wide): Wide {
  let term = ONE;
  for (let k = 1; k <= n && term.high !== 0; k++) term = term.times(x / 2).over(k);
  const factor = new Wide(x / 2).times(-x / 2);
  if (!weight) return series(term, (before, k) => before.times(factor).over(k * (k + n)));
  let sum = term.times(weight(0));
  for (let k = 1; k < x || Math.abs(term.high) > 1e-33 * Math.abs(sum.high); k++) {
    term = term.times(factor).over(k * (k + n));
    sum = sum.plus(term.times(weight(k)));
  }
  return sum;
}

/** J and Y of order 0 or 1 for a large argument. */
function hankel(n: number, x: number): [j: number, y: number] {
  if (x === Infinity) return [0, 0];
  const parts = [ONE, new Wide(0)];
  for (let k = 1, term = 1; k < 2 * FAR && Math.abs(term) > 1e-22; k++) {
    term *= (4 * n * n - (2 * k - 1) ** 2) / (k * 8 * x);
    parts[k % 2] = parts[k % 2].plus(k & 2 ? -term : term);
  }
  const [p, q] = parts;
  const [sum, difference] = [new Wide(sin(x), cos(x)), new Wide(sin(x), -cos(x))];
  const [cosine, sine] = n === 0 ? [sum, difference] : [difference, sum.negated()];
  const finish = (value: Wide): number => value.over(PI.sqrt()).high / Math.sqrt(x);
  return [finish(p.times(cosine).minus(q.times(sine))), finish(p.times(sine).plus(q.times(cosine)))];
}

/** Order `n` from orders 0 and 1, by the recurrence that J and Y share. */
function upward(n: number, x: number, before: number, value: number): number {
  for (let k = 1; k < n && Number.isFinite(value); k++) [before, value] = [value, ((2 * k) / x) * value - before];
  return value;
}

/** @internal The Bessel function of the first kind. */
export function besselJ(n: number, x: number): number {
  if (n < 0 || x < 0) return (n % 2 === 0 || (n < 0 && x < 0) ? 1 : -1) * besselJ(Math.abs(n), Math.abs(x));
  if (Number.isNaN(x)) return x;
  if (x < FAR) return powerSeries(n, x).high;
  if (n < 2) return hankel(n, x)[0];
  if (n <= x) return upward(n, x, besselJ(0, x), besselJ(1, x));
  // Above the argument the recurrence is stable only downward, as ratios of neighbouring orders.
  const turning = Math.floor(x);
  let product = 1;
  for (let k = n + 40 + Math.ceil(10 * Math.cbrt(x)), ratio = 0; k > turning; k--) {
    ratio = x / (2 * k - x * ratio);
    if (k <= n) product *= ratio;
  }
  return product * besselJ(turning, x);
}

/** @internal The Bessel function of the second kind. */
export function besselY(n: number, x: number): number {
  if (!(x > 0)) return x === 0 ? -Infinity : NaN;
  if (n < 0) return (n % 2 === 0 ? 1 : -1) * besselY(-n, x);
  if (n > 1) return upward(n, x, besselY(0, x), besselY(1, x));
  if (x >= FAR) return hankel(n, x)[1];
  if (n === 1 && x < 1e-20) return -2 / Math.PI / x;
  let weight = new Wide(x / 2).log().plus(EULER).times(2).minus(n);
  const sum = powerSeries(n, x, (k) =>
    k === 0 ? weight : (weight = weight.minus(new Wide(2 * k + n).over(k * (k + n)))),
  );
  return (n === 0 ? sum : sum.minus(new Wide(2).over(x))).over(PI).high;
}

/** @internal The orders from `first` to `last` of one of the two. */
export function besselOrders(bessel: typeof besselJ, first: number, last: number, x: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => bessel(first + i, x));
}
