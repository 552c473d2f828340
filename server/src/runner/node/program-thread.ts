import { totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import type { Profile } from "../../../../runtime/src/profiler/profile.js";
import type { ExecutableFile } from "../executable.js";
import type { RunMessage } from "../session-protocol.js";

export interface ProgramJob {
  files: ExecutableFile[];
  /** The name of the file that exports `main`. */
  main: string;
  /** The program's name, then its arguments. */
  commandLine: string[];
  profile: boolean;
  /** The thread sends the linked `scripts` of the files before it calls `main`. */
  wantsScripts?: boolean;
}

export interface ProgramOutcome {
  status: number;
  failure?: RunMessage;
  profile?: Profile;
}

const RUN_TIME_ERROR = 2;
/** Room for deep recursion. Only the part that a program uses takes memory. */
const STACK_MEGABYTES = 256;

/** A thread with a large stack, for one program. Start it early: it takes a while to load. */
export class ProgramThread {
  private readonly worker: Worker;
  private readonly outcome: Promise<ProgramOutcome>;
  private onScripts: ((scripts: string[]) => void) | undefined;

  constructor(bundle: string) {
    const resourceLimits = { stackSizeMb: STACK_MEGABYTES, maxOldGenerationSizeMb: (0.75 * totalmem()) / 2 ** 20 };
    // The program writes to the descriptors itself. Piping the thread's streams would make those non-blocking.
    this.worker = new Worker(bundle, { resourceLimits, stdout: true, stderr: true });
    this.outcome = new Promise((resolve) => {
      this.worker.on("message", (message: ProgramOutcome | { scripts: string[] }) => {
        if ("scripts" in message) this.onScripts?.(message.scripts);
        else resolve(message);
      });
      this.worker.once("error", (error: NodeJS.ErrnoException) => {
        const message = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : error.message;
        resolve({ status: RUN_TIME_ERROR, failure: { severity: "error", message } });
      });
    });
  }

  /** `onLinked` is given the files in a form that starts faster, while the program runs. */
  run(job: ProgramJob, onLinked?: (files: ExecutableFile[]) => void): Promise<ProgramOutcome> {
    this.onScripts = (scripts) =>
      onLinked?.(job.files.map((file, index) => ({ ...file, code: scripts[index], isLinked: true })));
    this.worker.postMessage({ ...job, wantsScripts: onLinked !== undefined });
    return this.outcome;
  }
}
