// Runs the editor tests. VS Code now and then drops a click or a key, so one or two files that fail get a second,
// fresh window, and the output says so. A fault in Farport fails both times.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "./support/setup.mjs";

const MOST_REPEATED = 2;
const results = join(root, "out", "editor-results.json");

function vitest(...args) {
  const command = [
    join(root, "node_modules", "vitest", "vitest.mjs"),
    "run",
    "--project=editor",
    "--no-file-parallelism",
  ];
  return spawnSync(process.execPath, [...command, ...args], { cwd: root, stdio: "inherit" }).status ?? 1;
}

mkdirSync(join(root, "out"), { recursive: true });
rmSync(results, { force: true });
process.exitCode = vitest("--reporter=default", "--reporter=json", `--outputFile=${results}`, ...process.argv.slice(2));
if (process.exitCode !== 0) {
  const { testResults } = JSON.parse(readFileSync(results, "utf8"));
  const failed = testResults.filter(({ status }) => status === "failed").map(({ name }) => name);
  if (failed.length > 0 && failed.length <= MOST_REPEATED) {
    console.log(`\nRunning again in a fresh window: ${failed.join(", ")}`);
    process.exitCode = vitest(...failed);
  }
}
