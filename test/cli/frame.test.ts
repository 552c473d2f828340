import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { faulty, Project } from "../support/project.js";

describe("the command line", () => {
  test("has a version and help", () => {
    const project = new Project();
    expect(project.farport("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
    expect(project.farport("--help").stdout).toMatch(/check.*fix.*run.*migrate.*verify.*modules.*explain.*lsp/s);
    expect(project.farport("check", "--help").stdout).toContain("-D, --define NAME[=VALUE]");
  });

  test.each([
    [[], "Usage: farport"],
    [["chek"], 'Did you mean "check"?'],
    [["check"], "name a Fortran file or a folder"],
    [["check", ".", "--formt", "json"], 'Did you mean "--format"?'],
    [["check", ".", "--format", "xml"], "one of text, json, sarif, github"],
    [["check", ".", "--select", "double-alocate"], 'Did you mean "double-allocate"?'],
    [["check", ".", "-D", "1x"], "not a macro's name"],
    [["check", "absent.f90"], "absent.f90: cannot be read: no such file or folder"],
    [["modules"], "--out DIR is needed"],
    [["explain", "nonsense"], 'unknown rule "nonsense"'],
  ])("refuses %j with status 2", (args, message) => {
    const { status, stdout, stderr } = new Project({ "a.f90": faulty() }).farport(...args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
  });

  test("explains a rule, and lists them all", () => {
    const project = new Project();
    expect(project.farport("explain", "double-allocate").stdout).toMatch(/^# double-allocate\n.*## Example/s);
    expect(project.farport("explain").stdout).toMatch(/^missing-stat +off /m);
  });

  test("writes the modules, and overwrites an edited one only when told to", () => {
    const project = new Project();
    const { status, stdout } = project.farport("modules", "--out", "lib dir");
    const [first] = stdout.match(/(?<=^Wrote ).*/gm)!;
    expect(status).toBe(0);
    expect(project.text(first)).toMatch(/^module ResizableArray/im);
    expect(project.farport("modules", "--out", "lib dir").stdout).toContain("Up to date");

    project.write({ [first]: "! mine\n" });
    expect(project.farport("modules", "--out", "lib dir").status).toBe(2);
    expect(project.text(first)).toBe("! mine\n");
    expect(project.farport("modules", "--out", "lib dir", "--force").status).toBe(0);
    expect(project.text(first)).toMatch(/^module ResizableArray/im);
  });
});
