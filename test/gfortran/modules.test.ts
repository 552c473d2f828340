import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyEdits, fortranModules, trackWithProfiler } from "../../server/src/rules/index.js";
import { check } from "../support/check.js";
import { gfortranFolder } from "../support/gfortran.js";
import { findingsOf, fixed } from "../support/rules.js";
import { run } from "../support/run.js";

const { folder, outputOf } = gfortranFolder();
const fixture = (name: string) => readFileSync(join(import.meta.dirname, "fixtures/modules", `${name}.f90`), "utf8");

test.each(["reallocate", "profiler"])("the generated module does what the runtime does: %s", (name) => {
  expect(outputOf(fixture(name))).toBe(run(fixture(name)).stdout);
});

test("the generated modules draw no findings, and run here too", () => {
  const modules = Object.fromEntries(fortranModules().map(({ path, text }) => [path, text]));
  for (const text of Object.values(modules)) expect(findingsOf(text)).toEqual([]);
  for (const text of ["reallocate", "profiler"].map(fixture))
    expect(run({ ...modules, "main.f90": text })).toEqual(run(text));
});

describe("Track with the memory profiler", () => {
  const text = fixture("tracked");
  const tracked = (at: string) => {
    const { program, file } = check(text);
    return applyEdits(text, trackWithProfiler(program, file, text.indexOf(at))!.edits);
  };
  const rows = (log: string) =>
    readFileSync(join(folder, log), "utf8")
      .trimEnd()
      .split("\n")
      .slice(2)
      .map((row) => row.trim().replace(/ +/g, " "));

  test("logs each array of a module under its routine, and keeps stat=", () => {
    const result = tracked("module solver");
    const expected = outputOf(text);
    expect([outputOf(result), run(result).stdout]).toEqual([expected, expected]);
    expect(rows("solver_memory.log")).toEqual([
      "+ pivots solve solver",
      "+ order solve solver",
      "+ matrix set_up solver",
      "- pivots solve solver",
      "- order solve solver",
      "- matrix solve solver",
    ]);
  });

  test("logs one routine alone", () => {
    outputOf(tracked("allocate(matrix"));
    expect(rows("set_up_memory.log")).toEqual(["+ matrix set_up solver"]);
  });

  test("still stops where an allocate fails", () => {
    outputOf(tracked("allocate(twice"));
    const { status, stderr } = spawnSync(join(folder, "program"), ["twice"], { cwd: folder, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot allocate twice")]);
  });

  test("is not offered where there is nothing to track", () => {
    const { program, file } = check(
      "pure subroutine s(a)\nreal, allocatable, intent(out) :: a(:)\nallocate(a(1))\nend\n",
    );
    expect(trackWithProfiler(program, file, 0)).toBeUndefined();
  });
});

// Last, since it leaves another ResizableArray in the folder.
test("where the project holds FARLib, a fix relies only on what that does", () => {
  const [library, text] = ["farlib_interface", "with_farlib"].map(fixture);
  const result = fixed(text, { others: { "ResizableArray.f90": library } });
  expect(result.match(/call reallocate\(\w+/g)).toEqual(["a", "m", "a", "a"].map((name) => `call reallocate(${name}`));
  expect(outputOf(library + result)).toBe(outputOf(text));
});
