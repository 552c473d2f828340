// The workers that execute translated code: for `farport run`, and for the editor's sessions.
import { build } from "esbuild";
import { join } from "node:path";
import { browserBundle, nodeBundle } from "../bundle-options.mjs";
import { dist, root } from "../paths.mjs";

function bundle(entry, output, options) {
  const entryPoints = [join(root, "server", "src", "runner", entry)];
  return build({ ...options, entryPoints, outfile: join(dist, output), mainFields: ["module", "main"] });
}

export default function buildRunner() {
  return Promise.all([
    bundle("node/program-host.ts", "program-host.cjs", nodeBundle),
    bundle("node/program-worker.ts", "program-worker.cjs", nodeBundle),
    bundle("node/session-worker.ts", "runner-node.cjs", nodeBundle),
    bundle("node/watchdog.ts", "runner-watchdog.cjs", nodeBundle),
    bundle("browser/worker.ts", "runner-browser.js", {
      ...browserBundle,
      format: "iife",
      define: { "import.meta.url": "self.location.href" },
    }),
  ]);
}
