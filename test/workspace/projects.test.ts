import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { faulty, Project, STORE, USER } from "../support/project.js";

const filesOf = ({ findings }) => findings.map(({ file }) => file);
const faultsIn = (...names: string[]) => Object.fromEntries(names.map((name, index) => [name, faulty(`s${index}`)]));
const GUARDED = `#ifdef FAULT\n#include "body.h"\n#endif\n`;

describe("walking a folder", () => {
  test("honours .gitignore files above and below, and follows no link twice", () => {
    const project = new Project({
      ".git/HEAD": "",
      ".gitignore": "build/\n*.f90\n!keep*.f90\n",
      "src/.gitignore": "/keep2.f90\n",
      ...faultsIn("src/a.f90", "src/A.F90", "src/keep1.f90", "src/keep2.f90", "src/build/b.F90", "src/.old/c.F90"),
    });
    symlinkSync("..", project.path("src/up"));
    symlinkSync("keep1.f90", project.path("src/keep3.f90"));
    expect(filesOf(project.check("src"))).toEqual(["src/A.F90", "src/keep1.f90"]);
    expect(filesOf(project.check("src/a.f90", "src/build"))).toEqual(["src/a.f90", "src/build/b.F90"]);
  });

  test("keeps to the sources, exclusions, extensions and overrides of farport.json", () => {
    const project = new Project({
      "farport.json": `\ufeff{ // comments are fine
        "sources": ["src", "tools/*.f90"], "exclude": ["old/"], "extensions": [".pf"],
        "overrides": [{ "files": ["src/quiet*"], "rules": { "double-allocate": "off" } }], }`,
      ...faultsIn(
        "src/a.f90",
        "src/b.pf",
        "src/old/c.f90",
        "src/quiet.f90",
        "tools/d.f90",
        "tools/x/e.f90",
        "misc/f.f90",
      ),
    });
    expect(filesOf(project.check("."))).toEqual(["src/a.f90", "src/b.pf", "tools/d.f90"]);
    expect(filesOf(project.check("misc"))).toEqual(["misc/f.f90"]);
  });
});

