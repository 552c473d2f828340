// The thread in which `farport run` executes a program. It loads while the main thread translates.
import { setFlagsFromString } from "node:v8";
import { parentPort } from "node:worker_threads";
import { setHost } from "../../../../runtime/src/host/current.js";
import { NodeHost } from "../../../../runtime/src/host/node/node-host.js";
import { runProgram } from "../../../../runtime/src/io/program.js";
import { startProfiler } from "../../../../runtime/src/profiler/profiler.js";
import { INLINING_FLAG, KERNEL_FLAG } from "../engine-flags.js";
import { failureOf } from "../failures.js";
import { Linker } from "../linker.js";
import { stripTypes } from "../strip-types.js";
import type { ProgramJob, ProgramOutcome } from "./program-thread.js";

function execute({ files, main, commandLine, profile, wantsScripts }: ProgramJob): ProgramOutcome {
  setHost(new NodeHost(commandLine));
  setFlagsFromString(`${INLINING_FLAG} ${KERNEL_FLAG}`);
  const linker = new Linker();
  for (const file of files) linker.define(file);
  const profiler = profile ? startProfiler() : undefined;
  const outcome: ProgramOutcome = { status: 0 };
  const start = (): void => {
    // Nothing imports a block data unit or a submodule, which act when they are loaded.
    for (const { name } of files) linker.load(name);
    if (wantsScripts) parentPort?.postMessage({ scripts: files.map(({ name }) => linker.scriptOf(name)) });
    (linker.load(main).main as () => void)();
  };
  outcome.status = runProgram(start, { report: (error) => (outcome.failure ??= failureOf(error)) });
  outcome.profile = profiler?.stop();
  return outcome;
}

// The listener stays: with an empty event loop, Node 20 can wait for ever on V8's background jobs.
parentPort?.on("message", (job: ProgramJob) => parentPort?.postMessage(execute(job)));
// The engine compiles a function at its first call: have that done before the program arrives.
stripTypes(
  "function f(a: A<number>): void { for (let i = 1; i <= a.b; i++) if (!a) g((x) => [x * 2, `${x}`], { a }); }",
);
