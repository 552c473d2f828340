// The workers that execute translated code.
import { build } from "esbuild";
import { join } from "node:path";
import { nodeBundle } from "../bundle-options.mjs";
import { dist, root } from "../paths.mjs";

const runner = join(root, "server", "src", "runner");

export default async function buildRunner() {
  await build({
    ...nodeBundle,
    entryPoints: [join(runner, "node", "program-worker.ts")],
    outfile: join(dist, "program-worker.cjs"),
    mainFields: ["module", "main"],
  });
}
