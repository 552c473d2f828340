// The thread in which `farport run` executes a program. It loads while the command translates.
import { deserialize } from "node:v8";
import { runInNewContext } from "node:vm";
import { parentPort } from "node:worker_threads";
import { setHost } from "../../../../runtime/src/host/current.js";
import { ProgramExit, runProgram } from "../../../../runtime/src/io/program.js";
import { startProfiler } from "../../../../runtime/src/profiler/profiler.js";
import { failureOf } from "../failures.js";
import { Linker } from "../linker.js";

import { statusOfSignal } from "./child-process.js";
import type { ProgramJob, ProgramMessage, ProgramOutcome } from "./program-protocol.js";
import { RestartingHost } from "./restarting-host.js";

const send = (message: ProgramMessage): void => parentPort?.postMessage(message);

/** Lets Ctrl+C end the program as `stop` would, so that its files are closed and its profile is kept. */
function interruptibly(work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    send({ interrupted: true });
    throw new ProgramExit(statusOfSignal("SIGINT"));
  }
}

function execute({ files, main, commandLine, restart, profile }: ProgramJob): ProgramOutcome {
  const host = new RestartingHost(commandLine, restart);
  setHost(host);
  const linker = new Linker();
  for (const file of files) linker.define(file);
  const profiler = profile ? startProfiler() : undefined;
  const outcome: ProgramOutcome = { status: 0 };
  const start = (): void => {
    // Nothing imports a block data unit or a submodule, which act when they are loaded.
    for (const { name } of files) linker.load(name);

    (linker.load(main).main as () => void)();
  };
  outcome.status = runProgram(profile ? () => interruptibly(start) : start, {
    report: (error) => (outcome.failure ??= failureOf(error)),
  });
  outcome.profile = profiler?.stop();
  host.removeLauncher();
  return outcome;
}

// The listener stays: with an empty event loop, Node 20 can wait for ever on V8's background jobs.
parentPort?.on("message", (job: Uint8Array) => send(execute(deserialize(job) as ProgramJob)));
