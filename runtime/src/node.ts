/** farport/runtime under Node: the same exports, with the process's own files and streams as the host. */
import { setHost } from "./host/current.js";
import { NodeHost } from "./host/node/node-host.js";
import { flushAllUnits } from "./io/units/table.js";

export * from "./index.js";

setHost(new NodeHost());
process.on("exit", () => flushAllUnits());
