import { expect, test } from "vitest";
import { casesIn, expectCaseToHold, prepared } from "../support/cases.js";

const cases = casesIn("test/workspace/fixtures/projects");

test.for(cases.filter(({ needsTools, launcher }) => needsTools || launcher))("$name: $about", expectCaseToHold);

test.for(cases.filter(({ native }) => native))("the output kept for $name is gfortran's", (wanted) => {
  expect(prepared(wanted)(["sh", "-c", wanted.native]).stdout).toBe(wanted.stdout);
});
