import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { Project } from "../support/project.js";
import { run } from "../support/run.js";
import { dialectPrograms } from "../translate/programs.js";

const { outputOf } = gfortranFolder();
const kinds = dialectPrograms.find(({ name }) => name === "real-8.f90")!.text;

test.each([
  [["-fdefault-integer-8"]],
  [["-finteger-4-integer-8"]],
  [["-freal-4-real-8"]],
  [["-fdefault-integer-8", "-fdefault-real-8", "-fdefault-double-8"]],
])("kinds and intrinsics follow %s", (flags) => {
  expect(run(kinds, { flags }).stdout).toBe(outputOf(kinds, "kinds.f90", ["-w", ...flags]));
});

test("verify gives a flag to both sides, in the spelling of each", () => {
  const project = new Project({ "main.f90": "print *, 1.0 / 3\nend\n" });
  const { status, stderr } = project.farport("verify", "main.f90", "--flag=-r8", "--flag=-O2");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("verify gives __FILE__ the same value on both sides", () => {
  const project = new Project({ "src/main.F90": "print *, __FILE__, __LINE__\nend\n" });
  expect(project.farport("verify", "src/main.F90").status).toBe(0);
});
