import ndarray from "ndarray";
import { Real64Array, Vector } from "../../../dist/runtime/index.js";
import { bestRatio, cpuSeconds } from "../cpu-time.mjs";

const SIDE = 500;
const PUSHES = 2_000_000;

// The two sides have a loop each, so that the engine compiles each for one class.
function smoothOurs(a) {
  for (let j = 1; j <= SIDE; j++) for (let i = 2; i <= SIDE; i++) a.set(i, j, 0.5 * a.get(i - 1, j) + 1);
}

function smoothTheirs(a) {
  for (let j = 0; j < SIDE; j++) for (let i = 1; i < SIDE; i++) a.set(i, j, 0.5 * a.get(i - 1, j) + 1);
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
  const ours = new Real64Array([SIDE, SIDE]);
  const theirs = ndarray(new Float64Array(SIDE * SIDE), [SIDE, SIDE], [1, SIDE]);
  const access = bestRatio(repeated(60, smoothOurs, ours), repeated(60, smoothTheirs, theirs));
  const push = bestRatio(repeated(3, pushOurs), repeated(3, pushTheirs));
  return [
    { work: "element access, with bounds checks", beside: "npm ndarray, with none", ratio: access, target: 1 },
    { work: "Vector.push", beside: "Array.push", ratio: push, target: 1 },
  ];
}
