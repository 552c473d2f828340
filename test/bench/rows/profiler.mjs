import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dist, root } from "../../../scripts/paths.mjs";

const fixtures = join(root, "test", "bench", "fixtures");
const REPORT_USAGE = `process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

/** The processor seconds and the peak megabytes of a whole `farport run`. */
function usageOf(...args) {
  const preload = ["--import", `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`];
  const command = [...preload, join(dist, "farport.cjs"), "run", ...args];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trimEnd().split("\n").at(-1));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

export default async function profilerRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const profiled = (file) => usageOf("--profile", join(folder, "profile.json"), file);
  try {
    const kernels = readdirSync(join(fixtures, "kernels")).map((name) => join(fixtures, "kernels", name));
    const product = kernels.reduce((all, file) => (all * profiled(file).seconds) / usageOf(file).seconds, 1);
    const { megabytes } = profiled(join(fixtures, "many_allocations.f90"));
    return [
      {
        work: "farport run --profile on the kernels, geometric mean",
        beside: "farport run",
        ratio: product ** (1 / kernels.length),
        target: 1.3,
      },
      {
        work: "the peak memory of profiling ten million allocations",
        beside: "300 MB",
        ratio: megabytes / 300,
        target: 1,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
