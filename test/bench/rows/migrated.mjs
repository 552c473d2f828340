import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dist, root } from "../../../scripts/paths.mjs";
import { geometricMean, kernelFiles, ratioOfProcesses } from "../kernels.mjs";

/** The ratios of the migrated program to gfortran's build: with checks, and without. */
function ratiosOf(file, scratch) {
  const cwd = mkdtempSync(join(scratch, "project-"));
  const node = (...args) => execFileSync(process.execPath, args, { cwd });
  execFileSync("gfortran", ["-w", "-O2", file, "-o", "native"], { cwd });
  node(join(dist, "farport.cjs"), "migrate", file, "--out", ".");
  mkdirSync(join(cwd, "node_modules"));
  for (const name of ["esbuild", "typescript"])
    symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name));
  symlinkSync(join(cwd, "vendor", "farport"), join(cwd, "node_modules", "farport"));
  return [[], ["--no-checks"]].map((options) => {
    node("build.js", ...options);
    return ratioOfProcesses(file, cwd, [process.execPath, "dist/start.js"], [join(cwd, "native")]);
  });
}

export default async function migratedRows() {
  const scratch = mkdtempSync(join(tmpdir(), "farport-bench-"));
  try {
    const ratios = kernelFiles().map((file) => ratiosOf(file, scratch));
    return [
      ["the kernels, migrated, geometric mean", 2],
      ["the same, built with --no-checks", 1.5],
    ].map(([work, target], mode) => ({
      work,
      beside: "gfortran -O2",
      ratio: geometricMean(ratios.map((each) => each[mode])),
      target,
    }));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
