import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { dist } from "../../scripts/paths.mjs";

const MARK = "resources ";
// `farport run` hands its own flags on to the program's process, so each of the two reports what it has used.
const PRELOAD = `import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(2, "\\n${MARK}" + JSON.stringify(process.resourceUsage()) + "\\n"));`;
const STATUSES = { check: [0, 1, 3], run: [0], migrate: [0] };

/** What a `farport` command takes, summed over its processes. */
export function measure(command, ...args) {
  const started = performance.now();
  const preload = ["--import", `data:text/javascript,${encodeURIComponent(PRELOAD)}`];
  const { status, stderr } = spawnSync(process.execPath, [...preload, join(dist, "farport.cjs"), command, ...args], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - started) / 1000;
  if (!STATUSES[command].includes(status)) throw new Error(`farport ${command} ended with ${status}: ${stderr}`);
  const usages = stderr
    .split("\n")
    .flatMap((line) => (line.startsWith(MARK) ? JSON.parse(line.slice(MARK.length)) : []));
  const total = (field) => usages.reduce((sum, usage) => sum + usage[field], 0);
  return {
    seconds,
    cpuSeconds: (total("userCPUTime") + total("systemCPUTime")) / 1e6,
    megabytes: total("maxRSS") / 1024,
  };
}
