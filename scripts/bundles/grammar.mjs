// The two WebAssembly files of the parser. The package that holds the grammar has a hundred others, so it is not shipped.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { dist, parserBinaries } from "../paths.mjs";

export default function copyGrammar() {
  copyFileSync(parserBinaries.runtime, join(dist, "web-tree-sitter.wasm"));
  copyFileSync(parserBinaries.grammar, join(dist, "tree-sitter-fortran.wasm"));
}
