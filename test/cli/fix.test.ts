import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { applyPatch } from "diff";
import { describe, expect, test } from "vitest";
import { faulty, Project, RESIZE } from "../support/project.js";

const SOURCE = `! Größe\n${RESIZE.trimEnd()}`;
const SAVED_AS = {
  "plain.f90": (text: string) => Buffer.from(text),
  "bom crlf.F90": (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "cr.f90": (text: string) => Buffer.from(text.replaceAll("\n", "\r")),
  "latin.f90": (text: string) => Buffer.from(text, "latin1"),
  "wide.f90": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

describe("farport fix", () => {
  test("keeps each file's encoding, line ends and mode, and changes nothing the second time", () => {
    const project = new Project(
      Object.fromEntries(Object.entries(SAVED_AS).map(([name, save]) => [name, save(SOURCE)])),
    );
    chmodSync(project.path("plain.f90"), 0o750);
    const { status, stdout } = project.farport("fix", ".");
    expect(status).toBe(0);
    expect(stdout).toMatch(/Applied 5 fixes in 5 files\.\n.*farport modules/);

    const fixed = project.text("plain.f90");
    expect(fixed).toMatch(/use ResizableArray.*call reallocate\(a, 4\).*end program grow$/s);
    for (const [name, save] of Object.entries(SAVED_AS)) expect(project.bytes(name), name).toEqual(save(fixed));
    expect(statSync(project.path("plain.f90")).mode & 0o777).toBe(0o750);
    expect(readdirSync(project.folder)).toHaveLength(5);
    expect(project.farport("fix", ".").stdout).toBe("Nothing to fix safely.\n");
  });

  test("with --diff prints a patch and writes nothing; through a link it changes the target", () => {
    const project = new Project({ "real/a.f90": RESIZE });
    const { status, stdout } = project.farport("fix", "real", "--diff");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^--- a\/real\/a\.f90\n\+\+\+ b\/real\/a\.f90\n@@/);
    expect(project.text("real/a.f90")).toBe(RESIZE);

    symlinkSync("real/a.f90", project.path("link.f90"));
    project.farport("fix", "link.f90");
    expect(lstatSync(project.path("link.f90")).isSymbolicLink()).toBe(true);
    expect(project.text("real/a.f90")).toBe(applyPatch(RESIZE, stdout));
  });

  test("leaves alone what is unparsed, read-only or not selected, and fixes the rest", () => {
    const broken = RESIZE.replace("a = 7", "a = = 7");
    const project = new Project({ "broken.f90": broken, "good.f90": RESIZE, "fault.f90": faulty() });
    project.farport("fix", "good.f90", "--select", "loop-order");
    expect(project.text("good.f90")).toBe(RESIZE);

    expect(project.farport("fix", ".")).toMatchObject({ status: 3, stderr: expect.stringContaining("broken.f90:5") });
    expect(project.text("broken.f90")).toBe(broken);
    expect(project.text("good.f90")).toContain("reallocate");

    project.write({ "locked.f90": RESIZE });
    chmodSync(project.path("locked.f90"), 0o444);
    expect(project.farport("fix", "locked.f90")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("read-only"),
    });
    expect(project.text("locked.f90")).toBe(RESIZE);
  });
});
