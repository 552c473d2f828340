import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startDesktop } from "./support/desktop-host.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";

const code = forThisFile(await startDesktop({ tools: true }));
const { page, folder } = code;

/** The line that is marked as the counterpart of the cursor's. */
const markedLine = (editor) =>
  code.lineUnder(editor, '.view-overlays [class*="TextEditorDecorationType"][style*="100%"]');

async function migrateTo(destination) {
  await code.command("Notifications: Clear All Notifications");
  await code.command("Farport: Migrate Workspace to TypeScript");
  await code.answer("to TypeScript", destination);
  await page.getByPlaceholder("Which main program").waitFor();
  await code.palette("garden", "garden.f90");
}

it("verifies a program against gfortran", async () => {
  await code.open("legacy.f");
  await code.command("Farport: Verify against gfortran");
  await code.notification("legacy.f: gfortran and Farport agree: 1 line").waitFor();
});

it("shows TypeScript beside the Fortran, following the cursor and edits", async () => {
  await code.open("collatz.f90");
  await code.command("Farport: Show TypeScript Beside");
  const [fortran, typescript] = [code.editor("project/collatz.f90"), code.editor("collatz.ts")];
  await eventually(() => code.textOf(typescript)).toContain("reallocate(path, 2 * steps");

  await code.goTo(fortran, "n = 27");
  await eventually(() => markedLine(typescript)).toContain("n = 27");
  await page.keyboard.press("End");
  await page.keyboard.type("1");
  await eventually(() => code.textOf(typescript)).toContain("n = 271");

  await code.goTo(typescript, "while (");
  await eventually(() => markedLine(fortran)).toBe("do while (n /= 1)");
});

it("migrates the workspace, and reports on it", async () => {
  await migrateTo("typescript");
  await code.notification(/Wrote \d+ files to typescript/).waitFor();
  const written = readdirSync(join(folder, "typescript"), { recursive: true });
  expect(written).toContain("package.json");
  const shapes = join(
    folder,
    "typescript",
    written.find((path) => path.endsWith("shapes.ts")),
  );
  expect(readFileSync(shapes, "utf8")).toMatch(/The area of a rectangle[^]*export function area\(/);
  await eventually(() => code.webview("markdown-language-features").locator("body").innerText()).toContain("shapes");

  writeFileSync(shapes, "// mine\n");
  await migrateTo("typescript");
  await page.getByRole("button", { name: "Keep Mine" }).click();
  await code.notification(/Wrote \d+ files/).waitFor();
  expect(readFileSync(shapes, "utf8")).toBe("// mine\n");
});

it("shows the progress of a long migration, and cancels it", async () => {
  // Far more than can be translated in the moment that a click takes.
  const body = Array.from({ length: 400 }, (_, line) => `  x = x*${line} + sin(x)`).join("\n");
  mkdirSync(join(folder, "large"));
  for (let i = 0; i < 1000; i++) {
    writeFileSync(join(folder, "large", `step${i}.f90`), `subroutine step${i}(x)\n${body}\nend\n`);
  }
  await migrateTo("cancelled");
  await code
    .notification(/Migrating project: \S/)
    .getByRole("button", { name: "Cancel" })
    .click();
  await code.notification("The migration was cancelled").waitFor();
  expect(existsSync(join(folder, "cancelled"))).toBe(false);
});
