import { build } from "esbuild";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { openPage } from "../editor/support/setup.mjs";
import { linkDependencies } from "../support/migrated-project.js";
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

test("a library's build runs its loops compiled in a page, and plain where the page forbids WebAssembly", async () => {
  const project = new Project({
    "sums.f90": "real(8) function harmonic(n)\nharmonic = 0\ndo i = 1, n\nharmonic = harmonic + 1d0 / i\nend do\nend",
    "page.ts": `import { harmonic, runtime } from "./out/dist/index.js";
      document.title = \`\${harmonic(1000).toFixed(9)}, compiled \${runtime.loopEngine.runs}\`;`,
  });
  expect(project.farport("migrate", "sums.f90", "--out", "out").status).toBe(0);
  expect(linkDependencies(project)("build.js").status).toBe(0);
  await build({ entryPoints: [project.path("page.ts")], outfile: project.path("page.js"), bundle: true });

  const { browser, page } = await openPage();
  onTestFinished(() => browser.close());
  await page.addScriptTag({ content: project.text("page.js") });
  expect(await page.title()).toBe("7.485470861, compiled 1");
  await page.setContent(`<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">`);
  await page.addScriptTag({ content: project.text("page.js") });
  expect(await page.title()).toBe("7.485470861, compiled 0");
});
