// farport/build, which a migrated project keeps in vendor/ and builds itself with.
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist, root } from "../paths.mjs";

/** The optimiser compiles calls of these parts of the runtime from their own source. */
export const COMPILED_IN_PLACE = [
  "values/complex.ts",
  "values/numbers.ts",
  "values/ref.ts",
  "intrinsics/numeric.ts",
  "intrinsics/bits.ts",
  "intrinsics/math/complex-functions.ts",
  "intrinsics/math/powers.ts",
];

export default async function buildBuildTool() {
  const sources = COMPILED_IN_PLACE.map((name) => [name, readFileSync(join(root, "runtime", "src", name), "utf8")]);
  await build({
    entryPoints: [join(root, "server", "src", "migrate", "node", "build.ts")],
    outfile: join(dist, "build.js"),
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    define: { RUNTIME_SOURCES: JSON.stringify(Object.fromEntries(sources)) },
  });
}
