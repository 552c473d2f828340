// The bytecode of what `farport run` loads, for server/src/cli/code-cache.ts. This step comes after those bundles.
import { readFileSync, writeFileSync } from "node:fs";
import { Module } from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { dist } from "../paths.mjs";

export default function keepBytecode() {
  for (const bundle of [join(dist, "cli", "run.cjs")]) {
    setFlagsFromString("--no-lazy");
    const script = new Script(Module.wrap(readFileSync(bundle, "utf8")));
    // Bytecode is accepted only under the flags that held when it was saved.
    setFlagsFromString("--lazy");
    writeFileSync(`${bundle}.cache`, script.createCachedData());
  }
}
