import { build } from "esbuild";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { openPage } from "../editor/support/setup.mjs";
import { Project } from "../support/project.js";

test("a migrated library is called from TypeScript in a page", async () => {
  const project = new Project({
    "page.ts": `import { bisect, polynomial, runtime } from "./roots/src/index.js";
      const coefficients = runtime.Real64Array.from([-2, 0, 1]);
      const steps = runtime.ref(0);
      const root = bisect((x) => polynomial(coefficients, x), 0, 2, steps);
      document.title = \`\${root.toFixed(9)} after \${steps.value}\`;`,
  });
  expect(project.farport("migrate", join(root, "examples/roots.f90"), "--out", "roots").status).toBe(0);
  const nodePaths = [project.path("roots/vendor")];
  await build({ entryPoints: [project.path("page.ts")], outfile: project.path("page.js"), bundle: true, nodePaths });

  const { browser, page } = await openPage();
  onTestFinished(() => browser.close());
  await page.addScriptTag({ content: project.text("page.js") });
  expect(await page.title()).toBe("1.414213562 after 42");
});
