import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FLOW_RULES } from "../../server/src/rules/flow/index.js";
import { findingsOf, lineOf } from "../support/rules.js";

test("correct trees, lists, containers and error handling get no finding", () => {
  const text = readFileSync(join(import.meta.dirname, "fixtures", "idioms.f90"), "utf8");
  const select = [...FLOW_RULES.filter(({ level }) => level !== "off").map(({ name }) => name), "semantic-error"];
  expect(findingsOf(text, { select }).map((finding) => `${lineOf(finding)}: ${finding.message}`)).toEqual([]);
});
