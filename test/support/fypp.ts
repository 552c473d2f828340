// A stand-in for fypp, for tests that must run where the real one is not installed.
import { chmodSync } from "node:fs";
import { delimiter } from "node:path";
import type { Project } from "./project.js";

/**
 * Gives a PATH on which `fypp` replaces `@VERSION@` in a template. Each expansion adds a dot to `.tools/expansions`.
 */
export function installFypp(project: Project, version = "3.2") {
  project.write({
    ".tools/fypp": `#!/bin/sh
[ "$1" = --version ] && exec echo ${version}
printf . >> "$(dirname "$0")/expansions"
for template; do :; done
cat "$template" | sed s/@VERSION@/${version}/
`,
  });
  chmodSync(project.path(".tools/fypp"), 0o755);
  return project.path(".tools") + delimiter + process.env.PATH;
}
