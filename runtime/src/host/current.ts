import type { Host } from "./host.js";
import { MemoryHost } from "./memory-host.js";

let current: Host | undefined;

/** @internal The host that input, output and the intrinsics use. */
export function host(): Host {
  return (current ??= new MemoryHost());
}

/** Installs a host. Files that are open stay with the host that opened them. */
export function setHost(next: Host): void {
  current?.flushOutput();
  current = next;
}
