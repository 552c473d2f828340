import { expect, it } from "vitest";
import { Runner } from "./support/runner.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";
import { startWeb } from "./support/web-host.mjs";

const code = forThisFile(await startWeb());
const runner = new Runner(code);

it("fixes a resize and profiles the result in a browser", async () => {
  await code.open("collatz.f90");
  const editor = code.editor("collatz.f90");
  await code.goTo(editor, "allocate(larger");
  await code.applyAction(editor, "Replace with reallocate");
  await eventually(() => code.textOf(editor)).toContain("call reallocate(path, 2*steps");
  await code.command("Farport: Profile Memory");
  const { state, text } = await runner.result(runner.cell("collatz.f90"));
  expect(state).toBe("done");
  expect(text).toMatch(/^111 steps, as high as 9232[^]*Allocations by line/);
});

it("finds a module in a workspace that has no disk", async () => {
  expect(await runner.run("use shapes\nprint '(i0)', area(6, 7)")).toMatchObject({ state: "done", text: "42" });
});

it("stops an endless loop in a browser", async () => {
  const cell = await runner.add('console.log("spinning");\nfor (;;);', "TypeScript");
  await runner.start(cell);
  await eventually(() => cell.locator(".output").innerText()).toContain("spinning");
  await runner.button("Stop").press("Enter");
  expect(await runner.result(cell)).toMatchObject({ state: "stopped" });
});

it("shows TypeScript beside in a browser", async () => {
  await code.open("shapes.f90");
  await code.command("Farport: Show TypeScript Beside");
  await eventually(() => code.textOf(code.editor("shapes.ts"))).toContain("export function area(");
});

it("runs a notebook in a browser", async () => {
  await code.open("tour.ipynb");
  await code.page.locator(".kernel-label", { hasText: "Farport" }).waitFor();
  await code.command("Notebook: Run All");
  await eventually(() => code.notebookOutputs.locator("#container").innerText()).toContain("In the middle:");
});
