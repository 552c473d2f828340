import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../../scripts/paths.mjs";
import { measure } from "../measure.mjs";

const fixtures = join(root, "test", "bench", "fixtures");

export default async function profilerRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const profiled = (file) => measure("run", "--no-cache", "--profile", join(folder, "profile.json"), file);
  try {
    const kernels = readdirSync(join(fixtures, "kernels")).map((name) => join(fixtures, "kernels", name));
    const product = kernels.reduce(
      (all, file) => (all * profiled(file).cpuSeconds) / measure("run", "--no-cache", file).cpuSeconds,
      1,
    );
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
