import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { planUpdate } from "../../server/src/migrate/index.js";
import { linkDependencies } from "../support/migrated-project.js";
import { Project } from "../support/project.js";

test("errors show the Fortran line, and the TypeScript line once the file is edited", () => {
  const sum = Array(30).fill("a(1)").join(" + &\n");
  const project = new Project({
    "p.f90": `program p\ninteger :: a(2) = 1, i = 3\nprint *, ${sum}\nprint *, a(i)\nend`,
  });
  expect(project.farport("migrate", "p.f90", "--out", "out").status).toBe(0);
  const node = linkDependencies(project);
  const start = () => (node("build.js"), node("--enable-source-maps", "dist/start.js"));
  expect(start()).toMatchObject({
    status: 2,
    stdout: "          30\n",
    stderr: expect.stringMatching(/^Fortran runtime error: .*\n.*p\.f90:33:/),
  });
  project.write({ "out/src/p.ts": `// Mine now.\n${project.text("out/src/p.ts")}` });
  expect(start().stderr).toMatch(/\n.*p\.ts:\d+:/);
});

test("a library exports its public names with types, and reports what is left to do", () => {
  const project = new Project({
    "roots.f90": readFileSync(join(root, "examples/roots.f90")),
    "more.f90": `module more
      contains
      subroutine polynomial(n)
        call mpi_init(n)
      end subroutine
      subroutine odd(x)
        print *, z'ff'
      end subroutine
      end module
      real function half(x)
        half = x / 2
      end`,
  });
  expect(project.farport("migrate", ".", "--out", "out").status).toBe(3);
  expect(existsSync(project.path("out"))).toBe(false);
  expect(project.farport("migrate", ".", "--out", "out", "--keep-going").status).toBe(0);
  expect(project.text("out/MIGRATION.md")).toMatch(
    /\| odd \| \.\.\/more\.f90:7 \|[^]*\| mpi\\_init \| \.\.\/more\.f90:4 \|/,
  );

  const node = linkDependencies(project);
  project.write({
    "out/src/index.ts": `${project.text("out/src/index.ts")}
      import * as library from "./index.js";
      const { ref, Real64Array } = library.runtime;
      const f = (x: number): number => library.roots_polynomial(Real64Array.from([-2, 0, 1]), x);
      console.log(library.bisect(f, 0, 2, ref(0)).toFixed(6), library.half(3));
      library.odd(1);`,
  });
  expect(node(join(root, "node_modules/typescript/bin/tsc"))).toMatchObject({ status: 0, stdout: "" });
  node("build.js");
  expect(node("dist/index.js")).toMatchObject({
    stdout: "1.414214 1.5\n",
    stderr: expect.stringContaining("odd was not translated"),
  });
});

test("migrating again replaces and removes only what nobody has edited", async () => {
  const disk = new Map([["foreign", "theirs"]]);
  const migrate = async (files: Record<string, string>) => {
    const update = await planUpdate(
      Object.entries(files).map(([path, text]) => ({ path, text })),
      (path) => disk.get(path),
    );
    for (const path of update.remove) disk.delete(path);
    for (const { path, text } of update.write) disk.set(path, text);
    return update.kept;
  };
  const first = { plain: "1\n", edited: "1", steady: "1", stale: "1", adopted: "1", foreign: "1" };
  expect(await migrate(first)).toEqual([{ path: "foreign", offered: "foreign.new" }]);
  for (const path of ["edited", "steady", "adopted", "foreign.new"]) disk.set(path, "mine");
  disk.set("plain", "1\r\n");
  await migrate({ plain: "2", edited: "2", steady: "1", foreign: "2" });
  disk.delete("farport-migration.json");
  expect(Object.fromEntries(disk)).toEqual({
    ...{ plain: "2", edited: "mine", "edited.new": "2", steady: "mine", adopted: "mine" },
    ...{ foreign: "theirs", "foreign.new": "mine", "foreign.new.new": "2" },
  });
});

test("with --keep-going, a missing module costs only what needs it", () => {
  const project = new Project({
    "grid.f90": `module grid
        use mpi
        type(mpi_comm) :: world
        type cell
          integer :: status(mpi_status_size), n = 2
        end type
      contains
        subroutine start(communicator)
          type(mpi_comm) :: communicator
          call mpi_barrier(communicator)
        end subroutine
        integer function doubled(c)
          type(cell) :: c
          doubled = 2 * c%n
        end function
      end module`,
  });
  expect(project.farport("migrate", ".", "--out", "out", "--keep-going").status).toBe(0);
  expect(project.text("out/MIGRATION.md")).toMatch(/\| start \|[^]*Module 'mpi' was not found/);
  const node = linkDependencies(project);
  project.write({ "out/src/index.ts": `import { cell, doubled } from "./grid.js"; console.log(doubled(new cell()));` });
  expect(node(join(root, "node_modules/typescript/bin/tsc"))).toMatchObject({ status: 0, stdout: "" });
  node("build.js");
  expect(node("dist/index.js").stdout).toBe("4\n");
});

test("a file that is no longer made stays for as long as an edited file imports it", async () => {
  const disk = new Map<string, string>();
  const update = async (texts: Record<string, string>) => {
    const files = Object.entries(texts).map(([path, text]) => ({ path, text }));
    const { write, remove } = await planUpdate(files, (path) => disk.get(path));
    for (const { path, text } of write) disk.set(path, text);
    return remove;
  };
  await update({ "src/p.ts": 'import "./kernels.js";', "src/kernels.ts": "old" });
  disk.set("src/p.ts", 'import "./kernels.js"; // Mine.');
  expect(await update({ "src/p.ts": "new" })).toEqual([]);
  disk.set("src/p.ts", "new // Mine.");
  expect(await update({ "src/p.ts": "new" })).toEqual(["src/kernels.ts"]);
});
