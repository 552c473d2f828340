import { expect, test } from "vitest";
import { firstDifference } from "../../server/src/verify/difference.js";

const loose = { relative: 1e-6, absolute: 0 };

test("without a tolerance, every byte counts", () => {
  expect(firstDifference("a\n 1.0\n", "a\n 1.0\n")).toBeUndefined();
  expect(firstDifference("a\n 1.0\n", "a\n  1.0\n")).toMatchObject({ line: 2, column: 2 });
  expect(firstDifference("a\n", "a")).toMatchObject({ line: 1 });
  expect(firstDifference("a\nb\n", "a\n")).toMatchObject({ line: 2, expected: "b", actual: undefined });
});

test("a tolerance forgives spacing and the last digits of reals, and nothing else", () => {
  expect(firstDifference("x=  1.0000001D+00 0.1000000-100\n", "x= 0.99999999 1.0000001E-101\n", loose)).toBeUndefined();
  expect(firstDifference("1.00 2.00\n", "1.00 2.02\n", loose)).toMatchObject({
    column: 6,
    relativeError: expect.closeTo(0.01),
  });
  for (const [expected, actual] of [
    ["10000001", "10000002"],
    ["1.0", "NaN"],
    ["1.0", "-1.0"],
    ["1.0", "1.0 1.0"],
    ["0.0", "1.0E-20"],
  ]) {
    expect(firstDifference(expected, actual, loose), actual).toBeDefined();
  }
  expect(firstDifference("0.0", "1.0E-20", { relative: 0, absolute: 1e-15 })).toBeUndefined();
});
