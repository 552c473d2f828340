import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../../scripts/paths.mjs";
import { measure } from "../measure.mjs";
import { moduleChain, moduleText, programCalling, writeProject } from "../sources.mjs";

const allocations = join(root, "test/bench/fixtures/many_allocations.f90");

const programWith = (elements) => `real(8), allocatable :: a(:)
allocate(a(0))
do i = 1, ${elements}
  a = [a, sqrt(1d0*i)]
end do
do i = 1, 10
  a = 0.5d0*(a + cshift(a, 1))
end do
print *, sum(a)
end
`;

export default async function growthRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const written = (text) => (writeFileSync(join(folder, "a.f90"), text), join(folder, "a.f90"));
  const project = (files) => {
    mkdirSync(join(folder, String(files)));
    writeProject(join(folder, String(files)), files);
    return join(folder, String(files));
  };
  const profile = ["--profile", join(folder, "profile.json")];
  const works = [
    ["farport check of 100,000 lines in a file", (n) => measure("check", written(moduleText("big", 370 * n)))],
    ["farport check of 1,000 files", (n) => measure("check", project(100 * n))],
    ["farport run of 1,000 procedures", (n) => measure("run", "--no-cache", written(programCalling(100 * n)))],
    ["farport run of 600 chained modules", (n) => measure("run", "--no-cache", written(moduleChain(60 * n)))],
    [
      "farport migrate of 600 chained modules",
      (n) => measure("migrate", written(moduleChain(60 * n)), "--out", join(folder, `out${n}`)),
    ],
    ["farport run with 20 million elements", (n) => measure("run", "--no-cache", written(programWith(2_000_000 * n)))],
    [
      "profiling ten million allocations",
      (n) => measure("run", "--no-cache", ...profile, allocations, "--", String(333_333 * n)),
    ],
  ];
  try {
    return works.flatMap(([work, atSize]) => {
      const [small, large] = [atSize(1), atSize(10)];
      const row = (what, ratio) => ({ work: `the ${what} of ${work}`, beside: "a tenth of it", ratio, target: 10 });
      return [
        row("processor time", large.cpuSeconds / small.cpuSeconds),
        row("memory", large.megabytes / small.megabytes),
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
