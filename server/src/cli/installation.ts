// The files that are installed beside the command line's bundles.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createParser, type Parser } from "../syntax/index.js";

/** A file of dist/, such as "runtime/node.js" or "cli/check-worker.cjs". */
export function distFile(name: string): string {
  return join(__dirname, "..", name);
}

export function loadParser(): Promise<Parser> {
  return createParser({
    runtime: readFileSync(distFile("web-tree-sitter.wasm")),
    grammar: readFileSync(distFile("tree-sitter-fortran.wasm")),
  });
}
