/** farport/runtime under Node: the same exports, with the process's own files and streams as the host. */
import { setFlagsFromString } from "node:v8";
import { setHost } from "./host/current.js";
import { NodeHost } from "./host/node/node-host.js";
import { flushAllUnits } from "./io/units/table.js";
import { engine } from "./optimised/engine.js";

export * from "./index.js";

setHost(new NodeHost());
engine.compile = (bytes, mayRunLong) => {
  if (!mayRunLong) return new WebAssembly.Module(bytes);
  // V8 cannot switch a running call to its optimised code, so a long loop gets that code at once.
  for (const flag of ["liftoff", "wasm-lazy-compilation"]) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    for (const flag of ["liftoff", "wasm-lazy-compilation"])
      if (!process.execArgv.includes(`--no-${flag}`)) setFlagsFromString(`--${flag}`);
  }
};
process.on("exit", () => flushAllUnits());
