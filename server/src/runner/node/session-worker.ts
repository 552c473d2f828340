// The process behind a session. Its argument is the most memory that it may hold, in megabytes.
import { join } from "node:path";
import { serialize } from "node:v8";
import { createContext, Script } from "node:vm";
import { Worker } from "node:worker_threads";
import { writeAll } from "../../../../runtime/src/host/node/node-file.js";
import { NodeHost } from "../../../../runtime/src/host/node/node-host.js";
import { Stopped } from "../session/engine.js";
import { serve } from "../session/serve.js";
import { FRAME_END, REPLY_DESCRIPTOR } from "./replies.js";

function serveParent(): void {
  const [call, context] = [new Script("work()"), createContext()];
  const stoppably = <T>(work: () => T): T => {
    context.work = work;
    try {
      return call.runInContext(context, { breakOnSigint: true, displayErrors: false }) as T;
    } catch (error) {
      throw (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED"
        ? new Stopped()
        : error;
    }
  };
  const handle = serve({ hostFor: ({ directory }) => new NodeHost(["program"], directory), stoppably }, (message) => {
    writeAll(REPLY_DESCRIPTOR, Buffer.from(`\n${serialize(message).toString("base64")}${FRAME_END}\n`), null);
  });
  process.on("message", handle).on("disconnect", () => process.exit());
  // A Stop that comes between runs, and what a cell leaves to a timer, must not end the session.
  process.on("SIGINT", () => {}).on("uncaughtException", () => {});
  new Worker(join(__dirname, "runner-watchdog.cjs"), {
    workerData: { parent: process.ppid, bytes: Number(process.argv[2]) * 2 ** 20 },
  }).unref();
}

serveParent();
