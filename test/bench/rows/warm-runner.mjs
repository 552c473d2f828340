import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { dist, root } from "../../../scripts/paths.mjs";

const WARM_UP = 5;
const ROUNDS = 15;

/** Each differs from the last, so that nothing is merely remembered. */
const snippet = (n) => `real(8), allocatable :: a(:)
integer :: i
allocate(a(${n}))
do i = 1, ${n}
  a(i) = sqrt(real(i + ${n}, 8))
end do
print '(f12.4)', sum(a) / ${n}
`;

async function timed(work) {
  const start = performance.now();
  const output = await work();
  return { output, time: performance.now() - start };
}

export default async function warmRunnerRows() {
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const outfile = join(folder, "session.mjs");
  const entryPoints = [join(root, "server/src/runner/node/session.ts")];
  await build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
  const { createSession } = await import(pathToFileURL(outfile).href);
  const wasm = {
    runtime: readFileSync(join(dist, "web-tree-sitter.wasm")),
    grammar: readFileSync(join(dist, "tree-sitter-fortran.wasm")),
  };
  const session = createSession({ worker: join(dist, "runner-node.cjs"), wasm });

  const ours = async (text) => {
    let output = "";
    await session.run({ language: "fortran", cell: { path: "cell", text } }, { output: (_, more) => (output += more) });
    return output;
  };
  const theirs = (text) => {
    writeFileSync(join(folder, "snippet.f90"), `${text}end\n`);
    execFileSync("gfortran", ["snippet.f90", "-o", "snippet"], { cwd: folder });
    return execFileSync(join(folder, "snippet"), { encoding: "utf8" });
  };
  try {
    const ratios = [];
    for (let round = 0; round < WARM_UP + ROUNDS; round++) {
      const text = snippet(100 + round);
      const [mine, other] = [await timed(() => ours(text)), await timed(() => theirs(text))];
      if (mine.output !== other.output) throw new Error(`the runner printed "${mine.output}", not "${other.output}"`);
      if (round >= WARM_UP) ratios.push(mine.time / other.time);
    }
    const median = ratios.sort((a, b) => a - b)[ROUNDS >> 1];
    return [
      {
        work: "a small snippet in a warm runner",
        beside: "gfortran compiling and running it",
        ratio: median,
        target: 0.3,
      },
    ];
  } finally {
    session.dispose();
    rmSync(folder, { recursive: true });
  }
}
