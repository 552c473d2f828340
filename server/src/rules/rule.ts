import type { Program } from "../semantics/index.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import type { Location, Span } from "../source/source.js";
import type { Outline } from "../analysis/outline.js";
import type { Editor } from "./edit/editor.js";

export type Severity = "error" | "warning" | "note" | "hint";

export type Level = Severity | "off";

export type ModuleName = "ResizableArray" | "MemoryProfiler";

/** Replaces a range of the text of the file that its finding is in. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
  /** An insertion that belongs to what follows, so it comes last among those at its place. */
  leads?: boolean;
}

export interface Fix {
  title: string;
  /** It keeps the behaviour of a correct program, so `farport fix` may apply it. */
  safe: boolean;
  edits: TextEdit[];
  /** Farport's Fortran modules that the fixed code uses. */
  modules?: ModuleName[];
  /** Two fixes that share a claim affect each other, so the second is worked out again after the first is applied. */
  claims?: string[];
}

export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  location: Location;
  related: { message: string; location: Location }[];
  fixes: Fix[];
}

export interface Report {
  /** In the source of the scope that is being checked. A construct is reported at its opening statement. */
  at: Span;
  message: string;
  /** A span lies in the same source as `at`. */
  related?: { message: string; at: Span | Location }[];
  /** Those that were declined are undefined. */
  fixes?: (Fix | undefined)[];
}

export interface Project {
  program: Program;
  /** The project has its own module of this name, such as FARLib's, so a fix may rely only on what FARLib does. */
  hasForeignModule(name: ModuleName): boolean;
}

export interface RuleContext extends Project {
  file: CheckedFile;
  /** A program, module, submodule or procedure, with its `block` constructs but without the procedures it contains. */
  scope: Scope;
  outline: Outline;
  report(report: Report): void;
  /** Starts a fix. */
  edit(): Editor;
}

/** A rule's page, in Markdown. */
export interface RuleDocumentation {
  /** One sentence: what is reported. */
  summary: string;
  /** Why it matters, and what is not reported. */
  details: string;
  /** A whole free-form source in which the rule finds something. */
  example: string;
  /** What the quick fix does, and whether it is safe. Absent where there is none. */
  fix?: string;
}

export interface Rule extends RuleDocumentation {
  name: string;
  level: Level;
  /** Called once for each scope, and only where the rule is on. */
  check(context: RuleContext): void;
}
