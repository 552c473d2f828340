// The grammar's lexer is one WebAssembly function of 450 KB. Once it is hot, V8 spends over 20 s of processor time on
// optimising it, and a process cannot end before that is done.
import { setFlagsFromString } from "node:v8";

/** WebAssembly that is loaded from now on, in any thread, keeps its baseline code. */
export function stopOptimisingWasm(): void {
  setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
}

/** For what is loaded from now on, such as the runtime's kernels. */
export function resumeOptimisingWasm(): void {
  setFlagsFromString("--wasm-dynamic-tiering");
}
