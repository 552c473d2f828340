import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dist, root } from "../../../scripts/paths.mjs";
import { bestRatio } from "../cpu-time.mjs";

/** Linear time gives a ratio near 4, and the quadratic time of the unfixed loop one near 16. */
export default async function appendRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const execute = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const farport = (...args) => execute(process.execPath, join(dist, "farport.cjs"), ...args);
  const seconds = (count) => () => parseFloat(execute(join(folder, "append"), String(count)));
  try {
    copyFileSync(join(root, "test/bench/fixtures/append.f90"), join(folder, "append.f90"));
    farport("fix", "append.f90");
    farport("modules", "--out", ".");
    execute("gfortran", "-O2", "ResizableArray.f90", "append.f90", "-o", "append");
    return [
      {
        work: "appending 1,000,000 elements with a = [a, x] after farport fix, gfortran -O2",
        beside: "appending 250,000",
        ratio: bestRatio(seconds(1_000_000), seconds(250_000)),
        target: 6,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
