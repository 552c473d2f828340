// Ends a session's process when it holds too much memory, or its editor has gone. It has a thread of its own,
// because a program that is running answers to nothing.
import { workerData } from "node:worker_threads";

const WATCH_EVERY_MS = 100;
const { parent, bytes } = workerData as { parent: number; bytes: number };

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

setInterval(() => {
  if (process.memoryUsage.rss() > bytes || !isAlive(parent)) process.kill(process.pid, "SIGKILL");
}, WATCH_EVERY_MS);
