import { describe, expect, test } from "vitest";
import { Project } from "../support/project.js";

const printing = (text: string, name = "") => `${name && `program ${name}\n`}print '(a)', '${text}'\nend\n`;
const subroutine = (name: string, text: string) => `subroutine ${name}()\nprint '(a)', '${text}'\nend\n`;
const targetsOf = (project: Project, ...args: string[]) =>
  JSON.parse(project.farport("targets", ".", "--format", "json", ...args).stdout);
const namesOf = (targets) => targets.map(({ name, kind }) => `${kind} ${name}`);
const SHOW = "common /state/ n\nprint '(i0)', n\nend\n";
const blockData = (value: number) => `block data\ncommon /state/ n\ndata n /${value}/\nend\n`;

describe("a plain folder", () => {
  test("each main program is a target, with what it reaches", () => {
    const project = new Project({
      "app/tide.f90": "program tides\nuse moon\ncall phase()\nend\n",
      "tests/a/main.f90": printing("a", "main"),
      "tests/b/main.f90": printing("b", "main"),
      "src/moon.f90": "module moon\nend\n",
      "src/phase.f90": subroutine("phase", "full"),
      "src/unused.f90": "subroutine unused(\n",
    });
    const [tides, ...others] = targetsOf(project);
    expect(tides).toEqual({
      ...{ name: "tides", kind: "program", main: "app/tide.f90" },
      files: ["app/tide.f90", "src/moon.f90", "src/phase.f90"],
    });
    expect(namesOf(others).slice(0, 2)).toEqual(["test tests/a/main.f90", "test tests/b/main.f90"]);
    expect(project.farport("run", ".").stdout).toBe("full\n");
    expect(project.farport("run", ".", "--target", "tide").stdout).toBe("full\n");
    expect(project.farport("run", ".", "--target", "tests/b/main.f90").stdout).toBe("b\n");
    expect(project.farport("run", ".", "--target", "main").stderr).toContain("2 targets answer");
    expect(project.farport("run", ".", "--target", "tids")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "tides"'),
    });
  });

  test("a choice gives the whole command for each program", () => {
    const project = new Project({ "my code/one.f90": printing("1"), "my code/two.f90": printing("2") });
    const { status, stderr } = project.farport("run", "my code", "--no-checks", "--", "x");
    expect(status).toBe(2);
    expect(stderr).toContain("farport run 'my code' --no-checks --target two -- x  # program, my code/two.f90");
  });

  test("each program gets the procedure that lies nearest to it, and a guess across the project is said", () => {
    const project = new Project({
      "a/main.f90": "call report()\nend\n",
      "a/report.f90": subroutine("report", "of a"),
      "b/other.f90": "call report()\nend\n",
      "b/report.f90": subroutine("report", "of b"),
    });
    expect(project.farport("run", ".", "--target", "other")).toEqual({ status: 0, stdout: "of b\n", stderr: "" });
    const { stdout, stderr } = project.farport("run", "a/main.f90");
    expect(stdout).toBe("of a\n");
    expect(stderr).toContain("not from ../b/report.f90");
  });

  test("where a file is missing or in doubt, and only there, the project's build is pointed to", () => {
    const project = new Project({
      "CMakeLists.txt": "add_subdirectory(src)\n",
      "src/Makefile": "all:\n",
      "src/generated.f90": "use version\nend\n",
      "src/doubtful.f90": "call clock()\nend\n",
      "src/plotting.f90": "if (command_argument_count() > 0) call plot()\nend\n",
      "src/serial.f90": subroutine("clock", "serial"),
      "src/cluster.f90": subroutine("clock", "cluster"),
    });
    const advises = (name: string) => project.farport("run", ".", "--target", name).stderr.includes("cmake -B build");
    expect(["generated", "doubtful", "plotting"].map(advises)).toEqual([true, true, false]);
  });

  test("block data is found by its common block, and two of equal claim are refused", () => {
    const project = new Project({
      "main.f90": SHOW,
      "values.f90": blockData(42),
      "other.f90": `${SHOW}${blockData(7)}`,
      "unrelated.f90": "block data other\ncommon /elsewhere/ m\ndata m /1/\nend\n",
    });
    expect(project.farport("run", "main.f90")).toEqual({ status: 0, stdout: "42\n", stderr: "" });
    expect(project.farport("run", "other.f90").stdout).toBe("7\n");
    project.write({ "more.f90": blockData(43) });
    expect(project.farport("run", "main.f90")).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("both more.f90 and values.f90"),
    });
    expect(project.farport("run", "main.f90", "more.f90").stdout).toBe("43\n");
  });

  test("a folder's files are linked for the data of a procedure that nobody calls, and for a binding label", () => {
    const project = new Project({
      "main.f90": `interface\nsubroutine greet() bind(c, name='Hello')\nend\nend interface\ncommon /state/ n\ncall greet()\nprint '(i0)', n\nend\n`,
      "first.f90": "subroutine never()\ncommon /state/ n\ndata n /5/\nend\n",
      "bound.f90": "module m\ncontains\nsubroutine inner() bind(c, name='Hello')\nprint '(a)', 'hi'\nend\nend\n",
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "hi\n5\n", stderr: "" });
  });

  test("a flag that only the Makefile names is a warning, until it is given", () => {
    const project = new Project({ "main.f90": printing("x"), Makefile: "# -i8\nFFLAGS = -O2 -fdefault-real-8\n" });
    expect(project.farport("run", ".").stderr).toMatch(/^Makefile:2:14: warning: .*-fdefault-real-8.*bear/);
    expect(project.farport("run", ".", "--flag=-fdefault-real-8").stderr).toBe("");
  });

  test("a procedure that the owner of a migration has supplied stays outside", () => {
    const project = new Project({ "app/main.f90": "call plot()\ncall trace()\nend\n" });
    project.farport("migrate", "app/main.f90", "--out", "out");
    const supplied = project.text("out/src/outside.ts").replace(/throw [^;]*"plot"\);/, "return;");
    project.write({
      "out/src/outside.ts": supplied,
      "lib/plot.f90": subroutine("plot", "Fortran plot"),
      "lib/trace.f90": subroutine("trace", "Fortran trace"),
    });
    expect(project.farport("migrate", "app/main.f90", "--out", "out").stdout).toMatch(/outside\.ts: plot\.\n/);
    expect(project.text("out/src/outside.ts")).toBe(supplied);
    expect(project.text("out/src/trace.ts")).toContain("Fortran trace");
  });
});

