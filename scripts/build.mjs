// Builds dist/: every module in scripts/bundles/ is one step. `node scripts/build.mjs NAME...` runs only those.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { dist, root, stamp } from "./paths.mjs";

const folder = join(root, "scripts", "bundles");
const wanted = process.argv.slice(2);
const steps = readdirSync(folder).filter((file) => wanted.length === 0 || wanted.includes(file.replace(/\.mjs$/, "")));

mkdirSync(dist, { recursive: true });
for (const step of steps) await (await import(pathToFileURL(join(folder, step)).href)).default();
if (wanted.length === 0) writeFileSync(stamp, "");
