import { once } from "node:events";
import { parentPort, threadId, type MessagePort } from "node:worker_threads";
import { runJob } from "../checking/job.js";
import { workOrder } from "../checking/order.js";
import type { WorkerSetup } from "../checking/pool.js";
import { openWorkspace } from "../load.js";

async function serve(port: MessagePort): Promise<void> {
  const [{ job, files, scans, claims, start }] = (await once(port, "message")) as [WorkerSetup];
  // Keeps the thread alive while the parser loads.
  port.ref();
  const workspace = await openWorkspace(job.workspace, true);
  workspace.units.name(files);
  for (const [path, scan] of scans) workspace.reader.scans.set(path, scan);
  const claim = (index: number): boolean => Atomics.compareExchange(claims, index, 0, threadId) === 0;
  for (const path of workOrder(workspace, files, start, claim)) port.postMessage([path, runJob(workspace, job, path)]);
  process.exit();
}

if (parentPort) void serve(parentPort);
