// FARPORT_BENCH_FOLDER names a large project, such as the engine/ folder of OpenRadioss. Otherwise one is generated.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { createMessageConnection } from "vscode-languageserver/node";
import { measureCheck } from "../measure-check.mjs";
import { moduleText } from "../sources.mjs";

const MOST_MEGABYTES = 2048;

/** fortls indexes a project before it answers `initialize`. */
async function fortlsSeconds(folder) {
  const started = performance.now();
  const server = spawn("fortls", ["--disable_autoupdate"], { stdio: ["pipe", "pipe", "ignore"] });
  await once(server, "spawn");
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  try {
    await connection.sendRequest("initialize", { rootPath: folder, capabilities: {} });
    return (performance.now() - started) / 1000;
  } finally {
    connection.dispose();
    server.kill();
  }
}

function writeProject(folder, files) {
  for (let index = 0; index < files; index++) {
    const parent = index >> 1;
    const used = index > 0 ? { module: `part_${parent}`, procedure: 10 * parent } : undefined;
    writeFileSync(join(folder, `part_${index}.f90`), moduleText(`part_${index}`, 10, 10 * index, used));
  }
}

async function besideFortls(folder, name) {
  const { seconds, megabytes } = measureCheck(folder);
  const work = `farport check of ${name}`;
  return [
    { work, beside: "fortls indexing it", ratio: seconds / (await fortlsSeconds(folder)), target: 1 },
    { work: `the memory of ${work}`, beside: "2 GB", ratio: megabytes / MOST_MEGABYTES, target: 1 },
  ];
}

function growth(what, small, large) {
  const beside = "a tenth of the size";
  return [
    {
      work: `the processor time of farport check with ${what}`,
      beside,
      ratio: large.cpuSeconds / small.cpuSeconds,
      target: 10,
    },
    { work: `the memory of farport check with ${what}`, beside, ratio: large.megabytes / small.megabytes, target: 10 },
  ];
}

export default async function checkRows() {
  const folders = [0, 1].map(() => mkdtempSync(join(tmpdir(), "farport-bench-")));
  const [project, single] = folders;
  const withFiles = (count) => (writeProject(project, count), measureCheck(project));
  const withProcedures = (count) => (
    writeFileSync(join(single, "a.f90"), moduleText("big", count)),
    measureCheck(single)
  );
  const given = process.env.FARPORT_BENCH_FOLDER;
  try {
    return [
      ...growth("100,000 lines in a file", withProcedures(370), withProcedures(3700)),
      ...growth("1,000 files in a project", withFiles(100), withFiles(1000)),
      ...(await (given
        ? besideFortls(resolve(given), `${basename(resolve(given))}/`)
        : besideFortls(project, "a generated project (FARPORT_BENCH_FOLDER is not set)"))),
    ];
  } finally {
    for (const folder of folders) rmSync(folder, { recursive: true });
  }
}
