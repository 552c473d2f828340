import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../support/project.js";

const fixtures = join(import.meta.dirname, "../io/fixtures");

test.each(readdirSync(fixtures).filter((name) => name.endsWith(".f90")))(
  "the output kept for %s is gfortran's",
  (name) => {
    const { folder: cwd } = new Project();
    execFileSync("gfortran", ["-w", join(fixtures, name), "-o", "program"], { cwd });
    const output = execFileSync("./program", { cwd, input: "", encoding: "utf8" });
    expect(output).toBe(readFileSync(join(fixtures, name.replace(/f90$/, "out")), "utf8"));
  },
);
