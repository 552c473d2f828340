import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { dist } from "../../../scripts/paths.mjs";
import { geometricMean, kernelFiles, ratioOfProcesses } from "../kernels.mjs";

function ratioOf(file, cwd, compilerFlags, runFlags) {
  execFileSync("gfortran", ["-w", ...compilerFlags, file, "-o", "native"], { cwd });
  const ours = [process.execPath, join(dist, "farport.cjs"), "run", "--no-cache", ...runFlags, file];
  return ratioOfProcesses(file, cwd, ours, [join(cwd, "native")]);
}

export default async function runRows() {
  const cwd = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const files = kernelFiles();
  const names = files.map((file) => basename(file));
  const ratios = (compilerFlags, runFlags) => files.map((file) => ratioOf(file, cwd, compilerFlags, runFlags));
  try {
    const fast = ratios(["-O2"], ["--no-checks"]);
    const checked = ratios(["-O0", "-fcheck=all"], []);
    const beside = "gfortran -O2";
    return [
      ...names.map((name, at) => ({ work: `farport run --no-checks ${name}`, beside, ratio: fast[at], target: 4 })),
      { work: "farport run --no-checks, geometric mean", beside, ratio: geometricMean(fast), target: 2 },
      {
        work: "farport run, geometric mean",
        beside: "gfortran -O0 -fcheck=all",
        ratio: geometricMean(checked),
        target: 1,
      },
    ];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
