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

const USUAL_MOST_THREADS = 3;
/** V8 collects garbage the later the more room it has. With this much between them, the threads stay under 2 GB. */
const SHARED_MEGABYTES = 1300;
const LEAST_MEGABYTES = 360;
/** For a thread that takes over a file which was too much for another. */
const MOST_MEGABYTES = 1000;

export function usualThreadCount(): number {
  return Math.min(availableParallelism(), USUAL_MOST_THREADS);
}

function startWorker(megabytes: number): Worker {
  const resourceLimits = {
    maxOldGenerationSizeMb: megabytes,
    maxYoungGenerationSizeMb: megabytes > 500 ? 192 : 96,
    stackSizeMb: 16,
  };
  return new Worker(distFile("cli/check-worker.cjs"), { resourceLimits });
}

/** `prepare` runs while the threads start. */
export async function runInThreads(
  threads: number,
  prepare: () => Work,
  onResult: (result: FileResult) => void,
): Promise<void> {
  const megabytes = Math.max(LEAST_MEGABYTES, Math.min(MOST_MEGABYTES, Math.floor(SHARED_MEGABYTES / threads)));
  const workers = Array.from({ length: threads }, () => startWorker(megabytes));
  const work = prepare();
  const { length } = work.files;
  const claims = new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
  // Neighbours need the same modules, so the threads start far apart.
  const setupOf = (n: number): WorkerSetup => ({ ...work, claims, start: Math.floor((n * length) / threads) });
  await Promise.all(workers.map((worker, n) => keepBusy(worker, setupOf(n), onResult)));
}

async function keepBusy(
  worker: Worker,
  setup: WorkerSetup,
  onResult: (result: FileResult) => void,
  isRetry = false,
): Promise<void> {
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
  // A file is blamed only if it is too much for a thread that has the most room, and holds nothing else.
  const message = `The file is past the memory limit, which is ${MOST_MEGABYTES} MB unless Node was given another.`;
  if (isRetry && answered.size === 0) onResult(pastLimit(files[lost], message));
  else if (lost >= 0) Atomics.store(claims, lost, 0);
  return keepBusy(startWorker(MOST_MEGABYTES), { ...setup, start: Math.max(lost, 0) }, onResult, true);
}
