import { createParser } from "../../syntax/index.js";
import { Engine, type Platform } from "./engine.js";
import type { Call, FromWorker, ToWorker } from "./messages.js";

function perform(engine: Engine, call: Call): unknown {
  switch (call.method) {
    case "run":
      return engine.run(call.request);
    case "variables":
      return engine.variables();
    case "slice":
      return engine.slice(call.request);
    case "composeSelection":
      return engine.composeSelection(call.request);
  }
}

/** Returns the worker's handler of messages. */
export function serve(platform: Platform, send: (message: FromWorker) => void): (message: ToWorker) => Promise<void> {
  let engine: Promise<Engine>;
  return async (message) => {
    if (message.method === "start") {
      const output = (stream: "stdout" | "stderr", text: string): void => send({ kind: "output", stream, text });
      engine = createParser(message.wasm).then(
        (parser) => new Engine(parser, platform, message.maxOutputBytes, output),
      );
      return;
    }
    try {
      send({ kind: "answer", value: await perform(await engine, message) });
    } catch (error) {
      send({ kind: "error", message: error instanceof Error ? error.message : String(error) });
    }
  };
}
