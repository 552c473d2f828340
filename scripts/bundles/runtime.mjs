// farport/runtime: one browser entry and one Node entry that share their code.
import { build } from "esbuild";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { dist, root } from "../paths.mjs";

export default async function buildRuntime() {
  const outdir = join(dist, "runtime");
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: ["index.ts", "node.ts"].map((file) => join(root, "runtime", "src", file)),
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    external: ["node:*"],
    target: "es2022",
    chunkNames: "shared",
  });
}
