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
