import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { allocatable, Real64Array, reallocate } from "../../../dist/runtime/index.js";
import { bestRatio, cpuSeconds } from "../cpu-time.mjs";

const baseline = fileURLToPath(new URL("../fixtures/exact_resize.f90", import.meta.url));

function grow() {
  const array = new Real64Array(allocatable(1));
  return cpuSeconds(() => {
    for (let n = 10; n <= 200_000; n += 10) {
      reallocate(array, n);
      array.set(n, n);
    }
  });
}

/** In a process of its own, as its peer is: else the collection of earlier rounds' arrays would be counted. */
function widen(first, wider, ...others) {
  const script = `import { allocatable, allocate, Real64Array, reallocate } from "../../../dist/runtime/index.js";
    import { cpuSeconds } from "../cpu-time.mjs";
    const array = allocate(new Real64Array(allocatable(${1 + others.length})), ${first}, ${others}).fill(1);
    console.log(cpuSeconds(() => reallocate(array, ${wider}, ${others})));`;
  const options = { cwd: new URL(".", import.meta.url), encoding: "utf8" };
  return parseFloat(execFileSync(process.execPath, ["--input-type=module", "-e", script], options));
}

export default async function reallocateRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const program = join(folder, "exact_resize");
  const row = (work, rank, ours, target, rounds) => {
    const theirs = () => parseFloat(execFileSync(program, [String(rank)], { encoding: "utf8" }));
    const beside = "an exact-size copy and move_alloc, gfortran -O2";
    return { work, beside, ratio: bestRatio(ours, theirs, rounds), target };
  };
  try {
    execFileSync("gfortran", ["-O2", baseline, "-o", program]);
    return [
      row("growing an array by 10 elements to 200,000 with reallocate", 1, grow, 0.01, 3),
      row("a rank-2 reallocate of 100 MB that changes the first extent", 2, () => widen(3536, 3546, 3536), 1.2),
      row("a rank-4 reallocate of 100 MB that changes the first extent", 4, () => widen(60, 61, 60, 60, 58), 1.2),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
