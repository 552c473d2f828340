// What every esbuild bundle that holds the parser needs. Spread one of these into the options.
import { join } from "node:path";
import { root } from "./paths.mjs";

export const nodeBundle = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  // The ES module build of web-tree-sitter reads `import.meta.url`, which CommonJS lacks.
  alias: { "web-tree-sitter": join(root, "node_modules", "web-tree-sitter", "web-tree-sitter.cjs") },
};

export const browserBundle = {
  bundle: true,
  platform: "browser",
  format: "esm",
  target: "es2022",
  // web-tree-sitter imports these only where it finds itself in Node.
  external: ["fs/promises", "module"],
};
