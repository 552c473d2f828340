import { test } from "vitest";
import { casesIn, expectCaseToHold } from "../support/cases.js";

// The gfortran suite runs the cases that need more than Node, or a shell's limits.
const cases = casesIn("test/workspace/fixtures/projects").filter(({ needsTools, launcher }) => !needsTools && !launcher);

test.for(cases)("$name: $about", expectCaseToHold);
