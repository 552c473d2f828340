// Spreads the files of a job over worker threads. A thread that runs out of memory costs one file.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Scan } from "../../workspace/quick-scan.js";
import { distFile } from "../installation.js";
import { pastLimit, type FileResult, type Job } from "./job.js";

export interface Work {
  job: Job;
  files: string[];
  scans: Map<string, Scan>;
}

/** A worker is sent this. It answers with the path and the `FileResult` of each file that it claims, and then ends. */
export interface WorkerSetup extends Work {
  /** For each file, the id of the thread that has claimed it, or 0. Shared by all threads. */
  claims: Int32Array;
  /** The index of the file to start with. */
  start: number;
}

/** With the memory that each holds, they stay under 2 GB together. */
const USUAL_MOST_THREADS = 4;
const MEMORY = { maxOldGenerationSizeMb: 1000, maxYoungGenerationSizeMb: 96, stackSizeMb: 16 };

export function usualThreadCount(): number {
  return Math.min(availableParallelism(), USUAL_MOST_THREADS);
}

function startWorker(): Worker {
  return new Worker(distFile("cli/check-worker.cjs"), { resourceLimits: MEMORY });
}

/** `prepare` runs while the threads start. */
export async function runInThreads(
  threads: number,
  prepare: () => Work,
  onResult: (result: FileResult) => void,
): Promise<void> {
  const workers = Array.from({ length: threads }, startWorker);
  const work = prepare();
  const { length } = work.files;
  const claims = new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
  // Neighbours need the same modules, so the threads start far apart.
  const setupOf = (n: number): WorkerSetup => ({ ...work, claims, start: Math.floor((n * length) / threads) });
  await Promise.all(workers.map((worker, n) => keepBusy(worker, setupOf(n), onResult)));
}

async function keepBusy(worker: Worker, setup: WorkerSetup, onResult: (result: FileResult) => void): Promise<void> {
  const { files, claims } = setup;
  const { threadId } = worker;
  const answered = new Set<string>();
  let failure: NodeJS.ErrnoException | undefined;
  worker.on("message", ([path, result]: [string, FileResult]) => {
    answered.add(path);
    onResult(result);
  });
  worker.on("error", (error: NodeJS.ErrnoException) => (failure = error));
  worker.postMessage(setup);
  await new Promise((resolve) => worker.once("exit", resolve));
  if (!failure) return;

  const lost = files.findIndex((path, index) => Atomics.load(claims, index) === threadId && !answered.has(path));
  if (failure.code !== "ERR_WORKER_OUT_OF_MEMORY" || (lost < 0 && answered.size === 0)) throw failure;
  // A file is blamed only if it is too much for a thread that holds nothing else.
  const message = `The file is past the memory limit: checking it takes over ${MEMORY.maxOldGenerationSizeMb} MB.`;
  if (answered.size === 0) onResult(pastLimit(files[lost], message));
  else if (lost >= 0) Atomics.store(claims, lost, 0);
  return keepBusy(startWorker(), { ...setup, start: Math.max(lost, 0) }, onResult);
}
