import fc from "fast-check";
import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { randomReaders } from "../support/random-readers.js";
import { randomResizes } from "../support/random-resizes.js";
import { fixed } from "../support/rules.js";
import { run } from "../support/run.js";

const seed = Number(process.env.SEED ?? 2016);
const count = Number(process.env.RUNS ?? 120);
const { outputOf } = gfortranFolder();
const occurrences = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

test("random resizes print the same after their fixes, and in translation", () => {
  const text = randomResizes(seed, count);
  const result = fixed(text, { select: ["manual-resize"] });
  expect(occurrences(result, /call reallocate/g)).toBeGreaterThan(count / 10);
  const expected = outputOf(text);
  expect(outputOf(result)).toBe(expected);
  expect(run(text).stdout).toBe(expected);
});

test("random resizes and appends with readers of the old storage print the same after their fixes, and in translation", () => {
  const text = randomReaders(seed, count);
  const result = fixed(text, { select: ["manual-resize", "append-in-loop"] });
  expect(occurrences(result, /call reallocate|:: a_count/g)).toBeGreaterThan(count / 20);
  const expected = outputOf(text);
  // The sanitiser fails a read of released storage, whatever that happens to hold.
  expect(outputOf(result, "program.f90", ["-fsanitize=address"])).toBe(expected);
  for (const checks of [true, false])
    expect(run(text, { checks })).toMatchObject({ failure: undefined, stdout: expected });
});

const IN_A_LOOP = [
  "a = [a, i]",
  "a = [a, i]",
  "if (mod(i, 2) == 0) a = [a, size(a)]",
  "a = [a, i, sum(a)]",
  "a = [a, b(:mod(i, 3))]",
  "a = [i, a]",
  "a = [i, -i, a]",
  "do j = 1, i\na = [a, j]\nif (j == 3) cycle outer\nend do",
  "print *, size(a), sum(a), maxloc(a)",
  "print *, lbound(a), ubound(a)",
  "print *, a(2:), any(a == 0)",
  "if (size(a) > 1) a(1) = a(size(a) - 1) + 1",
  "where (a > 2) a = 2",
  "a(:) = a + 1",
  "a = a + 1",
  "if (i == 4) a = a(:size(a)/2)",
  "if (i == 3) a = [7, i]",
  "if (size(a) > 5) exit",
  "if (i == 5) return",
  "if (i == 6) goto 10",
  "call show(a)",
  "associate (c => a)\nprint *, size(c)\nend associate",
];

test("random loops that append print the same after their fixes", () => {
  const loop = fc.record({
    bounds: fc.constantFrom("0", "0", "2", "0:1"),
    passes: fc.constantFrom(0, 1, 7, 7),
    body: fc.array(fc.constantFrom(...IN_A_LOOP), { minLength: 1, maxLength: 3 }),
    append: fc.constantFrom(...IN_A_LOOP.slice(0, 8)),
  });
  const cases = fc.sample(fc.noBias(loop), { seed, numRuns: count / 2 });
  const text = [
    "module cases\ninteger, parameter :: b(2) = [8, 9]\ncontains\nsubroutine show(x)\ninteger :: x(:)\nprint *, x\nend subroutine",
    ...cases.map(
      ({ bounds, passes, body, append }, index) =>
        `subroutine case${index}(a)\ninteger, allocatable, intent(out) :: a(:)\ninteger :: i, j\nallocate(a(${bounds}), source=4)\n` +
        `outer: do i = 1, ${passes}\n${body.toSpliced(1, 0, append).join("\n")}\nend do outer\n10 print *, size(a)\nend subroutine`,
    ),
    "end module\nuse cases\ninteger, allocatable :: a(:)",
    ...cases.map((_, index) => `call case${index}(a)\nprint *, 'case${index}', lbound(a), a`),
    "end\n",
  ].join("\n");
  const result = fixed(text, { select: ["append-in-loop"] });
  expect(occurrences(result, /integer :: a_count/g)).toBeGreaterThan(count / 10);
  expect(outputOf(result)).toBe(outputOf(text));
});
