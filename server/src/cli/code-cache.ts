// Loads a bundle with the bytecode that the build has kept for it, which saves about a tenth of a small run's time.
import { existsSync, readFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";

/** V8 passes over bytecode from another version of itself, or for other flags, and then compiles as usual. */
export function loadBundle(bundle: string): unknown {
  const require = createRequire(bundle);
  const cache = `${bundle}.cache`;
  if (!existsSync(cache)) return require(bundle);
  const script = new Script(Module.wrap(readFileSync(bundle, "utf8")), {
    filename: bundle,
    cachedData: readFileSync(cache),
  });
  const module = { exports: {} };
  script.runInThisContext()(module.exports, require, module, bundle, dirname(bundle));
  return module.exports;
}
