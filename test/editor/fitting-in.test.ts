import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startDesktop } from "./support/desktop-host.mjs";
import { Runner } from "./support/runner.mjs";
import { fixtures, root, vsix } from "./support/setup.mjs";
import { eventually, forThisFile } from "./support/suite.mjs";

const code = forThisFile(await startDesktop({ trusted: false, beside: [join(fixtures, "other-fortran")] }));
const { page } = code;

describe("in an untrusted workspace, beside another Fortran extension", () => {
  it("reports faults, and leaves highlighting to the other extension", async () => {
    await code.status("Restricted Mode").waitFor();
    await code.open("faults.f90");
    const editor = code.editor("faults.f90");
    await editor.locator(".squiggly-error").waitFor({ state: "attached" });
    await eventually(() => code.colourOf(editor, "samples")).toBe("rgb(0, 128, 0)");
  });

  it.each(["Run in Farport", "Profile Memory", "Run Selection", "Verify against gfortran"])(
    "refuses %s",
    async (title) => {
      await code.command(`Farport: ${title}`);
      await code.notification("runs no code in an untrusted workspace").waitFor();
      expect(await code.tab("Farport Runner").count()).toBe(0);
      await code.command("Notifications: Clear All Notifications");
      await code.notification("untrusted").waitFor({ state: "hidden" });
    },
  );

  it("refuses a cell of the runner", async () => {
    await code.command("Farport: Open Runner");
    const runner = new Runner(code);
    await runner.cell("cell 1").waitFor();
    expect(await runner.run("print *, 'ran'")).toMatchObject({
      state: "refused",
      text: expect.stringContaining("untrusted workspace"),
    });
    await code.command("View: Close All Editor Groups");
  });

  it("has a walkthrough that opens the example notebook", async () => {
    await code.command("Welcome: Open Walkthrough...");
    await page.getByPlaceholder("Select a walkthrough").waitFor();
    await code.palette("Farport", "Get started with Farport");
    const link = page.getByRole("button", { name: "Open the example notebook" });
    await code.untilSeen(link, () => page.locator(".getting-started-step", { hasText: "Work in a notebook" }).click());
    await link.click();
    await page.locator(".code-cell-row", { hasText: "plate" }).first().waitFor();
  });
});

describe("the package", () => {
  const manifest = JSON.parse(readFileSync(join(root, "out", "extension", "package.json"), "utf8"));
  const manual = readFileSync(join(root, "docs", "editor.md"), "utf8");

  it("is under 5 MB, with an icon", () => {
    expect(statSync(vsix).size).toBeLessThan(5_000_000);
    expect(readFileSync(join(root, "out", "extension", manifest.icon), "latin1")).toMatch(/^.PNG/);
  });

  it("documents every setting and command", () => {
    const { configuration, commands } = manifest.contributes;
    const names = [...Object.keys(configuration.properties), ...commands.map(({ title }) => title)];
    expect(names.filter((name) => !manual.includes(name))).toEqual([]);
  });
});
