import { on } from "node:events";
import { parentPort, type MessagePort } from "node:worker_threads";
import { runJob } from "../checking/job.js";
import type { WorkerSetup } from "../checking/pool.js";
import { openWorkspace } from "../load.js";

async function serve(port: MessagePort): Promise<void> {
  const messages = on(port, "message");
  const [{ job, files, scans }] = (await messages.next()).value as [WorkerSetup];
  const workspace = await openWorkspace(job.workspace, true);
  workspace.units.name(files);
  for (const [path, scan] of scans) workspace.reader.scans.set(path, scan);
  for await (const [batch] of messages) {
    for (const path of batch as string[]) port.postMessage(runJob(workspace, job, path));
  }
}

if (parentPort) void serve(parentPort);
