// FARPORT_BENCH_PROGRAM names a project whose program ends at once, given FARPORT_BENCH_INPUT as its standard input.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { dist } from "../../../scripts/paths.mjs";
import { PROCEDURE_LINES, programCalling } from "../sources.mjs";

const GENERATED_LINES = 120_000;

function generated(folder) {
  const source = programCalling(Math.round(GENERATED_LINES / PROCEDURE_LINES), "if (command_argument_count() > 0) ");
  writeFileSync(join(folder, "large.f90"), source);
  return join(folder, "large.f90");
}

export default async function cacheRows() {
  const { FARPORT_BENCH_PROGRAM: named, FARPORT_BENCH_INPUT: input = "" } = process.env;
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  const program = named ? resolve(named) : generated(folder);
  const cwd = join(folder, "work");
  mkdirSync(cwd);
  const seconds = () => {
    const started = performance.now();
    const env = { ...process.env, FARPORT_CACHE_DIR: join(folder, "cache") };
    const command = [join(dist, "farport.cjs"), "run", program];
    const { status, stderr } = spawnSync(process.execPath, command, { cwd, env, input: `${input}\n` });
    if (status !== 0) throw new Error(`farport run ended with ${status}: ${stderr}`);
    return (performance.now() - started) / 1000;
  };
  try {
    const [first, ...later] = [seconds(), seconds(), seconds(), seconds()];
    const median = later.sort((a, b) => a - b)[1];
    const work = `a later farport run of ${named ?? `${GENERATED_LINES.toLocaleString("en")} generated lines`}`;
    return [{ work, beside: `the first (${first.toFixed(1)} s)`, ratio: median / first, target: 0.05 }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