describe("finding what a file needs", () => {
  test("finds the nearest module and include with no set-up, and reports in the included file once", () => {
    const project = new Project({
      "one/app/user.f90": USER,
      "one/lib/store.f90": STORE,
      "two/lib/store.f90": STORE.replace("deallocate(a)", "a = 0"),
      "one/app/a.F90": '#include "Body.h"\n',
      "one/app/b.F90": '#include "body.h"\n',
      "headers/body.h": faulty(),
    });
    expect(project.check("one/app").places).toEqual([
      "headers/body.h:4 double-allocate",
      "one/app/user.f90:6 use-unallocated",
    ]);
  });

  test("does not guess between two modules, until -I chooses", () => {
    const project = new Project({ "app/user.f90": USER, "a/store.f90": STORE, "b/store.f90": `${STORE}! differs\n` });
    expect(project.check("app")).toMatchObject({
      status: 0,
      findings: [{ rule: "missing-dependency", message: expect.stringMatching(/a\/store\.f90 or .*b\/store\.f90/) }],
    });
    expect(project.check("app", "-I", "b").places).toEqual(["app/user.f90:6 use-unallocated"]);
  });

  test("guesses between two headers of macros to check, and never to run", () => {
    const project = new Project({
      "src/a.F90": '#include "kinds.h"\nmy_real x\nprint *, kind(x)\nend\n',
      "r4/kinds.h": "#define my_real real\n",
      "r8/kinds.h": "#define my_real double precision\n",
    });
    expect(project.check("src")).toMatchObject({ status: 0, places: ["src/a.F90:1 missing-dependency"] });
    expect(project.farport("run", "src")).toMatchObject({ status: 3, stderr: expect.stringContaining("r8/kinds.h") });
    expect(project.farport("run", "src", "-Ir8").stdout.trim()).toBe("8");
  });

  test("gives one note for a missing module or include, and no error", () => {
    const user = (name: string) =>
      `subroutine ${name}()\n use mpi\n implicit none\n include 'mpif.h'\n allocate(buffer(n))\nend\n`;
    expect(new Project({ "a.f90": user("a"), "b.f90": user("b") }).check(".")).toMatchObject({
      status: 0,
      places: ["a.f90:2 missing-dependency", "a.f90:4 missing-dependency"],
    });
  });

  test("draws no false error from a fragment, whatever its extension", () => {
    const fragment = "allocate(work(n))\nif (n > 1) then\n";
    const project = new Project({
      "part.inc": fragment,
      "part.f90": fragment,
      "whole.f90": "subroutine s(n)\nreal, allocatable :: work(:)\ninclude 'part.f90'\nend if\nend\n",
    });
    expect(project.check(".", "part.inc")).toMatchObject({ status: 0, places: [] });
  });

  test("runs with the project's modules and external procedures", () => {
    const project = new Project({
      "app/main.f90": "use answers\nprint '(i0)', answer\nend\n",
      "app/caller.f90": "call helper()\nend\n",
      "lib/answers.f90": "module answers\ninteger :: answer = 42\nend\n",
      "lib/helper.f90": "subroutine helper()\nprint '(a)', 'helped'\nend\n",
    });
    expect(project.farport("run", "app/main.f90").stdout).toBe("42\n");
    expect(project.farport("run", "app/caller.f90")).toEqual({ status: 0, stdout: "helped\n", stderr: "" });
  });

  test("links as with a library: the program's own procedure wins for every caller, and a tie is refused", () => {
    const says = (name: string, text: string) => `subroutine ${name}()\nprint '(a)', '${text}'\nend\n`;
    const project = new Project({
      "main.f90": `call solve()\nend\n${says("fail", "own")}`,
      "lib/solve.f90": "subroutine solve()\ncall fail()\ncall norm()\nend\n",
      "lib/fail.f90": says("fail", "library"),
      "lib/norm.f90": says("norm", "new"),
      "lib/old/norm.f90": says("norm", "old"),
    });
    expect(project.farport("run", "main.f90", "lib").stdout).toBe("own\nnew\n");
    project.write({ "lib/norm2.f90": says("norm", "other") });
    expect(project.farport("run", "main.f90", "lib")).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("in both"),
    });
  });
});

describe("defaults from other tools", () => {
  const files = { "src/a.F90": GUARDED, "chosen/body.h": faulty(), "other/body.h": "\n" };

  test.each([
    ["fpm.toml", 'name = "x"\n[library]\ninclude-dir = "chosen"\n[preprocess.cpp]\nmacros = ["FAULT"]\n'],
    [".fortls", '{ "include_dirs": ["cho*"], "pp_defs": { "FAULT": "" } }'],
    ["farport.json", '{ "includeDirs": ["chosen"], "defines": { "FAULT": true } }'],
  ])("%s gives macros and include folders", (name, text) => {
    expect(filesOf(new Project({ ...files, [name]: text }).check("src"))).toEqual(["chosen/body.h"]);
  });

  test("the command line wins, and a broken file of another tool is only a warning", () => {
    const project = new Project({ ...files, "fpm.toml": "[broken", "farport.json": '{ "includeDirs": ["other"] }' });
    const result = project.check("src", "-DFAULT", "-I", "chosen");
    expect(filesOf(result)).toEqual(["chosen/body.h"]);
    expect(result.stderr).toMatch(/^farport: warning: fpm\.toml:1:/);
  });

  test("an fpm package runs its application, with its dependencies", () => {
    const project = new Project({
      "fpm.toml": 'name = "x"\n',
      "app/main.f90": "use dep\nprint '(i0)', n\nend\n",
      "test/check.f90": "stop 1\nend\n",
      "build/dependencies/dep/src/dep.f90": "module dep\ninteger :: n = 5\nend\n",
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "5\n", stderr: "" });
  });
});
