import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { programs } from "../translate/programs.js";

const { outputOf } = gfortranFolder();

test.each(programs)("the output kept for $name is gfortran's", ({ name, text, expected }) =>
  expect(outputOf(text, name, ["-w", "-std=legacy"])).toBe(expected),
);
