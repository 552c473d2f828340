// The built runtime and the build's tool as one JSON file, from which a migration copies them, also where there is no disk to list.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dist, root } from "../paths.mjs";

export default function packRuntime() {
  const built = readdirSync(join(dist, "runtime"), { recursive: true })
    .filter((path) => /\.[jt]s$/.test(path))
    .map((path) => `dist/runtime/${path.replaceAll("\\", "/")}`);
  const files = ["LICENSE", "NOTICES.md", "dist/build.js", ...built.sort()].map((path) => [
    path,
    readFileSync(join(root, path), "utf8"),
  ]);
  writeFileSync(join(dist, "runtime-files.json"), JSON.stringify(Object.fromEntries(files)));
}
