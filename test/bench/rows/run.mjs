// FARPORT_BENCH_KERNELS names another folder of single-file programs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { dist, root } from "../../../scripts/paths.mjs";
import { bestRatio } from "../cpu-time.mjs";

const ROUNDS = 3;
const kernels = resolve(process.env.FARPORT_BENCH_KERNELS ?? join(root, "test", "bench", "fixtures", "kernels"));

/** Elapsed time of whole processes, which must print the same. */
function ratioOf(file, cwd, compilerFlags, runFlags) {
  execFileSync("gfortran", ["-w", ...compilerFlags, file, "-o", "native"], { cwd });
  const outputs = new Set();
  const seconds = (command, args) => () => {
    const started = performance.now();
    outputs.add(execFileSync(command, args, { cwd, encoding: "utf8" }));
    return (performance.now() - started) / 1000;
  };
  const ours = seconds(process.execPath, [join(dist, "farport.cjs"), "run", "--no-cache", ...runFlags, file]);
  const ratio = bestRatio(ours, seconds(join(cwd, "native"), []), ROUNDS);
  if (outputs.size > 1) throw new Error(`${file} prints something else under gfortran`);
  return ratio;
}

const geometricMean = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

export default async function runRows() {
  const cwd = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const names = readdirSync(kernels).filter((name) => /\.f(90)?$/i.test(name));
  const ratios = (compilerFlags, runFlags) =>
    names.map((name) => ratioOf(join(kernels, name), cwd, compilerFlags, runFlags));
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
