// What the editor sees of the runner. Everything but `Session` and `RunListener` is plain data that can cross a worker.
import type { Profile } from "../../../runtime/src/profiler/profile.js";
import type { SourceForm } from "../source/source.js";

/** A line of a file, or of a cell when `path` is that cell's. Counted from 1. */
export interface SourceLine {
  path: string;
  line: number;
  column?: number;
}

/** A file with its unsaved edits, and how to read it. */
export interface SourceText {
  path: string;
  text: string;
  form?: SourceForm;
  lineLength?: number;
  preprocess?: boolean;
  defines?: Record<string, string>;
  flags?: readonly string[];
  /** The files that it includes, directly or not, by the name in the `include` line. */
  includes?: Record<string, { path: string; text: string }>;
}

export type CellLanguage = "fortran" | "typescript";

export interface RunRequest {
  language: CellLanguage;
  /** Fortran: whole program units, declarations, bare statements or an expression. */
  cell: SourceText;
  /** The files that hold the modules and external procedures which the cell needs. */
  context?: SourceText[];
  /** The whole of standard input; after it comes the end of the file. */
  stdin?: string;
  profile?: boolean;
  /** Subscripts are checked unless this is false. */
  checks?: boolean;
  /** Where the program's files are, on a host that has a disk. */
  directory?: string;
}

export interface RunListener {
  /** Decoded text, in batches, also while a loop that prints never yields. */
  output(stream: "stdout" | "stderr", text: string): void;
}

export interface RunMessage {
  severity: "error" | "warning";
  message: string;
  at?: SourceLine;
  /** The callers, innermost first. */
  stack?: (SourceLine & { name?: string })[];
}

export interface RunResult {
  /** `refused` did not translate, so nothing ran; `failed` is a run-time error or a non-zero exit status. */
  status: "done" | "refused" | "failed" | "stopped" | "too-much-output" | "out-of-memory";
  messages: RunMessage[];
  /** The worker had to be ended, and the variables went with it. */
  stateLost: boolean;
  /** Of a cell that is, or ends in, an expression. An array is readable through `slice` under `array.name`. */
  value?: { text: string; array?: Variable };
  /** The logs that FARLib profilers wrote during the run. */
  logs: { name: string; text: string }[];
  /** Of a profiled run: the profiler's versioned JSON, whose `file` fields are the paths of the request. */
  profile?: Profile;
}

export type ElementClass = "integer" | "real" | "complex" | "logical" | "character" | "object";

export interface Variable {
  name: string;
  /** As Fortran spells it: `real(8)`, `type(point)`. For other TypeScript values, their type there. */
  type: string;
  element: ElementClass;
  /** 0 for a scalar. */
  rank: number;
  /** The lower and upper bound of each dimension; absent for a scalar, and for an array without storage. */
  bounds?: [number, number][];
  bytes: number;
  /** A scalar's value, the first few elements, or "not allocated". */
  preview: string;
}

/** For each dimension: one subscript, or an inclusive range with a positive step. */
export type SliceSelector = number | { first: number; last: number; step?: number };

export interface SliceRequest {
  name: string;
  selectors: SliceSelector[];
  /** `text` is exact, for a grid; `numbers` is for plots, with logicals as 0 and 1. */
  as: "text" | "numbers";
}

/** Elements in column-major order. */
export interface Slice {
  text?: string[];
  real?: Float64Array;
  imaginary?: Float64Array;
}

export interface SelectionRequest {
  file: SourceText;
  context?: SourceText[];
  /** Offsets into `file.text`. */
  start: number;
  end: number;
}

/** A selection made into a cell. */
export interface ComposedSelection {
  /** Free form: the `use` lines, declarations and procedures that the selection needs, and then the selection. */
  code: string;
  /** The variables that the selection reads before anything in `code` gives them a value. */
  inputs: string[];
}

/** One state, shared by Fortran and TypeScript cells. Calls are answered in order; one worker does all heavy work. */
export interface Session {
  /** Never rejects. After a whole program, its variables stay live, as those of bare statements do. */
  run(request: RunRequest, listener: RunListener): Promise<RunResult>;
  /** Ends the current run, whose result is then `stopped`. */
  stop(): void;
  /** Stops, and forgets every variable, procedure and module. */
  restart(): void;
  variables(): Promise<Variable[]>;
  /** Rejects where the array is gone, or a subscript is outside its bounds. */
  slice(request: SliceRequest): Promise<Slice>;
  composeSelection(request: SelectionRequest): Promise<ComposedSelection>;
  dispose(): void;
}

export interface SessionOptions {
  /** The worker's bundle: a path under Node, a URL in a browser. */
  worker: string;
  wasm: { runtime: Uint8Array; grammar: Uint8Array };
  /** What one run may print. */
  maxOutputBytes?: number;
  /** What one session may hold, where the host can limit it. */
  maxMemoryMegabytes?: number;
}

/** Exported as `createSession` by `node/session.ts` and by `browser/session.ts`. */
export type SessionFactory = (options: SessionOptions) => Session;
