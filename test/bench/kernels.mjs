// The benchmark's numerical programs, and how a run of one is timed.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../../scripts/paths.mjs";
import { bestRatio } from "./cpu-time.mjs";

const ROUNDS = 3;

/** FARPORT_BENCH_KERNELS names another folder of single-file programs. */
export function kernelFiles() {
  const folder = resolve(process.env.FARPORT_BENCH_KERNELS ?? join(root, "test", "bench", "fixtures", "kernels"));
  return readdirSync(folder).flatMap((name) => (/\.f(90)?$/i.test(name) ? join(folder, name) : []));
}

/** Elapsed time of two whole processes, which must print the same. Each is a command and its arguments. */
export function ratioOfProcesses(file, cwd, ours, theirs) {
  const outputs = new Set();
  const seconds =
    ([command, ...args]) =>
    () => {
      const started = performance.now();
      outputs.add(execFileSync(command, args, { cwd, encoding: "utf8" }));
      return (performance.now() - started) / 1000;
    };
  const ratio = bestRatio(seconds(ours), seconds(theirs), ROUNDS);
  if (outputs.size > 1) throw new Error(`${file} prints something else under gfortran`);
  return ratio;
}

export const geometricMean = (ratios) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
