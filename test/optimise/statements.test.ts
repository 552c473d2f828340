// Random statements mean in a compiled loop what they mean in JavaScript. What they read is assigned between their reads.
import fc from "fast-check";
import { expect, test } from "vitest";
import { execute, handWritten, optimised } from "../support/optimised.js";

const INTEGERS = ["a", "b", "i", "3", "r.value", "w.get(i)", "w.get(2)", "tail.get(1)", "w.get((a & 7) + 1)"];
const REALS = ["x", "y", "0.5", "d.get(i)", "d.get(3)", "late.get(i)", "d.get((b & 7) + 1)"];
const FORMS = {
  I: ["(I + I) | 0", "Math.imul(I, I)", "(I / 2) | 0", "quotient(I, (I) | 1)", "Math.max(I, I)", "bump(r, I)"].concat([
    "R < R ? I : I",
    "mod(I, 5)",
    "(I - (a = I)) | 0",
    "swap(w, I)",
  ]),
  R: ["R + R", "R * 0.25", "R - I % 7", "f32(R)", "Math.min(R, R)", "I > I ? R : R", "R + (x = R)"],
  S: [
    ...["a = I;", "b = I;", "x = R;", "y = R;", "r.value = I;", "w.set(i, I);", "w.set(2, I);", "tail.set(1, I);"],
    ...["d.set(i, R);", "d.set(3, R);", "late.set(i, R);", "b = (b + 1) | 0;"],
    "{ const old = I; S S b = (old + b) | 0; }",
    "{ const old = I; S w.set((old & 7) + 1, old); }",
    "{ const old = R; S S y = old + y; }",
    "{ const old = I < I; S if (old) { S } }",
    "{ const view = w.from(((I) & 7) + 1); S view.set(1, I); }",
    "if (I > I) { S } else { S }",
    "for (let i = 1; i <= n; i++) { S S }",
    "for (let i = n; i >= 1; i -= 2) { S if (I < I) continue; S }",
    "for (let i = 1; i <= 3; i++) { S if (R < R) break; S }",
    "{ const last = ((I) & 7) + 1; for (let i = 1; i <= last; i++) { S } }",
  ],
};
const HOLE = /\b[IRS]\b/g;

/** Fills each hole with a form or, at the greatest depth, with one that has no statement or expression in it. */
function filled(text: string, depth: number, pick: (choices: string[]) => string): string {
  return text.replace(HOLE, (hole) => {
    const leaves = hole === "I" ? INTEGERS : hole === "R" ? REALS : FORMS.S.filter((form) => !/\bS\b/.test(form));
    const forms = FORMS[hole as keyof typeof FORMS];
    const form = pick(depth <= 0 || (hole !== "S" && pick(["leaf", "form"]) === "leaf") ? leaves : forms);
    return hole === "S" ? filled(form, depth - 1, pick) : `(${filled(form, depth - 1, pick)})`;
  });
}

const programOf = (bodies: string[]) => `
function bump(r: Ref<number>, by: number): number {
  r.value = (r.value + 1) | 0;
  return (by + r.value) | 0;
}
function swap(w: Integer32Array, value: number): number {
  const old = w.get(2);
  w.set(2, value);
  return old;
}
${bodies
  .map(
    (body, index) => `
function case${index}(n: number): void {
  const w = Integer32Array.from(Array.from({ length: 24 }, (_, k) => ((k * 37) % 23) - 9));
  const d = Real64Array.from(Array.from({ length: 24 }, (_, k) => Math.sqrt(k) - 2));
  const tail = w.from(2), late = d.from(2), r = ref(5);
  let a = 1, b = -2, x = 0.5, y = 7;
  for (let i = 1; i <= n; i++) { ${body} }
  show(${JSON.stringify(body)}, a, b, x, y, r.value, ...w, ...d);
}`,
  )
  .join("")}
export function main(): void {
  for (const f of [${bodies.map((_, index) => `case${index}`)}]) f(20);
}`;

test.each([1, 2, 3])("random statements, seed %i", (seed) => {
  const count = Number(process.env.FARPORT_TEST_STATEMENTS ?? 60);
  const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 400 * count });
  let next = 0;
  const pick = (choices: string[]) => choices[dice[next++ % dice.length] % choices.length];
  const program = handWritten(programOf(Array.from({ length: count }, () => filled("S S S", 3, pick))));
  const [plain, fast] = [execute(program), execute(optimised(program))];
  const [wanted, got] = [plain, fast].map(({ outcome }) => outcome.stdout.split("\n"));
  expect(wanted).toHaveLength(count + 1);
  const wrong = wanted.filter((line, index) => line !== got[index]).sort((a, b) => a.length - b.length);
  expect({ error: fast.outcome.error, wrong: wrong.slice(0, 3) }).toEqual({ wrong: [] });
  // The optimiser may leave the odd loop as it is.
  expect(fast.compiledRuns).toBeGreaterThan(0.9 * count);
});
