import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { run } from "../support/run.js";
import { dialectPrograms } from "../translate/programs.js";

const { outputOf } = gfortranFolder();
const kinds = dialectPrograms.find(({ name }) => name === "real-8.f90")!.text;

test.each([
  [["-fdefault-integer-8"]],
  [["-finteger-4-integer-8"]],
  [["-freal-4-real-8"]],
  [["-fdefault-integer-8", "-fdefault-real-8", "-fdefault-double-8"]],
])("kinds and intrinsics follow %s", (flags) => {
  expect(run(kinds, { flags }).stdout).toBe(outputOf(kinds, "kinds.f90", ["-w", ...flags]));
});
