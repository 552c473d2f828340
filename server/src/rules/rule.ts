import type { Location } from "../source/source.js";

export type Severity = "error" | "warning" | "note" | "hint";

/** Replaces a range of the text of the file that its finding is in. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export interface Fix {
  title: string;
  /** It keeps the behaviour of a correct program, so `farport fix` may apply it. */
  safe: boolean;
  edits: TextEdit[];
  /** Farport's Fortran modules that the fixed code uses. */
  modules?: ("ResizableArray" | "MemoryProfiler")[];
}

export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  location: Location;
  related: { message: string; location: Location }[];
  fixes: Fix[];
}
