// What a child needs in order to stand in for the process that the user started.
import { existsSync } from "node:fs";
import { constants } from "node:os";

/** The standard streams, and the descriptors that the arguments name, as a shell's `<(...)` does. */
export function inheritedStreams(args: readonly string[]): ("inherit" | "ignore")[] {
  const named = args.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? []).map(Number);
  const open = [0, 1, 2, ...named.filter((descriptor) => existsSync(`/dev/fd/${descriptor}`))];
  return Array.from({ length: Math.max(...open) + 1 }, (_, index) => (open.includes(index) ? "inherit" : "ignore"));
}

/** The status that a shell reports for a process that a signal has ended. */
export function statusOfSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
