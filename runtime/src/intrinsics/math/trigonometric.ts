// Correctly rounded almost always, for the reason given in exponential.ts.
import { fillSines, SINE, sines } from "./tables.js";
import { PI, productError, sign, sumError } from "./wide.js";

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

export function sin(x: number): number {
  return inRange(x) ? turnedSine(x, 0) : Math.sin(x);
}

export function cos(x: number): number {
  return inRange(x) ? turnedSine(x, QUARTER) : Math.cos(x);
}

export function tan(x: number): number {
  if (!inRange(x)) return Math.tan(x);
  const sine = turnedSine(x, 0);
  const sineLow = remainder[0];
  const cosine = turnedSine(x, QUARTER);
  const ratio = sine / cosine;
  const back = ratio * cosine;
  return ratio + (sine - back - productError(ratio, cosine, back) + sineLow - ratio * remainder[0]) / cosine;
}

// The inverse functions improve the engine's answer by one Newton step.

export function asin(x: number): number {
  const angle = Math.asin(x);
  if (!inRange(x) || Math.abs(x) >= 1) return angle;
  return angle + (x - turnedSine(angle, 0) - remainder[0]) / Math.sqrt((1 - x) * (1 + x));
}

export function acos(x: number): number {
  const angle = Math.acos(x);
  if (!(x > -1 && x < 0.999)) return angle;
  return angle + (turnedSine(angle, QUARTER) - x + remainder[0]) / Math.sqrt((1 - x) * (1 + x));
}

export function atan2(y: number, x: number): number {
  const angle = Math.atan2(y, x);
  const size = Math.abs(x) + Math.abs(y);
  if (!(Math.abs(angle) > SMALLEST && size > 2 ** -900 && size < 2 ** 900)) return angle;
  const sine = turnedSine(angle, 0);
  const sineLow = remainder[0];
  const cosine = turnedSine(angle, QUARTER);
  const ahead = y * cosine;
  const behind = x * sine;
  const errors = productError(y, cosine, ahead) - productError(x, sine, behind) + (y * remainder[0] - x * sineLow);
  return angle + (ahead - behind + errors) / (x * cosine + y * sine);
}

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

export function sind(x: number): number {
  const sine = sineOfDegrees(Math.abs(x), 0);
  // As in gfortran, the zeros at odd multiples of 180 are negative.
  return sign(1, x) * (sine === 0 && Math.abs(x) % 360 === 180 ? -0 : sine);
}

export function cosd(x: number): number {
  return sineOfDegrees(x, 1) + 0;
}

export function tand(x: number): number {
  return sind(x) / cosd(x);
}

/** An angle in radians, in degrees. */
export function degrees(radians: number): number {
  return radians * (180 / Math.PI);
}
