// The declarations of farport/runtime.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { dist, root } from "../paths.mjs";

export default function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const args = [tsc, "-p", join(root, "runtime"), "--outDir", join(dist, "runtime", "types")];
  execFileSync(process.execPath, args, { stdio: "inherit" });
}
