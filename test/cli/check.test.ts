import { truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { faulty, Project, RESIZE, STORE, USER } from "../support/project.js";

describe("farport check", () => {
  test("ends with 0 for hints, 1 for errors, 2 for an unreadable file and 3 for a syntax error", () => {
    const project = new Project({ "hint.f90": RESIZE, "error.f90": faulty(), "bad.f90": "x = = 1\nend\n" });
    expect(project.check("hint.f90")).toMatchObject({ status: 0, places: ["hint.f90:6 manual-resize"] });
    expect(project.check("error.f90").status).toBe(1);
    expect(project.check("error.f90", "gone.f90")).toMatchObject({
      status: 2,
      places: ["error.f90:4 double-allocate"],
    });
    expect(project.check("bad.f90", "error.f90")).toMatchObject({
      status: 3,
      places: ["bad.f90:1 syntax-error", "error.f90:4 double-allocate"],
    });
  });

  test("prints JSON with exactly the documented fields", () => {
    expect(new Project({ "a.f90": RESIZE }).check(".").findings).toEqual([
      {
        file: "a.f90",
        line: 6,
        column: 3,
        endLine: 6,
        endColumn: 22,
        rule: "manual-resize",
        severity: "hint",
        message: expect.any(String),
        fixable: true,
      },
    ]);
  });

  test("prints text with excerpts and related places, and no control character of the source", () => {
    const source = faulty().replace("a(2))", "a(2)) ! \x1b[2J");
    const { stdout } = new Project({ "a.f90": source }).farport("check", ".");
    expect(stdout).toMatch(/^a\.f90:4:\d+: error: .* \[double-allocate\]\n +4 \| {3}allocate\(a\(2\)\).*\n +\| +\^+\n/);
    expect(stdout).toMatch(/^ {2}a\.f90:3:\d+: allocated here/im);
    expect(stdout).toContain("Checked 1 file: 1 error.");
    expect(stdout).not.toContain("\x1b");
  });

  test("prints SARIF and GitHub annotations, with names escaped", () => {
    const project = new Project({ "my src/a,b.f90": faulty() });
    const [run] = JSON.parse(project.farport("check", ".", "--format", "sarif").stdout).runs;
    expect(run.results).toMatchObject([
      {
        ruleId: "double-allocate",
        level: "error",
        locations: [
          { physicalLocation: { artifactLocation: { uri: "my%20src/a%2Cb.f90" }, region: { startLine: 4 } } },
        ],
      },
    ]);
    expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe("double-allocate");
    expect(project.farport("check", ".", "--format", "github").stdout).toMatch(
      /^::error file=my src\/a%2Cb\.f90,line=4,[^\n]*title=farport \(double-allocate\)::[^\n]+%0A[^\n]+\n$/,
    );
  });

  test("takes rules from --select, --preset and farport.json", () => {
    const project = new Project({ "a.f90": faulty() });
    const stats = ["a.f90:3 missing-stat", "a.f90:4 missing-stat"];
    expect(project.check(".", "--select", "missing-stat").places).toEqual(stats);
    expect(project.check(".", "--preset", "explicit-memory").places).toEqual(expect.arrayContaining(stats));
    project.write({ "farport.json": '{ "rules": { "double-allocate": "note" } }' });
    expect(project.check(".")).toMatchObject({ status: 0, findings: [{ severity: "note" }] });
  });

  test("accepts the findings of a baseline wherever they move, and no new one", () => {
    const project = new Project({ "src/a.f90": faulty() });
    expect(project.farport("check", ".", "--write-baseline", "ci/accepted.json").status).toBe(0);
    project.write({ "src/a.f90": `! moved\n\n${faulty().replaceAll("  ", "    ")}` });
    expect(project.check(".", "--baseline", "ci/accepted.json")).toMatchObject({ status: 0, places: [] });

    project.write({ "src/a.f90": faulty() + faulty("again"), "farport.json": '{ "baseline": "ci/accepted.json" }' });
    expect(project.check(".")).toMatchObject({ status: 1, places: ["src/a.f90:9 double-allocate"] });
    expect(project.check(".", "--no-baseline").places).toHaveLength(2);
    expect(project.farport("check", ".", "--write-baseline", "src/a.f90").status).toBe(2);
    expect(project.text("src/a.f90")).toContain("subroutine again");
  });

  test("stops at a bad farport.json, with its line", () => {
    const project = new Project({ "a.f90": faulty(), "farport.json": '{\n  "exclud": []\n}' });
    expect(project.farport("check", ".")).toEqual({
      status: 2,
      stdout: "",
      stderr: 'farport: farport.json:2:3: unknown setting "exclud". Did you mean "exclude"?\n',
    });
  });

  test("goes on past binary, huge and self-including files", () => {
    const project = new Project({
      "binary.f90": new Uint8Array(4000).map((_, index) => (index * 7919) % 251),
      "huge.f90": "",
      "loop.F90": '#include "loop.F90"\n',
      "z.f90": faulty(),
    });
    truncateSync(project.path("huge.f90"), 100 * 2 ** 20);
    expect(project.check(".")).toMatchObject({
      status: 3,
      stderr: "",
      places: [
        "binary.f90:1 limit-exceeded",
        "huge.f90:1 limit-exceeded",
        "loop.F90:1 limit-exceeded",
        "z.f90:4 double-allocate",
      ],
    });
  });

  test("loses only the file that a thread runs out of memory on", () => {
    const dense = `subroutine s(x)\n${"x = x + x*(x - 1) + x/(x + 2)\n".repeat(80_000)}end\n`;
    const project = new Project({ "a.f90": faulty("a"), "dense.f90": dense, "z.f90": faulty("z") });
    project.environment = { NODE_OPTIONS: "--max-old-space-size=40" };
    expect(project.check(".")).toMatchObject({
      status: 3,
      stderr: "",
      places: ["a.f90:4 double-allocate", "dense.f90:1 limit-exceeded", "z.f90:4 double-allocate"],
    });
  });

  test("finds the same in worker threads as in one", () => {
    const project = new Project({ "store.f90": STORE, "user.f90": USER, "a.f90": faulty(), "b.f90": RESIZE });
    const alone = project.check(".");
    const padding = `! ${"-".repeat(97)}\n`.repeat(25_000);
    project.write({ "pad1.f90": padding, "pad2.f90": padding });
    expect(alone.places).toHaveLength(3);
    expect(project.check(".", "--jobs", "2")).toEqual(alone);
  });
});
