/** farport/runtime under Node: the same exports, with the process's own files and streams as the host. */
import { host, setHost } from "./host/current.js";
import { NodeHost } from "./host/node/node-host.js";

export * from "./index.js";

setHost(new NodeHost());
process.on("exit", () => host().flushOutput());
