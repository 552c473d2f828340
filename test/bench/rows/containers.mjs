import ndarray from "ndarray";
import { Real64Array, Vector } from "../../../dist/runtime/index.js";
import { bestRatio, cpuSeconds } from "../cpu-time.mjs";

const SIDE = 500;
const PUSHES = 2_000_000;

// The two sides have a loop each, so that the engine compiles each for one class.
function smoothOurs([a, b]) {
  for (let j = 2; j <= SIDE; j++) for (let i = 2; i <= SIDE; i++) b.set(i, j, a.get(i - 1, j) + a.get(i, j - 1));
}

function smoothUnchecked([a, b]) {
  const [from, into, [, stride]] = [a.data, b.data, a.layout.strides];
  for (let j = 1; j < SIDE; j++) {
    for (let i = 1; i < SIDE; i++) into[i + j * stride] = from[i - 1 + j * stride] + from[i + (j - 1) * stride];
  }
}

function smoothTheirs([a, b]) {
  for (let j = 1; j < SIDE; j++) for (let i = 1; i < SIDE; i++) b.set(i, j, a.get(i - 1, j) + a.get(i, j - 1));
}

function pushOurs() {
  const vector = new Vector(Real64Array);
  for (let i = 0; i < PUSHES; i++) vector.push(i + 0.5);
  return vector;
}

function pushTheirs() {
  const array = [];
  for (let i = 0; i < PUSHES; i++) array.push(i + 0.5);
  return array;
}

function repeated(times, work, argument) {
  return () =>
    cpuSeconds(() => {
      for (let n = 0; n < times; n++) work(argument);
    });
}

export default async function containerRows() {
  const ours = [1, 2].map(() => new Real64Array([SIDE, SIDE]).fill(1));
  const theirs = [1, 2].map(() => ndarray(new Float64Array(SIDE * SIDE).fill(1), [SIDE, SIDE], [1, SIDE]));
  const access = bestRatio(repeated(60, smoothOurs, ours), repeated(60, smoothTheirs, theirs));
  const unchecked = bestRatio(repeated(60, smoothUnchecked, ours), repeated(60, smoothTheirs, theirs));
  const push = bestRatio(repeated(3, pushOurs), repeated(3, pushTheirs));
  return [
    { work: "element access, with bounds checks", beside: "npm ndarray, with none", ratio: access, target: 1 },
    {
      work: "element access through data and strides",
      beside: "npm ndarray's get and set",
      ratio: unchecked,
      target: 1,
    },
    { work: "Vector.push of 2 million reals", beside: "Array.push", ratio: push, target: 1 },
  ];
}
