// Installs the two builds of VS Code, unless those of this lockfile are there already.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { hostsFolder } from "./folder.mjs";

// The install scripts download binaries that the tests do not need.
const FLAGS = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];

function npm(cwd, ...args) {
  execFileSync("npm", [...args, ...FLAGS], { cwd, stdio: "inherit" });
}

if (!existsSync(hostsFolder)) {
  console.log(`Installing VS Code in ${hostsFolder}`);
  mkdirSync(dirname(hostsFolder), { recursive: true });
  // The folder gets its name last, so that a broken install is never taken for a whole one.
  const draft = mkdtempSync(`${hostsFolder}-`);
  try {
    for (const name of ["package.json", "package-lock.json"]) {
      copyFileSync(new URL(name, import.meta.url), join(draft, name));
    }
    npm(draft, "ci");
    const desktop = join(draft, "node_modules", "code-server", "lib", "vscode");
    // This version of ripgrep carries its binary.
    npm(desktop, "install", "--omit=dev", "@vscode/ripgrep@1.18.0");
    npm(join(desktop, "extensions"), "install", "--omit=dev");
    if (!existsSync(hostsFolder)) renameSync(draft, hostsFolder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
