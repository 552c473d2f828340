// What crosses between a session and its worker.
import type { ParserBinaries } from "../../syntax/index.js";
import type { RunRequest, SelectionRequest, SliceRequest } from "../session-protocol.js";

export type Call =
  | { method: "run"; request: RunRequest }
  | { method: "variables" }
  | { method: "slice"; request: SliceRequest }
  | { method: "composeSelection"; request: SelectionRequest };

export type ToWorker = { method: "start"; wasm: ParserBinaries; maxOutputBytes: number } | Call;

/** Each call gets one `answer` or `error`, in order. */
export type FromWorker =
  | { kind: "output"; stream: "stdout" | "stderr"; text: string }
  | { kind: "answer"; value: unknown }
  | { kind: "error"; message: string };
