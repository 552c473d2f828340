import { FLOW_RULES } from "../../server/src/rules/flow/index.js";
import { expect, test } from "vitest";
import { RULES } from "../../server/src/rules/index.js";
import { findingsOf, fixturesIn, lineOf } from "../support/rules.js";

const flowRules = FLOW_RULES.map(({ name }) => name);
const fixtures = fixturesIn(".").map((fixture) => ({
  ...fixture,
  select: fixture.select ?? (fixture.name.startsWith("flow") ? flowRules : undefined),
}));

test("each of the 30 rules has its cases", () => {
  expect(RULES).toHaveLength(30);
  expect(fixturesIn("cases").map(({ select }) => select![0])).toEqual(RULES.map(({ name }) => name).sort());
});

test.each(fixtures)("$name has findings on its marked lines and on no others", ({ text, path, select }) => {
  const lines = text.split("\n");
  const shown = (line: number, rule: string) => `${line} ${rule}: ${lines[line - 1].trim()}`;
  const marked = lines.flatMap((line, index) =>
    [...line.matchAll(/expect: ([\w-]+)/g)].map(([, rule]) => shown(index + 1, rule)),
  );
  const found = findingsOf(text, { path, select }).map((finding) => shown(lineOf(finding), finding.rule));
  expect([...new Set(found)]).toEqual(marked);
});
