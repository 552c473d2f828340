import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RecordingFileSystem } from "../../server/src/cache/node/inputs.js";
import { Store } from "../../server/src/cache/node/store.js";
import { cacheFolder } from "../../server/src/cache/node/user-store.js";
import { disk } from "../../server/src/workspace/node/disk.js";
import { FARPORT, Project, type Files } from "../support/project.js";

const valueModule = (value: number) => `module values\ninteger :: n = ${value}\nend module\n`;
const MAIN = "program p\nuse values\nprint '(i0)', n\nend\n";

class CachedProject extends Project {
  cache = new Project().folder;

  constructor(files: Files) {
    super(files);
    this.environment = { FARPORT_CACHE_DIR: this.cache };
  }

  entries() {
    return fs.readdirSync(this.cache).map((name) => join(this.cache, name));
  }

  /** An entry is only ever replaced by a rename, so a hit leaves each file's inode as it was. */
  run(...args: string[]) {
    const state = () =>
      this.entries()
        .map((path) => `${path} ${fs.statSync(path).ino}`)
        .join();
    const before = state();
    const result = this.farport("run", ...args);
    return { ...result, hit: before !== "" && before === state() };
  }

  runIn(folder: string, ...args: string[]) {
    const child = spawn(process.execPath, [FARPORT, "run", ...args], {
      cwd: this.path(folder),
      env: { ...process.env, ...this.environment },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    return new Promise<string>((resolve) => child.on("close", () => resolve(output)));
  }
}

describe("the cache of run", () => {
  test("the tests do not use the user's cache", () => {
    expect(process.env.FARPORT_CACHE_DIR).toMatch(/farport-cache-/);
  });

  test("follows content, and neither times nor a program's own output", () => {
    const project = new CachedProject({ "p.f90": MAIN, "values.f90": valueModule(1) });
    expect(project.run(".")).toMatchObject({ stdout: "1\n", hit: false });
    project.write({ "p.f90": MAIN, output: "", "fort.10": "", "results.dat": "" });
    expect(project.run(".", "--", "an argument")).toMatchObject({ stdout: "1\n", hit: true });
    const { atime, mtime } = fs.statSync(project.path("values.f90"));
    project.write({ "values.f90": valueModule(2) });
    fs.utimesSync(project.path("values.f90"), atime, mtime);
    expect(project.run(".")).toMatchObject({ stdout: "2\n", hit: false });
  });

  test.each<[string, Files, Files]>([
    ["a nearer module", { "p.f90": MAIN, "lib/values.f90": valueModule(1) }, { "near.f90": valueModule(2) }],
    [
      "a nearer included file",
      { "p.f90": "include 'n'\nprint '(i0)', n\nend\n", "deep/er/n": "n = 1\n" },
      { n: "n = 2\n" },
    ],
    [
      "a configuration file",
      { "p.f90": "#ifndef N\n#define N 1\n#endif\nprint '(i0)', N\nend\n" },
      { "farport.json": '{ "defines": { "N": "2" } }' },
    ],
    [
      "a file with a configured suffix",
      { "p.f90": MAIN, "lib/values.f90": valueModule(1), ".fortls": '{ "incl_suffixes": [".src"] }' },
      { "near.src": valueModule(2) },
    ],
  ])("notices %s", (_, files, added) => {
    const project = new CachedProject(files);
    expect(project.run("p.f90").stdout).toBe("1\n");
    project.write(added);
    expect(project.run("p.f90").stdout).toBe("2\n");
  });

  test("keeps options apart, and --no-cache neither reads nor writes", () => {
    const project = new CachedProject({ "p.F90": "print '(i0)', N\nend\n" });
    expect(project.run("p.F90", "-DN=1", "--no-cache").stdout).toBe("1\n");
    expect(project.entries()).toEqual([]);
    expect([1, 2, 1].map((n) => project.run("p.F90", `-DN=${n}`))).toMatchObject([
      { stdout: "1\n", hit: false },
      { stdout: "2\n", hit: false },
      { stdout: "1\n", hit: true },
    ]);
  });

  test("folders beside the source share an entry, unless an option names a path", async () => {
    const project = new CachedProject({
      "src/p.f90": MAIN,
      "src/values.f90": valueModule(1),
      "src/q.f90": "include 'n.inc'\nprint '(i0)', n\nend\n",
      "a/n.inc": "n = 3\n",
      "b/n.inc": "n = 4\n",
    });
    for (const folder of ["a", "b"]) expect(await project.runIn(folder, "../src/p.f90")).toBe("1\n");
    expect(project.entries()).toHaveLength(1);
    expect(await project.runIn("a", "../src/q.f90", "-I.")).toBe("3\n");
    expect(await project.runIn("b", "../src/q.f90", "-I.")).toBe("4\n");
  });

  test("a hit repeats warnings, and reports run-time errors and profiles alike", () => {
    const project = new CachedProject({
      "p.f90":
        "real, allocatable :: a(:)\nallocate(a(2))\ncall set(3)\ncontains\nsubroutine set(i)\na(i) = 1\nend\nend\n",
    });
    const [first, second] = [1, 2].map((n) => project.run("p.f90", "-I", "absent", "--profile", `${n}.html`));
    expect(first.stderr).toMatch(
      /warning: -I absent[^]*p\.f90:6: run-time error[^]*a\(i\) = 1[^]*called from .*p\.f90:3/,
    );
    expect(second).toEqual({ ...first, stderr: first.stderr.replace("1.html", "2.html"), hit: true });
    expect(project.text("2.html")).toContain("allocate(a(2))");
  });

  test("a damaged entry is replaced, and an unusable folder is passed over", () => {
    const project = new CachedProject({ "p.f90": "print '(a)', 'intact'\nend\n" });
    project.run("p.f90");
    const [entry] = project.entries();
    const bytes = fs.readFileSync(entry, "latin1");
    for (const damaged of [bytes.replaceAll("intact", "broken"), bytes.slice(0, -9), ""]) {
      fs.writeFileSync(entry, damaged, "latin1");
      expect(project.run("p.f90")).toMatchObject({ stdout: "intact\n", stderr: "", hit: false });
    }
    project.environment = { FARPORT_CACHE_DIR: project.path("p.f90/cache") };
    expect(project.farport("run", "p.f90")).toEqual({ status: 0, stdout: "intact\n", stderr: "" });
  });

  test("runs at the same time leave one whole entry", async () => {
    const project = new CachedProject({ "p.f90": MAIN, "values.f90": valueModule(7) });
    expect(await Promise.all([1, 2, 3].map(() => project.runIn(".", ".")))).toEqual(["7\n", "7\n", "7\n"]);
    expect(project.entries()).toHaveLength(1);
    expect(project.run(".")).toMatchObject({ stdout: "7\n", hit: true });
  });
});

describe("the store", () => {
  test("drops what was used longest ago, and what a killed process left, but no other file", () => {
    const abandoned = `${"a".repeat(64)}.${"b".repeat(16)}.part`;
    const { folder } = new Project({ "notes.txt": "x".repeat(9000), [abandoned]: "x" });
    const store = new Store(folder, { bytes: 2500, entries: 10 });
    for (const key of ["a", "b"]) store.put(key, key.repeat(1000));
    for (const name of fs.readdirSync(folder)) fs.utimesSync(join(folder, name), 1, 1);
    store.get("a");
    store.put("c", "c".repeat(1000));
    store.put("too large", "d".repeat(3000));
    expect(["a", "b", "c", "too large"].filter((key) => store.get(key))).toEqual(["a", "c"]);
    expect(fs.readdirSync(folder).filter((name) => !name.endsWith(".entry"))).toEqual(["notes.txt"]);
  });

  test("a file that changes while it is being used leaves no inputs to keep", () => {
    const project = new Project({ a: "1" });
    const recorder = new RecordingFileSystem(disk);
    recorder.read(project.path("a"));
    expect(recorder.inputs).toBeDefined();
    project.write({ a: "2" });
    recorder.read(project.path("a"));
    expect(recorder.inputs).toBeUndefined();
  });

  test.each([
    ["linux", {}, "/home/u/.cache/farport"],
    ["linux", { XDG_CACHE_HOME: "/x" }, "/x/farport"],
    ["linux", { XDG_CACHE_HOME: "relative" }, "/home/u/.cache/farport"],
    ["darwin", {}, "/home/u/Library/Caches/farport"],
    ["win32", { LOCALAPPDATA: "C:\\L" }, "C:\\L\\farport\\Cache"],
    ["win32", { FARPORT_CACHE_DIR: "D:\\c" }, "D:\\c"],
  ] as const)("on %s with %o it lies in %s", (platform, environment, folder) => {
    expect(cacheFolder(environment, platform, () => "/home/u")).toBe(folder);
  });
});
