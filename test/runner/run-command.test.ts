import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { FARPORT, Project } from "../support/project.js";

test("a program has the caller's folder, streams and arguments, and its own exit status", () => {
  const project = new Project({
    "src/main.f90": `use greetings
      character(20) :: name, mark
      read '(a)', name
      call get_command_argument(1, mark)
      print '(3a)', greeting, trim(name), trim(mark)
      open(10, file='left.txt'); write(10, '(i0)') visits()
      stop 7
      end`,
    "src/z.f90": "module greetings\ncharacter(*), parameter :: greeting = 'Grüße, '\ninteger, external :: visits\nend",
    "src/old.f": "      INTEGER FUNCTION VISITS()\n      COMMON /C/ N\n      VISITS = N\n      END\n",
    "src/data.f": "      BLOCK DATA\n      COMMON /C/ N\n      DATA N /3/\n      END\n",
  });
  const options = { cwd: project.folder, input: "Zoë\n", encoding: "utf8" } as const;
  const ran = spawnSync(process.execPath, [FARPORT, "run", "src", "--", "--help"], options);
  expect(ran).toMatchObject({ status: 7, stdout: "Grüße, Zoë--help\n", stderr: "STOP 7\n" });
  expect(project.text("left.txt")).toBe("3\n");
});

test("recursion can go deep, and a run-time error shows its Fortran lines", () => {
  const project = new Project({
    "deep.f90": `integer :: a(3)
      print '(i0)', depth(500000)
      call poke(4)
      contains
      recursive integer function depth(n) result(d)
        d = 0
        if (n > 0) d = 1 + depth(n - 1)
      end function
      subroutine poke(i)
        a(i) = 1
      end subroutine
      end`,
  });
  const { status, stdout, stderr } = project.farport("run", "deep.f90");
  expect({ status, stdout }).toEqual({ status: 2, stdout: "500000\n" });
  expect(stderr).toMatch(
    /^deep\.f90:10: run-time error: .*\ba\b.*\n {2}10 \| a\(i\) = 1\n {2}called from main at deep\.f90:3\n$/,
  );
});

test("there must be exactly one main program", () => {
  const project = new Project({ "a.f90": "program a\nend", "b.f90": "program b\nend", "m.f90": "module m\nend" });
  expect(project.farport("run", "m.f90")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no main program"),
  });
  expect(project.farport("run", ".")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--target a .*\n.*--target b /),
  });
});

test("a profile survives an error, and a leak can fail the run", () => {
  const leak = "real, pointer :: p(:)\nallocate(p(10))\nallocate(p(1))\n";
  const project = new Project({ "leak.f90": `${leak}end`, "dies.f90": `${leak}error stop 4\nend` });
  expect(project.farport("run", "leak.f90", "--fail-on-leak")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("leak.f90:2"),
  });
  expect(project.farport("run", "dies.f90", "--profile", "p.json").status).toBe(4);
  expect(JSON.parse(project.text("p.json")).lost).toMatchObject([{ name: "p", line: 2, bytes: 40 }]);
  expect(project.farport("run", "leak.f90", "--profile", "p.html").status).toBe(0);
  expect(project.text("p.html")).toContain("allocate(p(10))");
});

test("--no-kernels lifts the limit on the arrays of a compiled loop", () => {
  const project = new Project({
    "large.f90": `do i = 1, 2
        call touch(i)
      end do
      contains
      subroutine touch(n)
        real(8), allocatable :: a(:)
        allocate(a(300000000))
        a(n) = n
        if (n == 2) print '(f3.1)', sum(a(:n))
      end subroutine
      end`,
  });
  expect(project.farport("run", "large.f90")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--no-kernels/),
  });
  expect(project.farport("run", "--no-kernels", "large.f90")).toMatchObject({ status: 0, stdout: "2.0\n" });
});

test("a program can start itself by its argument 0, with the same options and in another folder", () => {
  const project = new Project({
    "it's here/self-test.F90": `character(99) :: name
      call get_command_argument(0, name)
      if (command_argument_count() == 0) call execute_command_line('cd below && ' // trim(name) // ' "a b" c')
      open(10, file='count.txt'); write(10, '(i0)') SCALE * command_argument_count()
      end`,
    "below/count.txt": "",
  });
  expect(project.farport("run", "it's here", "-DSCALE=7")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect([project.text("count.txt"), project.text("below/count.txt")]).toEqual(["0\n", "14\n"]);
});
