// Writes docs/rules from the rules' own files.
import { build } from "esbuild";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.mjs";

const { outputFiles } = await build({
  entryPoints: [join(root, "server/src/rules/pages.ts")],
  bundle: true,
  format: "esm",
  write: false,
});
const { rulePages } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`
);
const folder = join(root, "docs/rules");
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, text] of rulePages()) writeFileSync(join(folder, name), text);
