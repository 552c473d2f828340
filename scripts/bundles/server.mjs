// The language server for a browser, and the rule pages that its diagnostics link to.
import { build } from "esbuild";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { browserBundle } from "../bundle-options.mjs";
import { dist, root } from "../paths.mjs";

export default async function buildServer() {
  await build({
    ...browserBundle,
    entryPoints: [join(root, "server", "src", "lsp", "browser", "main.ts")],
    outfile: join(dist, "server-browser.js"),
    // VS Code starts it as a classic worker.
    format: "iife",
    define: { "import.meta.url": "self.location.href" },
    minify: true,
  });
  rmSync(join(dist, "rules"), { recursive: true, force: true });
  cpSync(join(root, "docs", "rules"), join(dist, "rules"), { recursive: true });
}
