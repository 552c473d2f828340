// What the extension and its webviews say to each other. All of it survives JSON.
import type {
  CellLanguage,
  RunResult,
  SliceRequest,
  SourceLine,
  Variable,
} from "../../../server/src/runner/session-protocol.js";
import type { PackedSlice } from "./slices.js";

export const ARRAY_MIME = "application/vnd.farport.array+json";
export const PROFILE_MIME = "application/vnd.farport.profile+json";

/** An array as the result of a cell. A small one carries its elements, so that it outlives the session. */
export interface ArrayOutput {
  version: 1;
  variable: Variable;
  elements?: PackedSlice;
}

export interface Outcome extends RunResult {
  seconds: number;
  array?: ArrayOutput;
}

/** What the user wrote in a cell of the runner panel. */
export interface CellText {
  id: number;
  language: CellLanguage;
  text: string;
  stdin: string;
  /** A cell that runs a file holds no text: each run reads the file afresh. */
  file?: { uri: string; name: string };
  /** The document whose project supplies the modules that the text uses. */
  near?: string;
  note?: string;
}

export interface OutputChunk {
  stream: "stdout" | "stderr";
  text: string;
}

export type CellPhase = "idle" | "waiting" | "running";

export interface Cell extends CellText {
  phase: CellPhase;
  output: OutputChunk[];
  outcome?: Outcome;
}

export type CellEdit = Partial<Pick<CellText, "language" | "text" | "stdin">>;

/** Asked by every kind of view. */
export type InspectRequest =
  { type: "slice"; ticket: string; request: SliceRequest } | { type: "reveal"; at: SourceLine };

export interface SliceAnswer {
  type: "slice";
  ticket: string;
  slice?: PackedSlice;
  error?: string;
}

export type ViewMessage =
  | InspectRequest
  | { type: "ready" | "run-all" | "stop" | "restart" | "save" | "undo-remove" }
  | { type: "add"; language: CellLanguage }
  | { type: "edit"; id: number; edit: CellEdit }
  | { type: "run"; id: number; profile: boolean }
  | { type: "remove" | "open-file" | "open-output"; id: number };

export type HostMessage =
  | SliceAnswer
  | { type: "cells"; cells: Cell[] }
  | { type: "added"; cell: Cell; index: number }
  | { type: "removed"; id: number }
  | { type: "phase"; id: number; phase: CellPhase; outcome?: Outcome }
  | { type: "output"; id: number; chunk: OutputChunk }
  | { type: "show"; id: number; focus: boolean; line?: number }
  | { type: "variables"; variables: Variable[] }
  | { type: "notice"; text: string };
