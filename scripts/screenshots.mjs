// Takes the README's two pictures in a real VS Code, with the packaged extension.
import { join } from "node:path";
import { startDesktop } from "../test/editor/support/desktop-host.mjs";
import { Runner } from "../test/editor/support/runner.mjs";
import { root } from "./paths.mjs";

const settings = { "workbench.activityBar.location": "hidden", "workbench.statusBar.visible": false };

async function picture(name, { theme, height }, arrange) {
  const window = { width: 1200, height, scale: 1.5 };
  const code = await startDesktop({ window, settings: { ...settings, "workbench.colorTheme": theme } });
  try {
    await code.open("collatz.f90");
    await code.command("View: Toggle Primary Side Bar Visibility");
    await arrange(code, code.editor("project/collatz.f90"));
    await code.page.screenshot({ path: join(root, "docs", "images", name) });
  } finally {
    await code.close();
  }
}

await picture("runner-light.png", { theme: "Default Light Modern", height: 930 }, async (code, editor) => {
  const runner = new Runner(code);
  await code.command("Farport: Profile Memory");
  await runner.button("path").click();
  await runner.button("Plot").click();
  await runner.variables.getByRole("img", { name: "Plot of path(:)" }).waitFor();
  await code.line(editor, "blocks").waitFor();
});

await picture("quick-fix-dark.png", { theme: "Default Dark Modern", height: 600 }, async (code, editor) => {
  await code.command("Farport: Show TypeScript Beside");
  await code.line(code.editor("collatz.ts"), "reallocate(path").waitFor();
  await code.goTo(editor, "allocate(larger");
  await code.lightBulb(editor, "Replace with reallocate");
});
