import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { run } from "../support/run.js";
import { Generator } from "./random-expressions.js";

const { outputOf } = gfortranFolder();
const seeds = process.env.SEEDS?.split(",").map(Number) ?? [1, 2];

/** A statement within the line length of free form. */
const folded = (statement: string) => statement.replace(/.{100}(?=.)/g, "$&&\n&");

test.each(seeds)("random expressions of mixed kinds have gfortran's values and kinds, with seed %i", (seed) => {
  const generator = new Generator(seed);
  const expressions = Array.from({ length: 300 }, () => generator.expression());
  const program = [...generator.prologue, ...expressions.map((text) => folded(`print *, ${text}`)), "end\n"].join("\n");
  const { stdout, failure } = run(program);
  expect(failure).toBeUndefined();
  const [ours, theirs] = [stdout, outputOf(program)].map((output) => output.split("\n"));
  const differing = expressions.flatMap((text, n) => (ours[n] === theirs[n] ? [] : [[text, ours[n], theirs[n]]]));
  expect(differing).toEqual([]);
});