describe("an fpm package", () => {
  test("has its automatic and its declared programs", () => {
    const project = new Project({
      "fpm.toml": `name = "sea"\n[build]\nauto-examples = false\n[[example]]\nname = "wave"\nsource-dir = "demos"\nmain = "w.f90"\n`,
      ".gitignore": "generated.f90\n",
      "src/generated.f90": "module generated\nend\n",
      "src/tool.f90": printing("not a target"),
      "app/main.f90": printing("main"),
      "app/extra/tool.f90": printing("tool"),
      "demos/w.f90": printing("wave"),
      "demos/hidden.f90": printing("hidden"),
      "example/skipped.f90": printing("skipped"),
      "test/main.f90": "use generated\ncall helper()\nend\n",
      "test/helper.f90": subroutine("helper", "helped"),
    });
    const targets = targetsOf(project);
    expect(namesOf(targets)).toEqual(["program sea", "program tool", "test sea-test", "example wave", "library sea"]);
    expect(targets.at(-1)).toMatchObject({ main: null, files: ["src/generated.f90"] });
    expect(project.farport("run", ".", "--target", "sea-test").stdout).toBe("helped\n");
    expect(project.farport("run", ".", "--target", "sea").stdout).toBe("main\n");
    expect(project.farport("run", "demos/w.f90").stdout).toBe("wave\n");
  });

  test("a program that is declared in another kind's folder is listed once, with that folder's kind", () => {
    const project = new Project({
      "fpm.toml": `name = "sea"\n[[executable]]\nname = "wave"\nsource-dir = "example"\nmain = "w.f90"\n`,
      "example/w.f90": printing("wave"),
      "example/foam.f90": printing("foam"),
    });
    expect(namesOf(targetsOf(project))).toEqual(["example wave", "example foam"]);
  });

  test("a .f file is free form, unless it is plainly fixed, and neither draws a warning", () => {
    const project = new Project({
      "fpm.toml": `name = "sea"\n`,
      "app/main.f90": "call older()\ncall newer()\nend\n",
      "src/older.f": "C     Fixed form\n      subroutine older\n      print '(a)',\n     & 'fixed'\n      end\n",
      "src/newer.f": subroutine("newer", "free"),
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "fixed\nfree\n", stderr: "" });
  });

  test("to migrate a program's own file or folder takes only what it reaches of the library", () => {
    const project = new Project({
      "fpm.toml": `name = "sea"\n`,
      "app/main.f90": printing("main"),
      "src/unfinished.f90": "subroutine unfinished(\n",
    });
    const statuses = ["app/main.f90", "app", "."].map((path) => project.farport("migrate", path, "-o", "out").status);
    expect(statuses).toEqual([0, 0, 3]);
  });

  test("a library that it links is named where a procedure is missing, and only then", () => {
    const project = new Project({
      "fpm.toml": `name = "sea"\n[build]\nlink = ["lapack"]\n`,
      "app/main.f90": "call dgesv()\nend\n",
      "test/main.f90": printing("test"),
    });
    expect(project.farport("run", ".").stderr).toContain("the build links lapack, which Farport does not load");
    expect(project.farport("run", ".", "--target", "sea-test").stderr).toBe("");
  });

  test("each dependency has its own macros, features, form and version, however deep", () => {
    const project = new Project({
      "fpm.toml": `name = "top"\n[[executable]]\nname = "top"\n[executable.dependencies]\nmid = { git = "x", features = ["loud"], preprocess.cpp.macros = ["GIVEN=3"] }\n[preprocess.cpp]\nmacros = ["WHO=1"]\n`,
      "app/main.f90": "print '(i0)', WHO\ncall mid()\nend\n",
      "build/dependencies/mid/fpm.toml": `name = "mid"\nversion = "VERSION"\ndependencies.low.path = "low"\n[preprocess.cpp]\nmacros = ["WHO=2", "V={version}"]\nsuffixes = ["F08"]\n[features]\nloud.gfortran.preprocess.cpp.macros = ["LOUD=4"]\nloud.ifx.preprocess.cpp.macros = ["LOUD=5"]\n`,
      "build/dependencies/mid/VERSION": "1.5\n",
      "build/dependencies/mid/src/mid.F08":
        "subroutine mid()\nprint '(3i2,f4.1)', WHO, GIVEN, LOUD, V\ncall low()\nend\n",
      "build/dependencies/mid/low/fpm.toml": `name = "low"\nfortran.source-form = "fixed"\n`,
      "build/dependencies/mid/low/src/low.f90": "      subroutine low\n      print '(i0)',\n     & 6\n      end\n",
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "1\n 2 3 4 1.5\n6\n", stderr: "" });
  });

  test("the default profile holds until features or another profile are chosen", () => {
    const macro = (name) => `${name}.preprocess.cpp.macros = ["${name.toUpperCase()}"]\n`;
    const project = new Project({
      "fpm.toml": `name = "p"\n[features]\n${["a", "b", "release"].map(macro).join("")}[profiles]\ndefault = ["a"]\nother = ["b"]\n`,
      "app/main.f90": `${["A", "B", "RELEASE"].map((name) => `#ifdef ${name}\nprint '(a)', '${name.toLowerCase()}'\n#endif\n`).join("")}end\n`,
    });
    const printed = (...args) => project.farport("run", ".", ...args).stdout;
    expect([printed(), printed("--features", "b")]).toEqual(["a\n", "b\n"]);
    expect([printed("--build-profile", "other"), printed("--build-profile", "release")]).toEqual([
      "b\n",
      "a\nrelease\n",
    ]);
    expect(project.farport("run", ".", "--features", "c")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('fpm.toml: has no feature "c"'),
    });
    project.write({ "farport.json": '{ "features": ["b"] }' });
    expect([printed(), printed("--build-profile", "release")]).toEqual(["b\n", "a\nrelease\n"]);
    project.write({ "farport.json": '{ "buildProfile": "others" }' });
    expect(project.farport("run", ".").stderr).toContain('has no profile "others"');
  });

  test("a dependency that is not fetched matters only to what uses it, and the message says how to get it", () => {
    const project = new Project({
      "fpm.toml": `name = "p"\n[dev-dependencies]\ndriver.git = "x"\n`,
      "app/main.f90": printing("ran"),
      "test/check.f90": "use driver\nend\n",
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "ran\n", stderr: "" });
    expect(project.farport("run", ".", "--target", "check").stderr).toContain("fpm update --fetch-only");
  });

  test("with no program, its library is what is migrated", () => {
    const project = new Project({
      "fpm.toml": `name = "p"\n`,
      "src/m.f90": "module m\nend\n",
      "test/t.f90": printing("t"),
    });
    expect(project.farport("migrate", ".", "--out", "out").stdout).toContain("npm run build");
    expect(project.farport("migrate", ".", "--out", "t", "--target", "t").stdout).toContain("npm start");
  });
});

