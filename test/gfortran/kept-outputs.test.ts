import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { allPrograms } from "../translate/programs.js";

const { outputOf } = gfortranFolder();

test.each(allPrograms)("the output kept for $name is gfortran's", ({ name, text, compilerFlags, expected }) =>
  expect(outputOf(text, name, ["-w", "-std=legacy", ...compilerFlags])).toBe(expected),
);
