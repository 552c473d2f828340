// Spreads the files of a job over worker threads. A thread that runs out of memory costs one file.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Scan } from "../../workspace/quick-scan.js";
import { distFile } from "../installation.js";
import { pastLimit, type FileResult, type Job } from "./job.js";

/** A worker is sent this, and then lists of files. It answers with one `FileResult` for each file, in order. */
export interface WorkerSetup {
  job: Job;
  files: string[];
  scans: Map<string, Scan>;
}

/** With the memory below, they stay under 2 GB together. */
const USUAL_MOST_THREADS = 4;
const MEMORY = { maxOldGenerationSizeMb: 1000, maxYoungGenerationSizeMb: 96, stackSizeMb: 16 };
/** Neighbours need the same modules, so they go to the same thread. */
const BATCH = 24;

export function usualThreadCount(): number {
  return Math.min(availableParallelism(), USUAL_MOST_THREADS);
}

function startWorker(): Worker {
  return new Worker(distFile("cli/check-worker.cjs"), { resourceLimits: MEMORY });
}

/** `prepare` runs while the threads start. */
export async function runInThreads(
  threads: number,
  prepare: () => WorkerSetup,
  onResult: (result: FileResult) => void,
): Promise<void> {
  const workers = Array.from({ length: threads }, startWorker);
  try {
    const setup = prepare();
    const waiting = [...setup.files];
    const take = (): string[] => waiting.splice(0, Math.min(BATCH, Math.ceil(waiting.length / (2 * threads))));
    await Promise.all(workers.map((worker) => keepBusy(worker, setup, take, onResult)));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function keepBusy(
  worker: Worker,
  setup: WorkerSetup,
  take: () => string[],
  onResult: (result: FileResult) => void,
  batch: string[] = [],
): Promise<void> {
  return new Promise((resolve, reject) => {
    let isFresh = true;
    const feed = (): void => {
      if (batch.length === 0) batch = take();
      if (batch.length > 0) worker.postMessage(batch);
      else worker.terminate().then(() => resolve(), reject);
    };
    worker.on("message", (result: FileResult) => {
      isFresh = false;
      batch.shift();
      onResult(result);
      if (batch.length === 0) feed();
    });
    worker.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") return reject(error);
      // A file is blamed only if it is too much for a thread that holds nothing else.
      const blamed = isFresh ? batch.shift() : undefined;
      const message = `The file is past the memory limit: checking it takes over ${MEMORY.maxOldGenerationSizeMb} MB.`;
      if (blamed !== undefined) onResult(pastLimit(blamed, message));
      resolve(keepBusy(startWorker(), setup, take, onResult, batch));
    });
    worker.postMessage(setup);
    feed();
  });
}
