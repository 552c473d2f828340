import { expect, test } from "vitest";
import { findingsOf, lineOf } from "../support/rules.js";
import { explore, generate, render, repaired } from "./random-programs.js";

const select = ["double-allocate", "deallocate-unallocated", "use-unallocated", "dangling-pointer", "out-of-bounds"];
const seeds = Array.from({ length: 30 }, (_, index) => index + 1);

test("no error is reported at a statement that random procedures run without one", () => {
  for (const seed of seeds) {
    const lines = repaired(generate(seed));
    const { reached } = explore(lines);
    const { text, statementAt } = render(lines);
    const alarms = findingsOf(text, { select }).filter((finding) => reached.has(statementAt(lineOf(finding))!));
    expect(
      alarms.map(({ message }) => message),
      text,
    ).toEqual([]);
  }
});

test("most random procedures that go wrong have an error at a statement where they do", () => {
  const faulty = seeds.map(generate).filter((lines) => explore(lines).faults.size > 0);
  const caught = faulty.filter((lines) => {
    const { faults } = explore(lines);
    const { text, statementAt } = render(lines);
    return findingsOf(text, { select }).some((finding) => faults.has(statementAt(lineOf(finding))!));
  });
  expect(faulty.length).toBeGreaterThan(20);
  expect(caught.length / faulty.length).toBeGreaterThan(0.85);
});
