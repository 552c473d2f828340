import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { FARPORT, Project } from "../support/project.js";

test("both runs get the folder's files, the arguments and the input, and leave the folder alone", () => {
  const project = new Project({
    "a_main.F90": `use scales
      use ResizableArray
      real, allocatable :: x(:)
      character(8) :: word
      allocate(x(1))
      call reallocate(x, 2)
      read *, x(1)
      open(10, file='data/in.txt'); read(10, *) x(2)
      call get_command_argument(1, word)
      print *, x * factor * EXTRA, word
      open(11, file='out.bin', form='unformatted', status='new'); write(11) x
      end`,
    "z_scales.f": "      MODULE SCALES\n      PARAMETER (FACTOR = 2.5)\n      END\n",
    "data/in.txt": "4\n",
  });
  const before = readdirSync(project.folder);
  const args = [FARPORT, "verify", ".", "-DEXTRA=3", "--", "hello"];
  expect(spawnSync(process.execPath, args, { cwd: project.folder, input: "1.5\n", encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "gfortran and Farport agree: 1 line of output, 1 written file, exit status 0.\n",
  });
  expect(readdirSync(project.folder)).toEqual(before);
});

test("the first difference is shown, unless it is within the tolerance", () => {
  // Farport computes this kind as a double.
  const project = new Project({ "third.f90": "print *, 'same'\nprint '(f23.20)', 1.0_16 / 3 + 1d-17\nend\n" });
  const { status, stdout } = project.farport("verify", "third.f90");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^The output differs at line 2:\n {2}gfortran: {2}0\.33333333333333334333\n {2}farport: {3}0\.333/,
  );
  expect(project.farport("verify", "third.f90", "--tolerance", "1e-12").status).toBe(0);
});

test("a compiler that is missing is named", () => {
  const { status, stderr } = new Project({ "p.f90": "end\n" }).farport("verify", "p.f90", "--compiler", "./absent");
  expect({ status, stderr }).toMatchObject({ status: 2, stderr: expect.stringMatching(/cannot start .*absent/) });
});

test("a procedure that is missing and never called keeps neither side from running", () => {
  const project = new Project({ "p.f90": "print *, 1\nif (command_argument_count() > 0) call plot(1)\nend" });
  expect(project.farport("verify", "p.f90")).toMatchObject({ status: 0, stdout: expect.stringContaining("agree") });
  expect(project.farport("verify", "p.f90", "--strict").status).toBe(3);
  expect(project.farport("verify", "p.f90", "--stub", "pl*", "--", "plot")).toMatchObject({ status: 0, stderr: "" });
});

test("a line on which gfortran's build differs from itself is counted, and hides no other", () => {
  const clock = "integer(8) :: now\ncall system_clock(now)\nprint *, now\n";
  const project = new Project({ "a.f90": `${clock}end\n`, "b.f90": `${clock}print '(f23.20)', 1.0_16 / 3\nend\n` });
  expect(project.farport("verify", "a.f90")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("not compared: 1 line"),
  });
  expect(project.farport("verify", "b.f90")).toMatchObject({ status: 1, stdout: expect.stringContaining("at line 2") });
});

test("both runs have the same argument 0, and each starts itself by it", () => {
  const project = new Project({
    "again.f90": `use iso_fortran_env
      character(99) :: name
      call get_command_argument(0, name)
      print *, trim(name), command_argument_count()
      flush(output_unit)
      if (command_argument_count() == 0) call execute_command_line(trim(name) // ' once')
      end`,
  });
  expect(project.farport("verify", ".").stdout).toContain("agree: 2 lines of output");
});
