// The main thread of the process behind `farport run`. Its argument is the most megabytes that the heap may take.
// The program has a thread of its own, because only that can be given a large stack.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { failed, type ProgramMessage } from "./program-protocol.js";

/** Room for deep recursion. Only the part that a program uses takes memory. */
const STACK_MEGABYTES = 256;

function reply(message: ProgramMessage): void {
  process.send?.(message, () => "status" in message && process.exit());
}

const worker = new Worker(join(__dirname, "program-worker.cjs"), {
  resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxOldGenerationSizeMb: Number(process.argv[2]) },
  // The program writes to the descriptors itself. Piping the thread's streams would make those non-blocking.
  stdout: true,
  stderr: true,
});
worker.on("message", reply).on("error", ({ code, message }: NodeJS.ErrnoException) => {
  reply(failed(code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : message));
});
process.on("message", ({ bytes, isInterruptible }: { bytes: Uint8Array; isInterruptible: boolean }) => {
  // Opening the stream makes it non-blocking, so that a program which waits for input can be interrupted.
  if (isInterruptible) void process.stdin;
  worker.postMessage(bytes);
});
// The command has ended or was killed. `process.exit` would wait for a program that is blocked in a read.
const end = (): void => void process.kill(process.pid, "SIGKILL");
process.on("disconnect", end);
if (!process.connected) end();
