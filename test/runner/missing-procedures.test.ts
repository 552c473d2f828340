import { expect, test } from "vitest";
import { Project } from "../support/project.js";

const plotting = (count: number) => `program foil
interface
subroutine open_window(n) bind(c, name='OpenWindow')
integer, value :: n
end subroutine
end interface
print *, 'lift'
if (command_argument_count() == 0) stop
call open_window(3)
${Array.from({ length: count }, (_, index) => `call draw${index}`).join("\n")}
end`;

test("missing procedures get one short warning, and stop only a run that calls one", () => {
  const project = new Project({ "p.f90": plotting(40) });
  const { status, stdout, stderr } = project.farport("run", "p.f90");
  expect({ status, stdout }).toEqual({ status: 0, stdout: " lift\n" });
  expect(stderr).toMatch(/^p\.f90:9:\d+: warning: 41 procedures .*'open_window', 'draw0', .* and 33 more\n/);
  expect(stderr.trimEnd().split("\n").length).toBeLessThan(5);
  expect(project.farport("run", "p.f90", "--", "plot")).toMatchObject({
    status: 3,
    stdout: " lift\n",
    stderr: expect.stringContaining("p.f90:9: run-time error: 'open_window' is not defined"),
  });
});

test("--strict names each, and runs nothing", () => {
  const { status, stdout, stderr } = new Project({ "p.f90": plotting(2) }).farport("run", "p.f90", "--strict");
  expect({ status, stdout }).toEqual({ status: 3, stdout: "" });
  expect(stderr.match(/error: the procedure '\w+'/g)).toHaveLength(3);
});

test("--stub lets missing subroutines do nothing, and leaves functions and defined subroutines alone", () => {
  const project = new Project({
    "p.f90": `${plotting(2).replace(/end$/, "print *, drawn(1)\nend")}\nsubroutine draw1\nprint *, 'mine'\nend`,
  });
  expect(project.farport("run", "p.f90", "--", "plot").stderr).toContain("--stub open_window");
  expect(project.farport("run", "p.f90", "--stub", "Open_Window,draw*", "--", "plot")).toMatchObject({
    status: 3,
    stdout: " lift\n mine\n",
    stderr: expect.stringMatching(/^[^\n]*warning: the procedure 'drawn' [^]*run-time error: 'drawn'/),
  });
  expect(project.farport("run", "p.f90", "--stub", "a|b").status).toBe(2);
});
