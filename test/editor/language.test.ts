import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startDesktop } from "./support/desktop-host.mjs";
import { Runner } from "./support/runner.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";

// With nothing on the PATH, there is no compiler, Node or Python to lean on.
const code = forThisFile(await startDesktop());
const { page } = code;
const runner = new Runner(code);
const [KEYWORD, COMMENT] = ["rgb(0, 0, 255)", "rgb(0, 128, 0)"];

it("highlights both source forms", async () => {
  await code.open("legacy.f");
  await eventually(() => code.colourOf(code.editor("legacy.f"), /That.is.all/)).toBe(COMMENT);
  await code.open("faults.f90");
  await eventually(() => code.colourOf(code.editor("faults.f90"), "allocatable")).toBe(KEYWORD);
});

it("marks a fault, and says what it is", async () => {
  await code.open("faults.f90");
  await code.editor("faults.f90").locator(".squiggly-error").waitFor({ state: "attached" });
  await code.command("Go to Next Problem (Error, Warning, Info)");
  await eventually(() => page.locator(".marker-widget").innerText()).toMatch(/samples.*double-allocate/s);
  await page.keyboard.press("Escape");
});

it("fixes a resize from the light bulb, runs the unsaved file from its lens, and shows its memory", async () => {
  await code.open("collatz.f90");
  const editor = code.editor("collatz.f90");
  await code.goTo(editor, "allocate(larger");
  await code.applyAction(editor, "Replace with reallocate");
  await eventually(() => code.textOf(editor)).toMatch(/use ResizableArray[^]*call reallocate\(path, 2\*steps/);
  expect(await code.textOf(editor)).not.toContain("larger");

  await code.untilSeen(code.tab("Farport Runner"), () =>
    editor.locator(".codelens-decoration a", { hasText: "Run in Farport" }).click({ timeout: 3000 }),
  );
  const cell = runner.cell("collatz.f90");
  expect(await runner.result(cell)).toEqual({ state: "done", text: "111 steps, as high as 9232" });
  await eventually(() => runner.variable("path")).toEqual(expect.arrayContaining(["(1:128)", "512 B"]));
  expect(await runner.variable("larger")).toEqual([]);

  await cell.getByRole("button", { name: "Profile" }).press("Enter");
  await eventually(() => code.textOf(editor)).toMatch(/call reallocate\(.*\).* in 5 blocks/);
});

it("writes the module that the fixed code needs", async () => {
  await code.command("Farport: Write the Fortran Modules");
  const name = /Wrote (\S+\.f90)/.exec(await code.notification("Wrote").innerText())[1];
  expect(readFileSync(join(code.folder, name), "utf8")).toMatch(/^module (ResizableArray|MemoryProfiler)/im);
  await code.command("Notifications: Clear All Notifications");
});

it("runs fixed form", async () => {
  await code.open("legacy.f");
  await code.command("Farport: Run in Farport");
  expect(await runner.result(runner.cell("legacy.f"))).toEqual({ state: "done", text: "SUM OF SQUARES 385" });
});

it("shows the log of FARLib's profiler", async () => {
  await code.open("logged.f90");
  await code.command("Farport: Run in Farport");
  const { text } = await runner.result(runner.cell("logged.f90"));
  expect(text).toMatch(/Allocations: 1\s+Profiler log: memory\.log[^]*\+ +pressure[^]*- +pressure/);
  expect(existsSync(join(code.folder, "memory.log"))).toBe(true);
});

it("shows a profile's timeline and lost blocks, goes to the line, and marks it with its bytes", async () => {
  await code.open("leak.f90");
  await code.command("Farport: Profile Memory");
  const profile = runner.cell("leak.f90").getByRole("region", { name: "Memory profile" });
  await profile.getByRole("img", { name: "Memory timeline, with a peak of 3.0 KiB" }).waitFor();
  const lost = profile.getByRole("table", { name: "Lost blocks" });
  expect(await lost.getByRole("cell").allInnerTexts()).toEqual(["work", "leak.f90:7", "2", "2.0 KiB"]);

  await lost.getByRole("button", { name: "leak.f90:7" }).press("Enter");
  await code.status("Ln 7, Col 1").waitFor();
  await eventually(() => code.textOf(code.editor("leak.f90"))).toMatch(/128\)\)\s*4.0 KiB in 4 blocks, 2.0 KiB lost/);

  await code.untilSeen(code.status("Ln 2"), () => code.goTo(code.editor("leak.f90"), "implicit none"));
  await code.untilSeen(code.status("Ln 7"), () => profile.locator(".u-over").click());
});

it("says that gfortran is missing when asked to verify", async () => {
  await code.open("legacy.f");
  await code.command("Farport: Verify against gfortran");
  await code.notification("could not be verified").waitFor();
  await eventually(() => code.textOf(code.editor("Verify"))).toContain("gfortran");
});
