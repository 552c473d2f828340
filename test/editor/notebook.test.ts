import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startDesktop } from "./support/desktop-host.mjs";
import { Runner } from "./support/runner.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";

// A tall window keeps every cell in sight, and so in the page.
const code = forThisFile(await startDesktop({ window: { width: 1200, height: 2200 } }));
const { page, notebookOutputs: outputs } = code;
const cells = page.locator(".notebookOverlay:visible .code-cell-row");
const editorOf = (text) => cells.filter({ hasText: text }).locator(".monaco-editor");
const printed = () => outputs.locator("#container").innerText();

async function openNotebook(name) {
  await code.open(name);
  await page.locator(".kernel-label", { hasText: "Farport" }).waitFor();
}

it("runs an .ipynb file with no Jupyter, in Fortran and TypeScript, with standard input", async () => {
  await openNotebook("tour.ipynb");
  await code.command("Notebook: Run All");
  await eventually(printed).toMatch(/In the middle: 16\.67[^]*Beside the hot edge: 94\.24[^]*Area: 42/);
  expect(await outputs.locator('td[title^="plate(0, 0) ="]').innerText()).toBe("100");
  await outputs.getByRole("button", { name: "Heat map" }).press("Enter");
  await outputs.getByRole("img", { name: "Heat map of plate(:, :), from 0 to 100" }).waitFor();
});

it("profiles a cell, and goes from a lost block to its line", async () => {
  await code.goTo(editorOf("pointer"), "pointer");
  await code.command("Farport: Profile Cell");
  const lost = outputs.getByRole("table", { name: "Lost blocks" });
  await lost.getByRole("button", { name: "cell 8, line 5" }).press("Enter");
  await eventually(() => code.lineUnder(editorOf("pointer"), ".cursor")).toMatch(/^allocate\(work/);
  await eventually(() => code.textOf(editorOf("pointer"))).toContain("125.0 KiB lost");
  expect(await page.locator(".squiggly-error").count()).toBe(0);
});

it("saves outputs that other viewers can show", async () => {
  await code.command("File: Save");
  const saved = () => JSON.parse(readFileSync(join(code.folder, "tour.ipynb"), "utf8")).cells;
  await eventually(() => saved()[1].outputs).toMatchObject([{ output_type: "stream", name: "stdout" }]);
  const html = (index) => saved()[index].outputs.at(-1).data["text/html"].join("");
  expect(html(3)).toMatch(/<table>[^]*plate\(0:41, 0:41\)/);
  expect(html(7)).toMatch(/<svg[^]*Lost blocks/);
});

it("lists the notebook's variables", async () => {
  await code.command("Farport: Show Notebook Variables");
  await eventually(() => new Runner(code).variable("plate")).toEqual(
    expect.arrayContaining(["real(8)", "(0:41, 0:41)", "13.8 KiB"]),
  );
  await code.command("View: Close All Editor Groups");
});

it("marks faults and fixes a resize inside the cells of another tool's notebook", async () => {
  await openNotebook("plain.ipynb");
  await editorOf("twice").locator(".squiggly-error").waitFor({ state: "attached" });
  const editor = editorOf("grown");
  await code.goTo(editor, "allocate(wider");
  // VS Code does not always draw the bulb beside an unindented line of a cell.
  await code.applyAction(editor, "Replace with reallocate", { byKeyboard: true });
  await eventually(() => code.textOf(editor)).toContain("call reallocate(grown, 4");
});

it("shows a run-time error at its line, runs no further, and interrupts an endless cell", async () => {
  await code.command("Notebook: Run All");
  await eventually(printed).toMatch(/Size: 4[^]*cell 2, line 3: .*twice/);
  expect(await printed()).not.toContain("Going round");

  await code.goTo(editorOf("Going"), "Going");
  await page.keyboard.press("Shift+Enter");
  await eventually(printed).toContain("Going round");
  await code.command("Notebook: Interrupt");
  await eventually(printed).toContain("The run was stopped");
});
