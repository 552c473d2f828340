import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { execute, migrated, optimised } from "../support/optimised.js";
import { allPrograms } from "../translate/programs.js";

let [tried, withCompiledLoops] = [0, 0];

test.each(allPrograms)("$name, optimised, prints what gfortran's build prints", ({ name, text, flags, expected }) => {
  const program = migrated({ [name]: text }, flags);
  for (const checks of [true, false]) {
    const { outcome, compiledRuns } = execute(optimised(program, checks));
    expect({ stdout: outcome.stdout, error: outcome.error }).toEqual({ stdout: expected });
    tried++;
    withCompiledLoops += Number(compiledRuns > 0);
  }
});

afterAll(() => expect(withCompiledLoops).toBeGreaterThanOrEqual(tried / 3));

test("scalars and arrays that share bytes are compiled, and see each other's stores", () => {
  const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
  const program = optimised(migrated({ "overlaid.f": fixture("overlaid.f") }));
  expect(execute(program)).toMatchObject({ outcome: { stdout: fixture("overlaid.out") }, compiledRuns: 1 });
});
