import { describe, expect, test } from "vitest";
import { resetTrace, startProfiler } from "../../runtime/src/index.js";
import { run } from "../support/run.js";
import { programsIn, statedLoss } from "./programs.js";

function profiled(name: string, text: string) {
  resetTrace();
  const profiler = startProfiler();
  const outcome = run({ [name]: text }, { trace: true });
  return { ...outcome, profile: profiler.stop() };
}

test.each(programsIn("leaks"))("$name loses the blocks that it states", ({ name, text }) => {
  const { failure, profile } = profiled(name, text);
  expect(failure).toBeUndefined();
  expect(profile.lost.reduce((sum, { blocks }) => sum + blocks, 0)).toBe(statedLoss(text));
});

describe.each([{ trace: true }, { history: true }])("with %o", (options) => {
  test.each(programsIn("faults"))("$name stops, and names the lines", ({ name, text }) => {
    const lineOf = (mark: string) => text.split("\n").findIndex((line) => line.endsWith(`! ${mark}`)) + 1;
    const events = ["allocated", "released"].filter(lineOf).map((mark) => `${mark} at ${name}:${lineOf(mark)}`);
    resetTrace();
    const { status, failure } = run({ [name]: text }, options);
    expect([status, failure?.at?.line]).toEqual([2, lineOf("stops")]);
    expect(failure?.message).toContain(`${events.join(", ")})`);
  });
});

test("implicit allocations are recorded with their call stack, and the profile survives error stop", () => {
  const { status, profile } = profiled(
    "a.f90",
    `module m
contains
  subroutine fill(a, n)
    real(8), allocatable :: a(:), work(:)
    work = [(i, i = 1, n)]
    a = [a, work]
  end subroutine
end module
program p
  use m
  real(8), allocatable :: a(:)
  a = [1, 2]
  call fill(a, 10)
  error stop 3
end program`,
  );
  expect(status).toBe(3);
  expect(profile).toMatchObject({ allocations: 3, deallocations: 2, peakBytes: 16 + 80 + 96, lost: [] });
  expect(profile.liveAtExit).toEqual([{ name: "a", file: "a.f90", line: 6, blocks: 1, bytes: 96 }]);
  expect(profile.routines.map(({ name, bytesAtPeak }) => [name, bytesAtPeak])).toEqual([
    ["m::fill", 176],
    ["p", 16],
  ]);
  expect(profile.peakStacks[0]).toMatchObject({
    name: "p",
    line: 13,
    children: [
      { name: "fill", line: 6, children: [{ name: "a", bytes: 96 }] },
      { name: "fill", line: 5, children: [{ name: "work", bytes: 80 }] },
    ],
  });
});
