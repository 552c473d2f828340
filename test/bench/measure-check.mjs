import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { dist } from "../../scripts/paths.mjs";

const REPORT_USAGE = `process.on("exit", () => fs.writeSync(3, JSON.stringify(process.resourceUsage()))); require(process.argv[1])`;

/** What `farport check` of a path takes, as a whole process. */
export function measureCheck(path) {
  const started = performance.now();
  const args = ["-e", REPORT_USAGE, join(dist, "farport.cjs"), "check", path, "--format", "json"];
  const { status, output } = spawnSync(process.execPath, args, { stdio: ["ignore", "ignore", "inherit", "pipe"] });
  if (![0, 1, 3].includes(status)) throw new Error(`farport check ${path} ended with status ${status}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return {
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}
