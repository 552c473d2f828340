import { type ChildProcess, spawn } from "node:child_process";
import { totalmem } from "node:os";
import { serialize } from "node:v8";
import { INLINING_FLAG, KERNEL_FLAG } from "../engine-flags.js";

import { launchFor } from "./address-space.js";
import { inheritedStreams, statusOfSignal } from "./child-process.js";
import { failed, type ProgramJob, type ProgramMessage, type ProgramOutcome } from "./program-protocol.js";

/** A terminal sends Ctrl+C to both processes. Where the program has not answered by then, only this one got it. */
const FORWARD_AFTER_MS = 300;
const CRASHES = ["SIGABRT", "SIGSEGV", "SIGBUS", "SIGILL", "SIGTRAP"];

function outcomeOfEnd(status: number | null, signal: NodeJS.Signals | null): ProgramOutcome {
  if (signal && !CRASHES.includes(signal)) return { status: statusOfSignal(signal) };
  return failed(`the JavaScript engine gave up (${signal ?? `status ${status}`}), most likely for lack of memory`);
}

/**
 * A process for one program. It has its own flags for V8, which differ from those that suit the parser, and its own
 * address space. Start it early: it takes a while to load.
 */
export class ProgramProcess {
  private readonly child: ChildProcess;
  private readonly outcome: Promise<ProgramOutcome>;

  private isInterrupted = false;

  constructor(bundle: string, args: readonly string[], cwd?: string) {
    const { flags, env, heapMegabytes } = launchFor("kernels");
    const megabytes = Math.min(heapMegabytes, Math.floor((0.75 * totalmem()) / 2 ** 20));
    const own = process.execArgv.filter((flag) => !flag.startsWith("--inspect"));
    this.child = spawn(process.execPath, [...own, INLINING_FLAG, KERNEL_FLAG, ...flags, bundle, String(megabytes)], {
      stdio: [...inheritedStreams(args), "ipc"],
      serialization: "advanced",
      env,
      cwd,
    });
    this.outcome = new Promise((resolve) => {
      let outcome: ProgramOutcome | undefined;
      this.child.on("message", (message: ProgramMessage) => {
        if ("interrupted" in message) this.isInterrupted = true;
        else outcome = message;
      });
      this.child.on("error", ({ message }) => resolve(failed(`cannot start a process for the program: ${message}`)));
      this.child.on("close", (status, signal) => resolve(outcome ?? outcomeOfEnd(status, signal)));
    });
  }

  /** `onSent` is called once the process has the job, for work that can be done while the program runs. */
  async run(job: ProgramJob, onSent?: () => void): Promise<ProgramOutcome> {
    const forward = (): void => {
      setTimeout(() => this.isInterrupted || this.child.kill("SIGINT"), FORWARD_AFTER_MS);
    };
    if (job.profile) process.on("SIGINT", forward);
    const bytes = serialize(job);
    // A process that could not be sent its job has ended, which the outcome tells.
    this.child.send?.({ bytes, isInterruptible: job.profile }, () => onSent?.());
    return this.outcome.finally(() => process.off("SIGINT", forward));
  }
}
