import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");
/** Touched by a whole build, so that a later command can tell whether dist/ is current. */
export const stamp = join(dist, ".built");
export const grammarSource = join(root, "grammars", "tree-sitter", "grammar.js");
export const parserBinaries = {
  runtime: join(root, "node_modules", "web-tree-sitter", "web-tree-sitter.wasm"),
  grammar: join(root, "grammars", "tree-sitter", "tree-sitter-fortran.wasm"),
};
