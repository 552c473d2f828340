import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { programs } from "../translate/programs.js";

const { outputOf } = gfortranFolder();

test.each(programs.filter(({ name }) => name.startsWith("intrinsic-")))(
  "the output kept for $name is gfortran's",
  ({ text, expected }) => expect(outputOf(text)).toBe(expected),
);
