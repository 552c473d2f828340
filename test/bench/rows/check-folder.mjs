// FARPORT_BENCH_FOLDER names a large project, such as the engine/ folder of OpenRadioss. Otherwise one is generated.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { createMessageConnection } from "vscode-languageserver/node";
import { measure } from "../measure.mjs";
import { writeProject } from "../sources.mjs";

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

async function besideFortls(folder, name) {
  const { seconds, megabytes } = measure("check", folder, "--format", "json");
  const work = `farport check of ${name}`;
  return [
    { work, beside: "fortls indexing it", ratio: seconds / (await fortlsSeconds(folder)), target: 1 },
    { work: `the memory of ${work}`, beside: "2 GB", ratio: megabytes / MOST_MEGABYTES, target: 1 },
  ];
}

export default async function checkRows() {
  const given = process.env.FARPORT_BENCH_FOLDER;
  if (given) return besideFortls(resolve(given), `${basename(resolve(given))}/`);
  const folder = mkdtempSync(join(tmpdir(), "farport-bench-"));
  try {
    writeProject(folder, 1000);
    return await besideFortls(folder, "a generated project (FARPORT_BENCH_FOLDER is not set)");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