describe("a compilation database", () => {
  const FILES = {
    "main.F90": "#include \"level.h\"\nprint '(i0,1x,a)', LEVEL, WORDS\ncall clock()\nend\n",
    "my headers/level.h": "#define LEVEL 3\n",
    "other headers/level.h": "#define LEVEL 4\n",
    "serial.f90": subroutine("clock", "serial"),
    "cluster.f90": subroutine("clock", "cluster"),
  };
  const database = (project: Project, clock: string) =>
    JSON.stringify([
      {
        directory: project.path("build-x"),
        command: `gfortran -I"../my headers" "-DWORDS=\\"a b\\"" -O2 -c ../main.F90 -o main.o`,
        file: "../main.F90",
      },
      { directory: project.folder, arguments: ["gfortran", "-c", clock], file: clock },
      { directory: project.folder, arguments: ["cc", "-c", "x.c"], file: "x.c" },
    ]);

  test("gives only its own files, each with its flags, to every command", () => {
    const project = new Project(FILES);
    project.write({ "build-x/compile_commands.json": database(project, "serial.f90") });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "3 a b\nserial\n", stderr: "" });
    expect(project.farport("run", "main.F90").stdout).toBe("3 a b\nserial\n");
    expect(project.farport("run", ".", "cluster.f90").stdout).toBe("3 a b\ncluster\n");
    expect(targetsOf(project)[0].files).toEqual(["main.F90", "serial.f90"]);
    expect(project.check("main.F90").findings).toEqual([]);
    project.write({ "elsewhere.json": database(project, "cluster.f90") });
    expect(project.farport("run", ".", "--compile-commands", "elsewhere.json").stdout).toBe("3 a b\ncluster\n");
  });

  test("a named file of which the build makes two programs is run as the first, with a warning", () => {
    const project = new Project({ "main.F90": "print '(i0)', SIZE\nend\n" });
    const entry = (name: string, size: number) => ({
      ...{ directory: project.folder, file: "main.F90" },
      arguments: ["gfortran", `-DSIZE=${size}`, "main.F90", "-o", name],
    });
    project.write({ "compile_commands.json": JSON.stringify([entry("small", 1), entry("large", 9)]) });
    expect(project.farport("run", "main.F90")).toMatchObject({
      stdout: "1\n",
      stderr: expect.stringContaining("--target chooses another, such as large"),
    });
    expect(project.farport("run", "main.F90", "--target", "large")).toEqual({ status: 0, stdout: "9\n", stderr: "" });
    expect(project.farport("run", ".").status).toBe(2);
    project.write({ "compile_commands.json": JSON.stringify([entry("a/model", 1), entry("b/model", 9)]) });
    expect(project.farport("run", ".", "--target", "main-2").stdout).toBe("9\n");
  });

  test("one that was edited by hand may have comments and a trailing comma", () => {
    const project = new Project(FILES);
    project.write({ "compile_commands.json": `// Mine.\n${database(project, "serial.f90").replace(/]$/, ",]")}` });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "3 a b\nserial\n", stderr: "" });
  });

  test("that of another checkout is not followed", () => {
    const [project, other] = [new Project({ "main.f90": printing("own") }), new Project(FILES)];
    project.write({ "build/compile_commands.json": database(other, "serial.f90") });
    const { stdout, stderr } = project.farport("run", ".");
    expect(stdout).toBe("own\n");
    expect(stderr).toContain("describes the files of another folder");
  });

  test("one that is named and malformed ends the command, with its line", () => {
    const project = new Project({ ...FILES, "bad.json": '[\n{"file": }\n]', "odd.json": '[{"file": 1}]' });
    const run = (name) => project.farport("run", ".", "--compile-commands", name);
    expect(run("bad.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("bad.json:2") });
    expect(run("odd.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("entry 1 needs") });
  });
});
