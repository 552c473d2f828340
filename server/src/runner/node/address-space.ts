// Running under `ulimit -v`. By default V8 reserves 10 GB of addresses for each WebAssembly memory, and fails there.
import { readFileSync } from "node:fs";

const NO_RESERVATION = "--disable-wasm-trap-handler";
const MOST_PAGES = "--wasm-max-mem-pages=";
/** The parser reads one statement at a time, and needs far less than these 256 MB. */
const PARSER_PAGES = 4096;
const KERNEL_PAGES = 65536;
const KERNEL_MEGABYTES = 4096;
/** What Node, its threads and their stacks take before a program has any data. */
const ENGINE_MEGABYTES = 2048;
/** With less than this left beside the kernels' memory, a program is better off without kernels. */
const LEAST_HEAP_MEGABYTES = 1024;

/** The limit in megabytes, or Infinity. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1];
    return bytes ? Number(bytes) / 2 ** 20 : Infinity;
  } catch {
    return Infinity;
  }
}

/** How to start Node within the limit. */
export interface Launch {
  flags: string[];
  env: NodeJS.ProcessEnv;
  /** How much the JavaScript heap may take. */
  heapMegabytes: number;
}

export function launchFor(work: "parsing" | "kernels"): Launch {
  const limit = addressSpaceLimit();
  if (limit === Infinity) return { flags: [], env: process.env, heapMegabytes: Infinity };
  const room = limit - ENGINE_MEGABYTES;
  const hasKernels = work === "kernels" && room >= KERNEL_MEGABYTES + LEAST_HEAP_MEGABYTES;
  return {
    flags: [
      ...(process.allowedNodeEnvironmentFlags.has(NO_RESERVATION) ? [NO_RESERVATION] : []),
      `${MOST_PAGES}${hasKernels ? KERNEL_PAGES : PARSER_PAGES}`,
    ],
    // Otherwise glibc reserves 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
    heapMegabytes: Math.max(LEAST_HEAP_MEGABYTES / 4, Math.floor(room - (hasKernels ? KERNEL_MEGABYTES : 0))),
  };
}

/** There is a limit, and this process was not started for it. */
export function needsRelaunch(): boolean {
  return !process.execArgv.some((flag) => flag.startsWith(MOST_PAGES)) && addressSpaceLimit() < Infinity;
}
