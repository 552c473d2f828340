import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startDesktop } from "./support/desktop-host.mjs";
import { Runner } from "./support/runner.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";

const settings = { "farport.runner.maxOutputMegabytes": 0.2, "farport.runner.maxMemoryMegabytes": 256 };
const code = forThisFile(await startDesktop({ settings }));
const { page } = code;
const runner = new Runner(code);

describe("cells", () => {
  it("runs a file with a module from another, and with standard input", async () => {
    await code.open("garden.f90");
    await code.command("Farport: Run in Farport");
    const cell = runner.cell("garden.f90");
    expect(await runner.result(cell)).toMatchObject({ state: "failed", text: expect.stringContaining("garden.f90:7") });
    await cell.getByLabel("Standard input").fill("3");
    await runner.start(cell);
    await eventually(() => cell.getByRole("log").innerText()).toBe("Lawn: 144\nBorder: 36\n");
  });

  it("brings along what a selection needs, and names the inputs that lack values", async () => {
    await runner.button("Restart").press("Enter");
    await code.goTo(code.editor("garden.f90"), "Lawn");
    await code.command("Farport: Run Selection");
    expect(await runner.result(runner.cell("cell 2"))).toEqual({ state: "done", text: "Lawn: 144" });

    await code.goTo(code.editor("garden.f90"), "Border");
    await code.command("Farport: Run Selection");
    expect(await runner.cell("cell 3").getByRole("note").innerText()).toMatch(/^depth has no value yet/);
  });

  it("shares one state among modules, declarations, statements, expressions and TypeScript", async () => {
    await runner.run("module twice\ncontains\n  integer function doubled(n)\n    doubled = 2*n\n  end function\nend");
    await runner.run("use twice\ninteger :: counts(0:2)");
    await runner.run("counts = [1, 2, doubled(3)]");
    const fromFortran = await runner.run(
      "counts.set(0, 10);\nconst halves = new Float64Array([0.5, 1.5]);\nconsole.log(counts.get(2));",
      "TypeScript",
    );
    expect(fromFortran).toMatchObject({ state: "done", text: "6" });
    expect(await runner.run("sum(counts) + sum(halves)")).toMatchObject({ text: expect.stringMatching(/^20\.0*$/) });
    await eventually(() => runner.variable("counts")).toEqual(expect.arrayContaining(["(0:2)", "12 B"]));
  });

  it("runs an edited cell again from the keyboard", async () => {
    const { cell } = await runner.run("print '(i0)', 6*7");
    const text = cell.getByRole("textbox", { name: /^Code/ });
    await text.fill("print '(i0)', 6*8");
    await text.press("Control+Enter");
    await eventually(() => cell.getByRole("log").innerText()).toBe("48\n");
  });

  it("saves its cells and their outputs as a notebook", async () => {
    await runner.button("Save as notebook").press("Enter");
    // The dialog writes this name once it has listed the folder, over whatever was typed before.
    await eventually(() => code.input.inputValue()).toMatch(/runner\.ipynb$/);
    await code.answer("Save the runner", join(code.folder, "saved.ipynb"));
    await code.tab("saved.ipynb").waitFor();
    const { nbformat, cells } = JSON.parse(readFileSync(join(code.folder, "saved.ipynb"), "utf8"));
    expect(nbformat).toBe(4);
    expect(cells[0].source.join("")).toMatch(/^program garden[^]*! stdin: 3$/);
    expect(cells.at(-1).outputs).toEqual([{ output_type: "stream", name: "stdout", text: "48\n" }]);
  });
});

