import { expect, test } from "vitest";
import { varyingWords } from "../../server/src/migrate/tests.js";

test("a number that varies in one line is left out of all lines of that wording, and the others are compared", () => {
  const first = ["root 1.5 in 0.21 s", "root 2.5 in 0.30 s", "sum 4.0", "on Monday"];
  const second = ["root 1.5 in 0.22 s", "root 2.5 in 0.30 s", "sum 4.0", "on Tuesday"];
  expect(varyingWords(first, second)).toEqual({ 1: [3], 2: [3], 4: "all" });
});
