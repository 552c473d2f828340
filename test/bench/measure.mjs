import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { dist } from "../../scripts/paths.mjs";

const PRELOAD = `import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;
const STATUSES = { check: [0, 1, 3], run: [0] };

/** What a `farport` command takes, as a whole process. */
export function measure(command, ...args) {
  const started = performance.now();
  const preload = ["--import", `data:text/javascript,${encodeURIComponent(PRELOAD)}`];
  const { status, output } = spawnSync(process.execPath, [...preload, join(dist, "farport.cjs"), command, ...args], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  if (!STATUSES[command].includes(status)) throw new Error(`farport ${command} ended with ${status}: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return {
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}
