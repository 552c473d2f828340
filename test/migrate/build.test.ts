// The build of a migrated project, which optimises its TypeScript as it is then.
import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { linkDependencies } from "../support/migrated-project.js";
import { Project } from "../support/project.js";

const SOURCES = {
  "terms.f90": `module terms
contains
  real(8) function term(a, i)
    real(8), intent(in) :: a(:)
    integer, intent(in) :: i
    term = a(i) + 7
  end function
end module
`,
  "p.f90": `program p
  use terms
  real(8) :: a(9000)
  a = 0; n = 9000 + command_argument_count()
  do j = 1, 99
    do i = 1, n
      a(1) = term(a, i)
    end do
  end do
  do j = 1, 1
    print '(f0.0)', a(1)
  end do
end program
`,
};

function migrated(...options: string[]) {
  const project = new Project(SOURCES);
  expect(project.farport("migrate", ".", "--out", "out", ...options).status).toBe(0);
  return { project, node: linkDependencies(project) };
}

test("src/ is the same with and without --no-checks, and an edit to a callee of a compiled loop counts", () => {
  const [checked, { project, node }] = [migrated().project, migrated("--no-checks")];
  const sourcesOf = (each: Project) => readdirSync(each.path("out/src")).map((name) => each.text(`out/src/${name}`));
  expect(sourcesOf(project)).toEqual(sourcesOf(checked));
  expect(JSON.parse(project.text("out/package.json")).farport.checks).toBe(false);
  expect(node("build.js", "--explain-speed").stdout).toMatch(
    /^src\/p\.ts:\d+ \(\.\.\/p\.f90:10\): the loop is not optimised, because it does input or output.*\n.*: 1\. Left as JavaScript: 1\.\n$/,
  );
  expect(node("dist/start.js").stdout).toBe("7.\n");

  const built = () => (node("build.js", "--if-changed"), statSync(project.path("out/dist/start.js")).mtimeMs);
  expect(built()).toBe(built());
  project.write({ "out/src/terms.ts": project.text("out/src/terms.ts").replace("+ 7", "+ 1") });
  built();
  expect(node("dist/start.js").stdout).toBe("1.\n");
});

test("an error in a compiled loop has the message and the lines that it has in the plain one", () => {
  const { node } = migrated();
  const failure = (...options: string[]) => {
    node("build.js", ...options);
    const { status, stderr } = node("--enable-source-maps", "dist/start.js", "one too many");
    return { status, message: stderr.split("\n")[0], places: stderr.match(/\w+\.f90:\d+/g) };
  };
  expect(failure("--no-kernels")).toEqual({
    status: 2,
    message: expect.stringContaining("a(9001)"),
    places: ["terms.f90:6", "p.f90:7"],
  });
  expect(failure()).toEqual(failure("--no-kernels"));
});

test("arrays that are made and dropped without end, in view of the optimiser or not, take bounded memory", () => {
  const { project, node } = migrated();
  project.write({
    "out/src/start.ts": `import { Real64Array } from "farport/runtime";
      function touch(a: Real64Array): void { for (let i = 1; i <= a.size; i += 512) a.set(i, i); }
      function local(): void { const a = new Real64Array([131072]); touch(a); String(1); }
      let kept: Real64Array;
      for (let n = 0; n < 1500; n++) { local(); touch((kept = new Real64Array([131072]))); }
      console.log(process.resourceUsage().maxRSS / 1024);`,
  });
  node("build.js");
  const megabytes = Number(node("dist/start.js").stdout);
  expect(megabytes).toBeGreaterThan(0);
  expect(megabytes).toBeLessThan(600);
});

test("with --tests, npm test runs the Fortran's own tests against src/ as it has been edited", () => {
  const clock = "integer(8) :: now\ncall system_clock(now)\nprint *, now\n";
  const project = new Project({
    "fpm.toml": 'name = "terms"\n',
    "src/terms.f90": SOURCES["terms.f90"],
    "test/helper.f90": "module helper\nreal(8) :: x(1)\nend\n",
    "test/reads.f90": `use terms\nuse helper\n${clock}open(7, file='test/x.txt'); read(7, *) x\nprint *, term(x, 1)\nend\n`,
    "test/x.txt": "2.5\n",
    "test/faulty.f90": "use terms\nprint *, term([1d0], 2)\nend\n",
  });
  expect(project.farport("migrate", ".", "--out", "out", "--tests").stdout).toMatch(
    /faulty is left out: it fails now.*\nWrote 1 test program/,
  );
  expect(project.text("out/test/reads/output.txt")).toContain("9.5000");
  expect(JSON.parse(project.text("out/package.json")).scripts.test).toBe("node test/run.js");
  const node = linkDependencies(project);
  expect(node("test/run.js")).toMatchObject({ status: 0, stdout: expect.stringMatching(/pass 1/) });
  project.write({ "out/src/terms.ts": project.text("out/src/terms.ts").replace("+ 7", "+ 1") });
  expect(node("test/run.js")).toMatchObject({ status: 1, stdout: expect.stringContaining("3.5000") });
});
