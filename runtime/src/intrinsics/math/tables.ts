// The constants and tables of exp, log and sine. Kernels have their own code for these functions, and share the numbers.
import { LN2, ONE, PI, series, Wide } from "./wide.js";

const STEPS = 512;
const EXP_STEP = LN2.over(STEPS);
// A single-precision head times a small integer is exact.
const STEP_HEAD = Math.fround(EXP_STEP.high);
export const EXP = { STEPS, STEP_HEAD, STEP_TAIL: EXP_STEP.minus(STEP_HEAD).high };
/** 2 ** (j / STEPS), as two parts. Filled at the first use. */
export const powers = new Float64Array(2 * STEPS);

export function fillPowers(): void {
  const [factor] = EXP_STEP.exp();
  for (let j = 0, power = ONE; j < STEPS; j++, power = power.times(factor)) powers.set([power.high, power.low], 2 * j);
}

const KNOTS = 256;
const LN2_HEAD = Math.fround(Math.LN2);
const LN2_MIDDLE = Math.fround(LN2.minus(LN2_HEAD).high);
export const LOG = { KNOTS, LN2_HEAD, LN2_MIDDLE, LN2_TAIL: LN2.minus(LN2_HEAD).minus(LN2_MIDDLE).high };
export const LOG10_2 = { HEAD: 0.30102999566361177, TAIL: 3.694239077158931e-13 };
/** For each knot j / KNOTS from 3/4 to 3/2: its logarithm as two parts, and its reciprocal. Filled as needed. */
export const knots = new Float64Array(3 * (2 * KNOTS + 1));

export function fillKnot(j: number): void {
  const ratio = new Wide(j - KNOTS).over(j + KNOTS);
  const square = ratio.times(ratio);
  const { high, low } = series(ratio.times(2), (term, n) => term.times(square.times(2 * n - 1)).over(2 * n + 1));
  knots.set([high, low, KNOTS / j], 3 * j);
}

export function fillKnots(): void {
  for (let j = 0.75 * KNOTS; j <= 1.5 * KNOTS; j++) fillKnot(j);
}

const QUARTER = STEPS / 4;
const TURN = PI.over(STEPS / 2);
// Single-precision parts, whose products with a count of steps are exact.
const STEP_1 = Math.fround(TURN.high);
const STEP_2 = Math.fround(TURN.high - STEP_1);
const STEP_3 = Math.fround(TURN.minus(STEP_1).minus(STEP_2).high);
const STEP_4 = TURN.minus(STEP_1).minus(STEP_2).minus(STEP_3).high - 2.9947698097183397e-33 / (STEPS / 2);
/** Outside SMALLEST to LARGEST the engine's own function is used. */
export const SINE = { STEPS, QUARTER, STEP_1, STEP_2, STEP_3, STEP_4, SMALLEST: 2 ** -27, LARGEST: 2 ** 22 };
/** The sine of each step around the circle, as two parts. Filled at the first use. */
export const sines = new Float64Array(2 * STEPS);

export function fillSines(): void {
  const square = TURN.times(TURN);
  const first = series(TURN, (term, n) => term.times(square).over(-2 * n * (2 * n + 1)));
  const twiceCosine = ONE.minus(first.times(first)).sqrt().times(2);
  let [before, sine] = [new Wide(0), first];
  for (let j = 1; j <= QUARTER; j++) {
    const { high, low } = j === QUARTER ? ONE : sine;
    for (const step of [j, 2 * QUARTER - j]) {
      sines.set([high, low], 2 * step);
      sines.set([-high, -low], 2 * step + STEPS);
    }
    [before, sine] = [sine, sine.times(twiceCosine).minus(before)];
  }
}
