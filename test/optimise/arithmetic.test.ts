// Random expressions mean in a compiled loop what they mean in JavaScript, also at the edges of each kind of number.
import fc from "fast-check";
import { expect, test } from "vitest";
import { execute, handWritten, optimised } from "../support/optimised.js";

const LEAVES = [
  "i",
  "n",
  "k",
  "x",
  "w.get(i)",
  "w.get(j)",
  "s.get(i)",
  "s.get(j)",
  "d.get(i)",
  "d.get(j)",
  "0",
  "1",
  "2",
  "(-1)",
  "3",
  "0.5",
  "65536",
  "2147483647",
];
const UNARY = [
  "-(_)",
  "~(_)",
  "(_) | 0",
  "(_) >>> 0",
  "f32(_)",
  "square(_)",
  "truncate(_)",
  "nint(_)",
  "i8(_)",
  ...["abs", "sqrt", "floor", "ceil", "trunc", "round"].map((name) => `Math.${name}(_)`),
];
const BINARY = [
  ...["+", "-", "*", "/", "%", "+", "-", "*", "&", "|", "^", "<<", ">>", ">>>"].map(
    (operator) => `(_) ${operator} (_)`,
  ),
  ...["+", "-", "*", "/"].flatMap((operator) => [`f32((_) ${operator} (_))`, `((_) ${operator} (_)) | 0`]),
  ...["Math.min", "Math.max", "Math.imul", "isign", "larger"].map((name) => `${name}(_, _)`),
  ...["mod", "modulo", "quotient"].map((name) => `${name}(_, (_) | 1)`),
  ...["<", ">=", "===", "!=="].map((operator) => `(_) ${operator} (_) ? _ : _`),
  "((_) % (_)) | 0",
  "!(_) || (_) < 1 ? 1 : _",
];

const expression = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3, depthSize: "max" },
    fc.constantFrom(...LEAVES),
    ...[UNARY, BINARY, BINARY].map((forms) =>
      fc.tuple(fc.constantFrom(...forms), fc.array(tie("any"), { minLength: 4, maxLength: 4 })).map(([form, parts]) => {
        let next = 0;
        return form.replaceAll("_", () => parts[next++]);
      }),
    ),
  ),
})).any;

/** The second result passes through a constant and a variable, which hold numbers in their own ways. */
const programOf = (expressions: string[]) => `
const w = Integer32Array.from([0, 1, -1, 7, -8, 46341, 2147483647, -2147483648]);
const s = Real32Array.from([0, -0, 0.1, -2.5, 1e30, 1e-40, NaN, 16777216]);
const d = Real64Array.from([-0, 0.1, -0.5, 2.5, 3e9, -1e19, NaN, Infinity]);
${expressions
  .map(
    (each, index) => `
function case${index}(n: number, k: number, x: number): void {
  const out = new Real64Array([8, 8, 3]);
  for (let j = 1; j <= n; j++) {
    for (let i = 1; i <= n; i++) {
      const kept = ${each};
      let held = kept;
      if (i > 99) held = 1;
      out.set(i, j, 1, ${each});
      out.set(i, j, 2, held);
      out.set(i, j, 3, (held | 0) + f32(held * s.get(3)));
    }
  }
  show(${JSON.stringify(each)}, ...out);
}`,
  )
  .join("")}
export function main(): void {
  for (const f of [${expressions.map((_, index) => `case${index}`)}]) f(8, -2147483648, 3);
}`;

test.each([1, 2, 3, 4])("random expressions, seed %i", (seed) => {
  const count = Number(process.env.FARPORT_TEST_EXPRESSIONS ?? 100);
  const program = handWritten(programOf(fc.sample(expression, { seed, numRuns: count, unbiased: true })));
  const [plain, fast] = [execute(program), execute(optimised(program))];
  const [wanted, got] = [plain, fast].map(({ outcome }) => outcome.stdout.split("\n"));
  expect(wanted).toHaveLength(count + 1);
  expect({
    error: fast.outcome.error,
    wrong: wanted.filter((line, index) => line !== got[index]).map((line) => line.slice(0, 150)),
  }).toEqual({ wrong: [] });
  expect(fast.compiledRuns).toBe(count);
});
