// The command line: a small entry, and one bundle for each command and each worker thread.
import { build } from "esbuild";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { nodeBundle } from "../bundle-options.mjs";
import { dist, root } from "../paths.mjs";

const source = join(root, "server", "src", "cli");

export default async function buildCommandLine() {
  const entry = join(dist, "farport.cjs");
  const outdir = join(dist, "cli");
  const entryPoints = ["commands", "workers"].flatMap((folder) =>
    readdirSync(join(source, folder)).map((file) => join(source, folder, file)),
  );
  rmSync(outdir, { recursive: true, force: true });
  await build({ ...nodeBundle, entryPoints: [join(source, "main.ts")], outfile: entry });
  chmodSync(entry, 0o755);
  await build({
    ...nodeBundle,
    entryPoints,
    outdir,
    entryNames: "[name]",
    outExtension: { ".js": ".cjs" },
    // The main build of jsonc-parser hides its imports from a bundler.
    mainFields: ["module", "main"],
  });
}
