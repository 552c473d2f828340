// What passes between `farport run` and the process that executes its program.
import type { Profile } from "../../../../runtime/src/profiler/profile.js";
import type { ExecutableFile } from "../executable.js";
import type { RunMessage } from "../session-protocol.js";

/** How to run the same program once more: the words of a `farport run`, and the folder that they hold for. */
export interface Restart {
  words: string[];
  folder: string;
}

/** It is sent serialised, so that the thread which only hands it on does not copy it piece by piece. */
export interface ProgramJob {
  files: ExecutableFile[];
  /** The name of the file that exports `main`. */
  main: string;
  /** The program's name, then its arguments. */
  commandLine: string[];
  restart: Restart;
  profile: boolean;
}

export interface ProgramOutcome {
  status: number;
  failure?: RunMessage;
  profile?: Profile;
}

/** `interrupted` says that Ctrl+C has reached a profiled program, whose outcome then follows. */
export type ProgramMessage = ProgramOutcome | { interrupted: true };

export function failed(message: string): ProgramOutcome {
  return { status: 2, failure: { severity: "error", message } };
}
