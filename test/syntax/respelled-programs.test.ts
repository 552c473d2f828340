import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findingsOf, fixed } from "../support/rules.js";
import { run } from "../support/run.js";
import { spellings } from "./respell.js";

const program = readFileSync(new URL("fixtures/grow.f90", import.meta.url), "utf8");
const { stdout } = run(program);
const rulesOf = (text: string, path?: string) => findingsOf(text, { path }).map(({ rule }) => rule);

test("re-spelling changes neither the findings nor the output", () => {
  expect(stdout).toContain("card:  5");
  expect(rulesOf(program)).toContain("manual-resize");
  const same = fc.property(spellings(program), ({ path, text }) => {
    expect(rulesOf(text, path)).toEqual(rulesOf(program));
    expect(run({ [path]: text }).stdout).toBe(stdout);
  });
  fc.assert(same, { seed: 7, numRuns: 15, endOnFailure: true });
});

test("a fix keeps the form, the line ends and the output of any spelling", () => {
  const kept = fc.property(spellings(program), ({ path, text }) => {
    const result = fixed(text, { path });
    // No fix is offered where statements share a line that it would have to part.
    fc.pre(path === "test.f" || result !== text);
    expect(rulesOf(result, path)).not.toContain("manual-resize");
    expect(new Set(result.match(/\r\n?|\n/g))).toEqual(new Set(text.match(/\r\n?|\n/g)));
    if (path === "test.f") for (const line of result.split(/\r\n?|\n/)) expect(line.slice(72)).toMatch(/^(\d{8})?$/);
    expect(run({ [path]: result }).stdout).toBe(stdout);
  });
  fc.assert(kept, { seed: 8, numRuns: 15, endOnFailure: true });
});
