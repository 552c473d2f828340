import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { fixed, fixedOneByOne, fixturesIn } from "../support/rules.js";
import { run } from "../support/run.js";
import { ruleNamed } from "../../server/src/rules/index.js";

const { outputOf } = gfortranFolder();
const fixtures = fixturesIn("fixes").filter(({ name }) => !name.includes("declined"));
const isFault = ({ select }: (typeof fixtures)[number]) =>
  ruleNamed(select![0])!.level === "error" || ["argument-aliasing", "private-module-variable"].includes(select![0]);

// These programs stop with an error where a value is wrong.
test.each(fixtures.filter(isFault))(
  "the fixes of $name give a program that builds and runs",
  ({ text, path, name, select }) => {
    const result = fixedOneByOne(text, { path, select });
    expect(result).not.toBe(text);
    expect(outputOf(result, name)).toBe("");
  },
);

test.each(fixtures.filter((fixture) => !isFault(fixture)))(
  "the fixes of $name keep its output",
  ({ text, path, name, select }) => {
    const result = fixedOneByOne(fixed(text, { path, select }), { path, select });
    expect(result).not.toBe(text);
    expect(outputOf(result, name)).toBe(outputOf(text, name));
  },
);

test.each(fixturesIn("resize"))(
  "$name prints the same before and after the fixes, here and under gfortran",
  ({ text }) => {
    const result = fixed(text);
    expect(result).toContain("call reallocate(");
    const expected = outputOf(text);
    expect([outputOf(result), run(text).stdout, run(result).stdout]).toEqual([expected, expected, expected]);
  },
);

test.each(fixturesIn("fixes").filter(({ name }) => name.startsWith("manual-resize")))(
  "the translation of $name, with its resizes replaced, prints what gfortran's build prints",
  ({ text, path, name }) => {
    expect(run({ [path]: text }).stdout).toBe(outputOf(text, name));
  },
);
