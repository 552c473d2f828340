// No output replaces a file of another kind, and a file from a newer release is named as such.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { FARPORT, Project } from "../support/project.js";

const PROGRAM = "real, allocatable :: a(:)\nallocate(a(3))\nprint *, 'ran'\nend";

test.each([
  ["farport.json", '{ "version": 1 }', "not a profile", ["run", "p.f90", "--profile"]],
  ["index.html", "<title>Mine</title>", "not a profile", ["run", "p.f90", "--profile"]],
  ["later.json", '{ "version": 2, "peakBytes": 1 }', "newer release", ["run", "p.f90", "--profile"]],
  ["farport.json", '{ "version": 1 }', "not a baseline", ["check", "p.f90", "--write-baseline"]],
  ["later.json", '{ "version": 2, "entries": [] }', "newer release", ["check", "p.f90", "--write-baseline"]],
  ["p.f90", PROGRAM, "p.f90", ["check", "p.f90", "--write-baseline"]],
  ["p.f90", PROGRAM, "not a folder", ["migrate", "p.f90", "--out"]],
  ["p.f90", PROGRAM, "p.f90", ["modules", "--out"]],
])("%s is kept: %s", (name, text, words, args) => {
  const project = new Project({ "p.f90": PROGRAM, [name]: text });
  expect(project.farport(...args, name)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
  expect(project.text(name)).toBe(text);
});

test("a profile replaces an earlier one, but not what the program has written", () => {
  const project = new Project({ "p.f90": PROGRAM, "w.f90": "open(9, file='w.json')\nwrite(9, '(a)') '[1]'\nend" });
  for (const name of ["p.json", "p.json", "p.html", "p.html"])
    expect(project.farport("run", "p.f90", "--profile", name).status).toBe(0);
  expect(project.farport("run", "w.f90", "--profile", "w.json").status).toBe(2);
  expect(project.text("w.json")).toBe("[1]\n");
});

test("a newer farport.json is named as newer, whatever settings it has", () => {
  const project = new Project({ "p.f90": PROGRAM, "farport.json": '{ "future": true, "version": 2 }' });
  expect(project.farport("check", "p.f90")).toMatchObject({ status: 2, stderr: expect.stringContaining("newer") });
});

test.each([
  ["computes", "do while (a(1) < 2)\na(1) = sin(a(1))\nend do"],
  ["waits for input", "read *, a"],
])("Ctrl+C writes the profile so far, while the program %s", async (_, rest) => {
  const project = new Project({
    "p.f90": `real, allocatable :: a(:)\nallocate(a(250), source=1.0)\nprint *, 'ready'\nflush(6)\n${rest}\nend`,
  });
  const args = [FARPORT, "run", "p.f90", "--profile", "p.json"];
  const child = spawn(process.execPath, args, { cwd: project.folder, timeout: 60_000 });
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
  expect(JSON.parse(project.text("p.json"))).toMatchObject({ peakBytes: 1000, lost: [] });
});
