import { expect, test } from "vitest";
import { FLOW_RULES } from "../../server/src/rules/flow/index.js";
import { gfortranFolder } from "../support/gfortran.js";
import { fixed, fixturesIn } from "../support/rules.js";

const { outputOf } = gfortranFolder();
const errors = FLOW_RULES.filter(({ level }) => level === "error").map(({ name }) => name);

// Their faults lie on paths that they do not take, and they stop with an error where a value is wrong.
const safelyFixed = fixturesIn("fixes").filter(
  ({ text, path, select }) => errors.includes(select![0]) && fixed(text, { path, select }) !== text,
);

test("three rules for errors have a safe fix", () => {
  const rules = new Set(safelyFixed.map(({ select }) => select![0]));
  expect([...rules]).toEqual(["deallocate-unallocated", "double-allocate", "undefined-pointer"]);
});

test.each(safelyFixed)("$name runs alike before and after its safe fixes", ({ text, path, name, select }) => {
  expect(outputOf(fixed(text, { path, select }), name)).toBe(outputOf(text, name));
});
