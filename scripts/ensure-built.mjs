// Installs the dependencies and builds dist/ where either is missing or stale.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { root, stamp } from "./paths.mjs";

const INPUTS = ["server", "runtime", "client", "grammars", "scripts"];

function run(command, args) {
  const shell = command === "npm" && process.platform === "win32";
  const { status } = spawnSync(command, args, { cwd: root, stdio: "inherit", shell });
  if (status !== 0) process.exit(status ?? 1);
}

function isStale() {
  if (!existsSync(stamp)) return true;
  const built = statSync(stamp).mtimeMs;
  return INPUTS.map((name) => join(root, name))
    .filter(existsSync)
    .some((folder) => readdirSync(folder, { recursive: true }).some((f) => statSync(join(folder, f)).mtimeMs > built));
}

if (!existsSync(join(root, "node_modules", "esbuild"))) run("npm", ["ci", "--include=dev"]);
if (isStale()) run(process.execPath, [join(root, "scripts", "build.mjs")]);
