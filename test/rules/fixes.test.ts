import { describe, expect, test } from "vitest";
import { findingsOf, fixed, fixedOneByOne, fixturesIn } from "../support/rules.js";
import { run } from "../support/run.js";

describe.each([...fixturesIn("fixes"), ...fixturesIn("resize")])("$name", ({ text, path, select }) => {
  const options = { path, select };

  test("has the fixes that its snapshot shows", async () => {
    const result = fixedOneByOne(fixed(text.replace(/ +(! )?expect: .*/g, ""), options), options);
    expect(findingsOf(result, { path, select: [] })).toEqual([]);
    await expect(result).toMatchFileSnapshot(path.replace(/\.\w+$/, ".fixed$&"));
  });

  test("prints the same after its safe fixes, which leave nothing more to fix", () => {
    const result = fixed(text, options);
    expect(fixed(result, options)).toBe(result);
    if (result !== text) expect(run({ [path]: result })).toEqual(run({ [path]: text }));
  });
});
