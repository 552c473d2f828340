// Drives VS Code as a user does. Every step waits on what it needs to see, never on the clock.
import { PATIENCE } from "./setup.mjs";

const LIGHT_BULB = '.lightBulbWidget:visible, .glyph-margin-widgets [class*="codicon-gutter-lightbulb"]';
const ONE_TRY = { timeout: 3000 };

/** Repeats steps whose first try VS Code may drop, such as a key pressed while a view takes the focus. */
export async function untilItWorks(attempt) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

function exactly(text) {
  return new RegExp(`^${text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}$`);
}

export class Workbench {
  constructor(page, folder, close) {
    this.page = page;
    this.folder = folder;
    this.close = close;
    this.input = page.locator(".quick-input-widget:visible .quick-input-box input");
  }

  async ready() {
    // The explorer fills before the extensions are registered, and until then a notebook would open as JSON.
    await this.page.locator('.explorer-item[class*="FortranFreeForm-lang" i]').first().waitFor();
    return this;
  }

  /** Types into the palette, and chooses the row with this label. */
  async palette(text, label) {
    const row = this.page.locator(".quick-input-list .monaco-list-row .label-name").filter({ hasText: exactly(label) });
    await untilItWorks(async () => {
      if (!(await this.input.isVisible())) await this.page.locator(".command-center-center").click(ONE_TRY);
      await this.input.fill("", ONE_TRY);
      await this.input.fill(text, ONE_TRY);
      await row.first().click(ONE_TRY);
    });
  }

  command(title) {
    return this.palette(`>${title}`, title);
  }

  /** Repeats an action that VS Code may drop, until its effect shows. */
  async untilSeen(effect, action) {
    await untilItWorks(async () => {
      if (!(await effect.isVisible())) await action();
      await effect.waitFor(ONE_TRY);
    });
  }

  tab(name) {
    return this.page.locator(".tabs-container .tab", { hasText: name });
  }

  async open(name) {
    // A file that appears in the explorer moves the rows under the pointer.
    await untilItWorks(async () => {
      await this.page.getByRole("treeitem", { name }).first().dblclick(ONE_TRY);
      await this.page.locator(".editor-group-container.active .tab.active", { hasText: name }).waitFor(ONE_TRY);
    });
  }

  /** The text editor whose document's address holds this text. */
  editor(name) {
    return this.page.locator(`.editor-instance > .monaco-editor[data-uri*="${name}"]`);
  }

  /** The lines in sight, in their order. */
  textOf(editor) {
    return editor.evaluate((node) =>
      [...node.querySelector(".view-lines").children]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll("\u00a0", " "))
        .join("\n"),
    );
  }

  /** The code on the line where a mark, such as the cursor, is drawn. */
  lineUnder(editor, mark) {
    return editor.evaluate((node, selector) => {
      const box = node.querySelector(selector)?.getBoundingClientRect();
      const lines = box ? [...node.querySelectorAll(".view-line")] : [];
      const line = lines.find((each) => Math.abs(each.getBoundingClientRect().top - box.top) < box.height / 2);
      return line?.textContent.replaceAll("\u00a0", " ").trim();
    }, mark);
  }

  line(editor, text) {
    return editor.locator(".view-line", { hasText: text }).first();
  }

  /** Puts the cursor at the start of the code on the line that holds this text. */
  async goTo(editor, text) {
    await untilItWorks(async () => {
      // The top of a scrolled editor's first line lies under a shadow, which takes the click.
      await this.line(editor, text).click({ position: { x: 1, y: 12 }, ...ONE_TRY });
      await editor.and(this.page.locator(".focused")).waitFor(ONE_TRY);
    });
    await this.page.keyboard.press("End");
    await this.page.keyboard.press("Home");
  }

  /** Opens the light bulb's menu, and returns the row of an action. */
  async lightBulb(editor, title, { byKeyboard = false } = {}) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await untilItWorks(async () => {
      if (await this.page.locator(".action-widget").isVisible()) await this.page.keyboard.press("Escape");
      if (byKeyboard) await this.page.keyboard.press("Control+.");
      else await editor.locator(LIGHT_BULB).first().click(ONE_TRY);
      await row.waitFor(ONE_TRY);
    });
    return row;
  }

  async applyAction(editor, title, options) {
    const row = await this.lightBulb(editor, title, options);
    for (let presses = 0; !(await row.getAttribute("class")).includes("focused") && presses < 20; presses++) {
      await this.page.keyboard.press("ArrowDown");
    }
    await this.page.keyboard.press("Enter");
  }

  webview(source) {
    return this.page.frameLocator(`iframe.webview.ready[src*="${source}"]:visible`).frameLocator("#active-frame");
  }

  /** The runner panel, or a notebook's variables. */
  get panel() {
    return this.webview("extensionId=farport.farport");
  }

  get notebookOutputs() {
    return this.webview("purpose=notebookRenderer");
  }

  /** Answers an input box, or the dialog that asks for a file. */
  async answer(title, text) {
    const box = this.page.locator(".quick-input-widget:visible", { hasText: title });
    await box.waitFor();
    await untilItWorks(async () => {
      if (!(await box.isVisible())) return;
      await this.input.fill(text, ONE_TRY);
      await this.input.press("Enter", ONE_TRY);
      await box.waitFor({ state: "hidden", ...ONE_TRY });
    });
  }

  /** The colour that the theme gives a word. */
  colourOf(editor, word) {
    const token = editor.locator(".view-line > span > span", { hasText: word }).first();
    return token.evaluate((node) => getComputedStyle(node).color);
  }

  notification(text) {
    return this.page.locator(".notification-list-item", { hasText: text }).first();
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  async setTheme(shade) {
    await this.command("Preferences: Color Theme");
    await this.page.getByPlaceholder(/Select Color Theme/).waitFor();
    await this.palette(`${shade} Modern`, `${shade} Modern`);
    await this.page.locator(`.monaco-workbench.${shade === "Dark" ? "vs-dark" : "vs"}`).waitFor();
  }
}
