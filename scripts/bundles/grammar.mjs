// The two WebAssembly files of the parser. The package that holds the grammar has a hundred others, so it is not shipped.
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { dist, parserBinaries, root } from "../paths.mjs";

export const shippedGrammar = join(dist, "tree-sitter-fortran.wasm");

export function slimGrammar() {
  // In a process of its own, since only this flag keeps V8 from optimising the lexer that it runs.
  const script = join(root, "scripts", "grammar", "slim.mjs");
  execFileSync(process.execPath, ["--liftoff-only", script, parserBinaries.grammar, shippedGrammar], {
    stdio: "inherit",
  });
}

export default function buildGrammar() {
  copyFileSync(parserBinaries.runtime, join(dist, "web-tree-sitter.wasm"));
  slimGrammar();
}
