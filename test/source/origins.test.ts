import { describe, expect, test } from "vitest";
import { installFypp } from "../support/fypp.js";
import { faulty, Project, RESIZE } from "../support/project.js";

describe("line markers", () => {
  test("lead a finding to the file that they name, whether or not it is there", () => {
    const project = new Project({
      "a.f90": `# 30 "gone.src"\n${faulty("a")}`,
      "b.f90": `#line 2 "there.src"\n${faulty("b")}`,
      "there.src": `! one more line\n${faulty("b")}`,
      "c.f90": `#line 100\n${faulty("c")}`,
    });
    const { findings } = project.check(".");
    expect(findings.map(({ file, line, column }) => `${file}:${line}:${column}`)).toEqual([
      "c.f90:103:3",
      "gone.src:33:3",
      "there.src:5:3",
    ]);
  });

  test("give __FILE__ and __LINE__ their values, in their own file only", () => {
    const show = "print '(a,1x,i0)', __FILE__, __LINE__\n";
    const project = new Project({
      "a.F90": `${show}# 40 "model.src"\n${show}#include "part.h"\n${show}#line 7\n${show}#if 0\n#line 90\n#endif\n${show}end\n`,
      "part.h": "print '(i0)', __LINE__\n",
    });
    const { stdout } = project.farport("run", "a.F90");
    expect(stdout).toBe("a.F90 1\nmodel.src 40\n1\nmodel.src 42\nmodel.src 7\nmodel.src 11\n");
  });

  test("keep fix from editing either file", () => {
    const marked = `# 1 "there.src"\n${RESIZE}`;
    const project = new Project({ "a.f90": marked, "there.src": RESIZE });
    expect(project.check(".").findings).toMatchObject([{ file: "there.src", line: 6, fixable: false }]);
    project.farport("fix", ".");
    expect([project.text("a.f90"), project.text("there.src")]).toEqual([marked, RESIZE]);
  });
});

describe("foreign syntax", () => {
  const KERNEL = `module kernels
  use cudafor
  real, constant :: factor
contains
  attributes(global) launch_bounds(256, 2) subroutine scale(a)
    real :: a(*)
    attributes(device) :: a
    real, shared :: tile(64)
  end subroutine
end module
program main
  use kernels
  real, device, &
    allocatable :: a(:)
  allocate(a(64))
  call scale<<<1, &
    dim3(64, 1, 1)>>>(a)
  allocate(a(64))
end program
`;

  test.each(["main.cuf", "main.f90"])("CUDA Fortran in %s is checked, and refused by name", (name) => {
    const project = new Project({ [name]: KERNEL });
    expect(project.check(".").places).toEqual([`${name}:2 missing-dependency`, `${name}:18 double-allocate`]);
    expect(project.farport("run", ".")).toMatchObject({ status: 3, stderr: expect.stringContaining("CUDA Fortran") });
  });

  test("CUDA Fortran behind a macro that is off does not count", () => {
    const project = new Project({ "main.F90": "#ifdef _CUDA\nuse cudafor\n#endif\nprint '(a)', '<<<x>>>(1)'\nend\n" });
    expect(project.farport("run", ".").stdout).toBe("<<<x>>>(1)\n");
  });

  test("a pFUnit test is checked, and refused by name", () => {
    const test =
      "@test\nsubroutine t()\nreal, allocatable :: a(:)\nallocate(a(1))\n@assertEqual(1, &\n  size(a))\nallocate(a(1))\nend\n";
    const project = new Project({ "t.pf": test });
    expect(project.check(".").places).toEqual(["t.pf:7 double-allocate"]);
    expect(project.farport("run", "t.pf")).toMatchObject({ status: 3, stderr: expect.stringContaining("pFUnit") });
  });
});

test("without fypp, templates draw one message that says how to install it", () => {
  const project = new Project({
    "main.f90": "use a\nuse b\nend\n",
    "a.fypp": "module a\nend\n",
    "b.fypp": "module b\nend\n",
  });
  project.environment = { PATH: project.folder };
  const { status, stderr } = project.farport("run", ".");
  expect([status, stderr.match(/error: /g)?.length]).toEqual([3, 1]);
  expect(stderr).toContain("pip install fypp");
  expect(project.farport("check", ".").stdout.match(/pip install fypp/g)).toHaveLength(1);
});

test("a translation is made again when fypp's version changes", () => {
  const project = new Project({ "main.fypp": "print '(a)', '@VERSION@'\nend\n" });
  const outputs = ["3.1", "3.1", "3.2"].map((version) => {
    project.environment = { PATH: installFypp(project, version) };
    return project.farport("run", "main.fypp").stdout;
  });
  expect(outputs).toEqual(["3.1\n", "3.1\n", "3.2\n"]);
  expect(project.text(".tools/expansions")).toBe("..");
});
