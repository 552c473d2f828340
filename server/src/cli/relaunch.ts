// Under a limit on the address space, the command starts again with the flags that let Node fit.
import { spawn } from "node:child_process";
import { launchFor } from "../runner/node/address-space.js";
import { inheritedStreams, statusOfSignal } from "../runner/node/child-process.js";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Gives the exit status. */
export function relaunch(): Promise<number> {
  const { flags, env } = launchFor("parsing");
  const args = [...process.execArgv, ...flags, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: inheritedStreams(args), env });
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (status, signal) => resolve(signal ? statusOfSignal(signal) : (status ?? 0)));
  });
}
