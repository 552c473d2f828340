// Correctly rounded almost always, for the reason given in exponential.ts.
import { fillSines, SINE, sines } from "./tables.js";
import { PI, productError, series, sign, sumError, upperHalf, Wide } from "./wide.js";

const { STEPS, QUARTER, STEP_1, STEP_2, STEP_3, STEP_4, SMALLEST, LARGEST } = SINE;

/** What the last `turnedSine` rounded away. */
const remainder = new Float64Array(1);

/** The sine of `x` plus so many steps. */
function turnedSine(x: number, turn: number): number {
  if (sines[2] === 0) fillSines();
  const k = Math.floor(x * (STEPS / 2 / Math.PI) + 0.5) | 0;
  const coarse = x - k * STEP_1 - k * STEP_2;
  const near = coarse - k * STEP_3;
  const head = Math.fround(near);
  const tail = near - head + (sumError(coarse, -k * STEP_3, near) - k * STEP_4);
  const r = head + tail;
  const at = 2 * ((k + turn) & (STEPS - 1));
  const across = 2 * ((k + turn + QUARTER) & (STEPS - 1));
  const sine = sines[at];
  const cosine = sines[across];
  const cosineHead = Math.fround(cosine);
  const square = r * r;
  const bend =
    sine * (1 / 2 - square * (1 / 24 - square / 720)) + cosine * r * (1 / 6 - square * (1 / 120 - square / 5040));
  const slope = cosineHead * head;
  const sum = sine + slope;
  const rest =
    sine -
    sum +
    slope +
    sines[at + 1] +
    (cosineHead * tail + (cosine - cosineHead + sines[across + 1]) * r) -
    square * bend;
  const result = sum + rest;
  remainder[0] = sum - result + rest;
  return result;
}

function inRange(x: number): boolean {
  return Math.abs(x) > SMALLEST && Math.abs(x) < LARGEST;
}

/** @internal */
export function sin(x: number): number {
  return inRange(x) ? turnedSine(x, 0) : Math.sin(x);
}

/** @internal */
export function cos(x: number): number {
  return inRange(x) ? turnedSine(x, QUARTER) : Math.cos(x);
}

/** @internal */
export function tan(x: number): number {
  if (!inRange(x)) return Math.tan(x);
  const sine = turnedSine(x, 0);
  const sineLow = remainder[0];
  const cosine = turnedSine(x, QUARTER);
  const ratio = sine / cosine;
  const back = ratio * cosine;
  return ratio + (sine - back - productError(ratio, cosine, back) + sineLow - ratio * remainder[0]) / cosine;
}

// These two improve the engine's answer by one Newton step.

/** @internal */
export function asin(x: number): number {
  const angle = Math.asin(x);
  if (!inRange(x) || Math.abs(x) >= 1) return angle;
  return angle + (x - turnedSine(angle, 0) - remainder[0]) / Math.sqrt((1 - x) * (1 + x));
}

/** @internal */
export function acos(x: number): number {
  const angle = Math.acos(x);
  if (!(x > -1 && x < 0.999)) return angle;
  return angle + (turnedSine(angle, QUARTER) - x + remainder[0]) / Math.sqrt((1 - x) * (1 + x));
}

const SLOPES = 64;
/** The angle of each slope j / SLOPES, as two parts. Filled as needed. */
const angles = new Float64Array(2 * (SLOPES + 1));

/** By Euler's series. */
function fillAngle(j: number): void {
  const square = j * j + SLOPES * SLOPES;
  const first = new Wide(j * SLOPES).over(square);
  const { high, low } = series(first, (term, n) => term.times(2 * n * j * j).over((2 * n + 1) * square));
  angles.set([high, low], 2 * j);
}

/** @internal Turns the point back by the nearest known angle, which leaves a slope small enough for a short series. */
export function atan2(y: number, x: number): number {
  const isSteep = Math.abs(y) > Math.abs(x);
  const rise = Math.abs(isSteep ? x : y);
  const run = Math.abs(isSteep ? y : x);
  if (!(rise > 2 ** -900 && run < 2 ** 900 && rise > run * 1e-100)) return Math.atan2(y, x);
  const j = ((rise / run) * SLOPES + 0.5) | 0;
  if (j > 0 && angles[2 * j] === 0) fillAngle(j);
  const slope = j / SLOPES;
  // A slope times either half of a number is exact.
  const riseHead = upperHalf(rise);
  const runHead = upperHalf(run);
  const across = rise - slope * runHead - slope * (run - runHead);
  const acrossLow = sumError(rise - slope * runHead, -slope * (run - runHead), across);
  const coarse = run + slope * riseHead;
  const fine = run - coarse + slope * riseHead + slope * (rise - riseHead);
  const along = coarse + fine;
  const inverse = 1 / along;
  const r = across * inverse;
  const back = r * along;
  const rLow = (across - back - productError(r, along, back) + acrossLow - r * (coarse - along + fine)) * inverse;
  const square = r * r;
  const angle = angles[2 * j] + r;
  const bend = r * square * (1 / 3 - square * (1 / 5 - square * (1 / 7 - square / 9)));
  const angleLow = sumError(angles[2 * j], r, angle) + angles[2 * j + 1] + (rLow - rLow * square - bend);

  const halfTurns = isSteep ? 0.5 : x < 0 ? 1 : 0;
  const direction = isSteep === x < 0 ? 1 : -1;
  const sum = halfTurns * Math.PI + direction * angle;
  const size = sum + (halfTurns * Math.PI - sum + direction * angle + (halfTurns * PI.low + direction * angleLow));
  return y < 0 ? -size : size;
}

/** @internal */
export function atan(x: number): number {
  return atan2(x, 1);
}

const DEGREE = PI.over(180);

/** The sine of `x` degrees plus so many right angles; exact where the answer is 0, 1/2 or 1. */
function sineOfDegrees(x: number, rightAngles: number): number {
  const quarters = Math.round((x % 360) / 90);
  const { high, low } = DEGREE.times((x % 360) - 90 * quarters);
  if (Number.isNaN(high)) return NaN;
  const turn = (quarters + rightAngles) * QUARTER;
  const sine = turnedSine(high, turn);
  const rest = remainder[0];
  return sine + (rest + low * turnedSine(high, turn + QUARTER));
}

/** @internal */
export function sind(x: number): number {
  const sine = sineOfDegrees(Math.abs(x), 0);
  // As in gfortran, the zeros at odd multiples of 180 are negative.
  return sign(1, x) * (sine === 0 && Math.abs(x) % 360 === 180 ? -0 : sine);
}

/** @internal */
export function cosd(x: number): number {
  return sineOfDegrees(x, 1) + 0;
}

/** @internal */
export function tand(x: number): number {
  return sind(x) / cosd(x);
}

/** @internal An angle in radians, in degrees. */
export function degrees(radians: number): number {
  return radians * (180 / Math.PI);
}
