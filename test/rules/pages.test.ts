import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { explainRule, RULE_NAMES, RULES } from "../../server/src/rules/index.js";
import { rulePages } from "../../server/src/rules/pages.js";
import { findingsOf } from "../support/rules.js";

const folder = join(import.meta.dirname, "../../docs/rules");

test("docs/rules is what `node scripts/rule-pages.mjs` writes", () => {
  const written = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")] as const);
  expect(new Map(written)).toEqual(rulePages());
});

test.each(RULES)("the example of $name shows it", ({ name, example }) => {
  expect(new Set(findingsOf(example, { select: [name] }).map(({ rule }) => rule))).toEqual(new Set([name]));
});

test("every name that a finding can have is explained, and no other", () => {
  for (const name of RULE_NAMES) expect(explainRule(name)).toContain(`# ${name}\n`);
  expect(explainRule("constructor")).toBeUndefined();
});
