// Drives the runner panel by the roles and labels that a screen reader would use.
const FINISHED = ["done", "refused", "failed", "stopped", "too-much-output", "out-of-memory"];

export class Runner {
  constructor(workbench) {
    this.view = workbench.panel;
    this.cells = this.view.locator(".cell");
    this.variables = this.view.getByRole("region", { name: "Variables" });
  }

  button(name) {
    return this.view.getByRole("button", { name, exact: true });
  }

  cell(name) {
    return this.view.getByRole("region", { name, exact: true });
  }

  /** Adds a cell with this text, and leaves the focus in it. */
  async add(text, language = "Fortran") {
    const count = await this.cells.count();
    await this.button(`Add a ${language} cell`).press("Enter");
    const cell = this.cell(await this.cells.nth(count).getAttribute("aria-label"));
    await cell.getByRole("textbox", { name: /^Code/ }).fill(text);
    return cell;
  }

  async start(cell) {
    await cell.getByRole("button", { name: "Run", exact: true }).press("Enter");
  }

  /** Waits until a cell's first run has ended, and tells how it went. */
  async result(cell) {
    await cell.and(this.view.locator(FINISHED.map((state) => `[data-state="${state}"]`).join())).waitFor();
    return { state: await cell.getAttribute("data-state"), text: (await cell.locator(".output").innerText()).trim() };
  }

  async run(text, language) {
    const cell = await this.add(text, language);
    await this.start(cell);
    return { cell, ...(await this.result(cell)) };
  }

  /** A variable's name, type, bounds, bytes and value. */
  variable(name) {
    const row = this.variables.getByRole("row").filter({ has: this.view.getByRole("cell", { name, exact: true }) });
    return row.getByRole("cell").allInnerTexts();
  }
}
