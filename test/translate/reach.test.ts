import { describe, expect, test } from "vitest";
import { componentsOf } from "../../server/src/translate/plan/components.js";
import { Project } from "../support/project.js";

const MAIN = "program p\nuse library\ncall wanted()\nend\n";
const library = (more: string) => `module library
contains
subroutine wanted()
  integer :: n
  common /shared/ n
  print '(i0)', n
end subroutine
${more}
end module
`;

describe("run takes only the module procedures that the program reaches", () => {
  test("the others can lack modules and procedures, and draw no warnings", () => {
    const unused = "subroutine unused(q)\nuse absent\nreal(16) :: q\ncall nowhere(q)\nend subroutine";
    const project = new Project({ "p.f90": MAIN, "library.f90": library(unused) });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "0\n", stderr: "" });
  });

  test("one that is never called still gives a common block its first values", () => {
    const unused = "subroutine unused()\ncommon /shared/ n\ndata n /42/\nend subroutine";
    expect(new Project({ "p.f90": MAIN, "library.f90": library(unused) }).farport("run", ".").stdout).toBe("42\n");
  });

  test("a syntax error anywhere in a used module, and any error in the program's own file, are still reported", () => {
    const broken = new Project({
      "p.f90": MAIN,
      "library.f90": library("subroutine unused()\nx = = 1\nend subroutine"),
    });
    expect(broken.farport("run", ".")).toMatchObject({ status: 3, stderr: expect.stringContaining("library.f90:9") });
    const own = new Project({ "p.f90": library("subroutine unused()\ngoto 5\nend subroutine") + MAIN });
    expect(own.farport("run", ".")).toMatchObject({ status: 3, stderr: expect.stringContaining("the label 5") });
  });

  test("a submodule is parsed only if one of its procedures is needed", () => {
    const body = (name: string, statement: string) =>
      `submodule (library) of_${name}\ncontains\nmodule procedure ${name}\n${statement}\nend procedure\nend submodule\n`;
    const project = new Project({
      "library.f90":
        "module library\ninterface\nmodule subroutine other\nend\nmodule subroutine wanted\nend\nend interface\nend\n",
      "other.f90": body("other", "x = = 1"),
      "wanted.f90": body("wanted", "error stop 5"),
      "p.f90": MAIN,
    });
    expect(project.farport("run", ".")).toMatchObject({ status: 5, stderr: "ERROR STOP 5\n" });
  });

  test("a type reaches its final procedure", () => {
    const project = new Project({
      "p.f90": `module m
type :: base
contains
  final :: done
end type
contains
subroutine done(x)
  type(base) :: x
  print '(a)', 'done'
end subroutine
end module
use m
block
  type(base), allocatable :: x
  allocate(x)
end block
end
`,
    });
    expect(project.farport("run", "p.f90").stdout).toBe("done\n");
  });
});

test("a chain of 3,000 modules runs in a heap of 400 MB", () => {
  const modules = Array.from({ length: 3000 }, (_, index) => {
    const variables = Array.from({ length: 10 }, (_, each) => `v${index}_${each} = ${each}`);
    return `module m${index}\n${index > 0 ? `use m${index - 1}\n` : ""}integer :: ${variables.join(", &\n")}\nend module\n`;
  });
  const project = new Project({ "chain.f90": `${modules.join("")}use m2999\nprint '(i0)', v0_3 + v2999_4\nend\n` });
  project.environment = { NODE_OPTIONS: "--max-old-space-size=400" };
  expect(project.farport("run", "chain.f90")).toEqual({ status: 0, stdout: "7\n", stderr: "" });
});

test("componentsOf joins exactly the nodes that reach one another", () => {
  const edges: Record<string, string[]> = { a: ["b"], b: ["c", "d"], c: ["a"], d: ["e"], e: ["d"], f: ["a", "e"] };
  const components = componentsOf(Object.keys(edges), (node) => edges[node]);
  const groupOf = (node: string) =>
    Object.keys(edges).filter((other) => components.get(other) === components.get(node));
  expect(["a", "d", "f"].map(groupOf)).toEqual([["a", "b", "c"], ["d", "e"], ["f"]]);
});
