// A session in a process of its own: no program can then take the editor's memory, or crash it.
import { spawn } from "node:child_process";
import { totalmem } from "node:os";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { deserialize } from "node:v8";
import { MAIN_THREAD_FLAGS } from "../engine-flags.js";
import type { SessionFactory, SessionOptions } from "../session-protocol.js";
import { SessionClient, type WorkerEvents, type WorkerHandle } from "../session/client.js";
import type { FromWorker } from "../session/messages.js";
import { launchFor } from "./address-space.js";
import { FRAME_END, REPLY_DESCRIPTOR } from "./replies.js";

const MOST_LOGGED = 4000;

function startProcess({ worker, maxMemoryMegabytes }: SessionOptions, events: WorkerEvents): WorkerHandle {
  const { flags, env, heapMegabytes } = launchFor("parsing");
  const megabytes = Math.round(Math.min(heapMegabytes, maxMemoryMegabytes ?? totalmem() / 2 ** 21));
  const args = [...MAIN_THREAD_FLAGS, ...flags, `--max-old-space-size=${megabytes}`, worker, String(megabytes)];
  const child = spawn(process.execPath, args, {
    stdio: ["ignore", "pipe", "pipe", "pipe", "ipc"],
    serialization: "advanced",
    env: { ...env, ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "" },
    windowsHide: true,
  });
  createInterface({ input: child.stdio[REPLY_DESCRIPTOR] as Readable }).on("line", (line) => {
    if (line.endsWith(FRAME_END)) events.message(deserialize(Buffer.from(line.slice(0, -1), "base64")) as FromWorker);
  });
  // Only the commands that a program executes, and the engine when it gives up, write to these.
  let log = "";
  child.stdout
    ?.setEncoding("utf8")
    .on("data", (text: string) => events.message({ kind: "output", stream: "stdout", text }));
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(0, MOST_LOGGED)));
  child.on("error", ({ message }) => events.ended(false, message));
  child.on("close", (status, signal) => {
    events.ended(signal === "SIGKILL" || /out of memory|invalid size/i.test(log), signal ?? `status ${status}`);
  });
  return {
    send: (message) => child.send(message, () => {}),
    interrupt: process.platform === "win32" ? undefined : () => child.kill("SIGINT"),
    kill: () => child.kill("SIGKILL"),
  };
}

export const createSession: SessionFactory = (options) =>
  new SessionClient(options, (events) => startProcess(options, events));
