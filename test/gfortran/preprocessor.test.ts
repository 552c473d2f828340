import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { MACRO_CASES } from "../source/macro-cases.js";
import { sourceOf } from "../support/parse.js";

const folder = mkdtempSync(join(tmpdir(), "farport-cpp-"));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(MACRO_CASES)("gfortran expands %s as the unit tests expect", (_, text, expected) => {
  const path = join(folder, "case.F90");
  writeFileSync(path, `${text}\n`);
  const source = sourceOf(execFileSync("gfortran", ["-E", "-P", path], { encoding: "utf8" }));
  const statements = source.statements.map(({ start, end }) => source.text.slice(start, end).replace(/\s+/g, " "));
  expect(statements.join("; ")).toBe(expected);
});