describe("arrays", () => {
  const viewer = runner.variables.locator(".array");
  const element = (designator) => viewer.locator(`td[title^="${designator} ="]`).innerText();
  const choose = (name) => runner.variables.getByRole("button", { name, exact: true }).press("Enter");

  it("scrolls through a million elements in a grid with their subscripts", async () => {
    await runner.run(
      "integer :: i\ninteger, allocatable :: long(:), cube(:,:,:)\nallocate(long(-4:999995), cube(3,3,0:2))\n" +
        "long(:) = [(2*i, i = -4, 999995)]\ncube(:,:,:) = reshape([(i, i = 1, 27)], [3,3,3])",
    );
    await choose("long");
    expect(await element("long(-4)")).toBe("-8");
    await viewer.getByRole("region", { name: "Elements of long(:)" }).press("End");
    expect(await element("long(999995)")).toBe("1999990");
    expect(await viewer.getByRole("row").count()).toBeLessThan(20);
    await choose("Plot");
    await viewer.getByRole("img", { name: "Plot of long(:)" }).waitFor();
  });

  it("slices an array above rank 2, as a grid and as a heat map", async () => {
    await choose("cube");
    await viewer.getByLabel("Subscript 3").fill("2");
    expect(await element("cube(2, 1, 2)")).toBe("20");
    await choose("Heat map");
    await viewer.getByRole("img", { name: "Heat map of cube(:, :, 2), from 19 to 27" }).waitFor();
  });

  it("plots both parts of a complex array", async () => {
    await runner.run("complex :: wave(3) = [(1, 2), (3, 4), (5, 6)]");
    await choose("wave");
    await choose("Plot");
    await eventually(() => viewer.locator(".u-legend").innerText()).toMatch(/real part[^]*imaginary part/);
  });
});

describe("staying alive", () => {
  it("shows an error at its line, and keeps the state", async () => {
    const { cell, state, text } = await runner.run("integer :: small(3), at\nsmall = 7; at = 4\nsmall(at) = 1");
    expect(state).toBe("failed");
    expect(text).toMatch(/cell \d+, line 3.*small/s);
    expect(await cell.locator(".faulty-line").innerText()).toBe("small(at) = 1");
    expect(await runner.run("sum(small)")).toMatchObject({ state: "done", text: "21" });
  });

  it("streams the output of an endless loop, and stops it", async () => {
    const cell = await runner.add("print '(a)', 'spinning'\ndo\nend do");
    await runner.start(cell);
    await eventually(() => cell.locator(".output").innerText()).toContain("spinning");
    await runner.button("Stop").press("Enter");
    expect(await runner.result(cell)).toMatchObject({ state: "stopped", text: expect.stringContaining("was stopped") });
  });

  it("ends a flood of output", async () => {
    const { state, text } = await runner.run("do\n  print *, 'more and more'\nend do");
    expect(state).toBe("too-much-output");
    expect(text).toContain("printed more than");
  });

  it("ends a run that runs out of memory, and runs the next", async () => {
    const { state, text } = await runner.run(
      "const kept = [];\nfor (;;) kept.push(Array(1e5).fill(0.5));",
      "TypeScript",
    );
    expect(state).toBe("out-of-memory");
    expect(text).toContain("ran out of memory");
    expect(await runner.run("1 + 1")).toMatchObject({ state: "done", text: "2" });
  });

  it("keeps output as text, under a strict policy", async () => {
    const markup = "<img src=x onerror=alert(1)><b>bold</b>";
    const { cell, text } = await runner.run(`print '(a)', '${markup}'`);
    expect(text).toBe(markup);
    expect(await cell.locator(".output img, .output b").count()).toBe(0);
    const policy = await runner.view.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    expect(policy).toMatch(/^default-src 'none'; script-src 'nonce-[\w-]+';/);
    expect(policy).not.toContain("unsafe");
  });

  it("forgets the variables at a restart", async () => {
    await runner.run("integer :: remembered = 1");
    await eventually(() => runner.variable("remembered")).toContain("1");
    await runner.button("Restart").press("Enter");
    await eventually(() => runner.variables.innerText()).toContain("None yet");
  });

  it("keeps the text of cells when one is deleted by mistake, and when the panel is closed", async () => {
    const cell = await runner.add("! not yet run");
    await cell.getByRole("button", { name: "Delete cell" }).press("Enter");
    await runner.button("Undo").press("Enter");
    await cell.waitFor();
    await code.tab("Farport Runner").click({ button: "middle" });
    await code.tab("Farport Runner").waitFor({ state: "detached" });
    await code.command("Farport: Open Runner");
    expect(await cell.getByRole("textbox", { name: /^Code/ }).innerText()).toBe("! not yet run");
  });
});

it("labels every control, and follows the theme", async () => {
  const unnamed = runner.view.getByRole("button", { name: /^$/ }).or(runner.view.getByRole("combobox", { name: /^$/ }));
  expect(await unnamed.count()).toBe(0);
  const colour = () => runner.variables.evaluate((node) => getComputedStyle(node).color);
  expect(await colour()).toBe("rgb(59, 59, 59)");
  await code.setTheme("Dark");
  await eventually(colour).toBe("rgb(204, 204, 204)");
  expect(await page.locator(".notification-list-item .codicon-error").count()).toBe(0);
});
