import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/paths.mjs";
import type { Project } from "./project.js";

/** Does for `out/` what `npm install` does, without the network. Gives a function that runs Node there. */
export function linkDependencies(project: Project) {
  mkdirSync(project.path("out/node_modules"));
  const link = (from: string, name: string) => symlinkSync(from, project.path(`out/node_modules/${name}`), "junction");
  for (const name of ["esbuild", "typescript"]) link(join(root, "node_modules", name), name);
  link(project.path("out/vendor/farport"), "farport");
  return (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd: project.path("out"), encoding: "utf8", timeout: 120_000 });
}
