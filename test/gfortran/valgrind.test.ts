// The counts that test/profiler holds the profiler to are valgrind's.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { programsIn, statedLoss } from "../profiler/programs.js";

const cwd = mkdtempSync(join(tmpdir(), "farport-valgrind-"));
afterAll(() => rmSync(cwd, { recursive: true }));

test.each(programsIn("leaks"))("valgrind finds the loss that $name states", ({ path, text }) => {
  execFileSync("gfortran", ["-w", path, "-o", "program"], { cwd });
  const options = ["--undef-value-errors=no", "--read-inline-info=no"];
  const { stderr, status } = spawnSync("valgrind", [...options, "./program"], { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, expect.stringContaining("HEAP SUMMARY")]);
  const losses = [...stderr.matchAll(/(?:definitely|indirectly) lost: .* in (\d+) blocks/g)];
  expect(losses.reduce((sum, [, blocks]) => sum + Number(blocks), 0)).toBe(statedLoss(text));
});
