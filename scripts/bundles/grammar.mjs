// Copies the two WebAssembly files of the parser. scripts/build-grammar.mjs compiles the grammar's.
import { copyFileSync } from "node:fs";
import { basename, join } from "node:path";
import { dist, parserBinaries } from "../paths.mjs";

export default function copyParser() {
  for (const path of Object.values(parserBinaries)) copyFileSync(path, join(dist, basename(path)));
}
