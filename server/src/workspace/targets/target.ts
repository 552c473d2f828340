// The one model of what a project can build, for the command line and the editor.
import type { Problem } from "../../source/source.js";
import type { Settings } from "../configuration/settings.js";

export type TargetKind = "program" | "test" | "example" | "library";

/** One way in which a build's own test driver starts a program. */
export interface TestRun {
  args: string[];
  folder: string;
}

export interface Target {
  name: string;
  /** Other names that `--target` takes, such as the name of the executable file. */
  aliases: string[];
  kind: TargetKind;
  /** The file with the main program. It is unset for a library, and where the main program is not in Fortran. */
  readonly main: string | undefined;
  /** The files that may be linked, in the order of a linker: an earlier group hides what a later one defines. */
  readonly groups: string[][];
  /** The files that make up the owner's product, whether or not the main program reaches them. */
  readonly product: string[];
  /** What is also looked for in the rest of the project, where no group defines it. */
  searches: "nothing" | "modules" | "everything";
  build?: Build;
  /** The build's settings for one of its files. Two targets can compile one file with different flags. */
  settingsOf?(path: string): Settings | undefined;
  /** Warnings about how the target was found. */
  readonly notes: Problem[];
  /** A sentence that tells why a module may be missing, and how to get it. */
  readonly hint?: string;
  /** The libraries that the build links and does not make, such as the system's BLAS. */
  foreignLibraries?(): string[];
}

/** What a build needs to know of the sources in order to list its targets. */
export interface ProgramFinder {
  hasProgram(path: string): boolean;
  /** The first of these files that holds a main program. */
  mainAmong(paths: readonly string[]): string | undefined;
  /** The name of a file's main program, or else the name of the file without its extension. */
  programName(path: string): string;
}

/** A description of a project that its own build system holds. */
export interface Build {
  /** The folder of the project. */
  root: string;
  /** The file that describes it, for messages. */
  origin: string;
  /** Whether the build gives every flag, so that the defaults of `.fortls` must not be added. */
  isComplete: boolean;
  /** The folders outside the project's own sources in which its modules and included files may lie. */
  readonly dependencyFolders?: string[];
  /** Warnings that each of its targets repeats. */
  readonly notes?: Problem[];
  settingsOf(path: string): Settings | undefined;
  targets(programs: ProgramFinder): Target[];
  testRunsOf(target: Target): TestRun[];
}

/** The choices that a user makes among a project's builds. */
export interface BuildChoices {
  compileCommands?: string;
  /** Features of an fpm package. */
  features?: readonly string[];
  /** A profile of an fpm package. */
  profile?: string;
  /** The operating system, as fpm names it. It is "linux" unless given. */
  system?: string;
}

/** The user has to choose a target. */
export class ChoiceNeeded extends Error {
  constructor(
    message: string,
    readonly choices: Target[],
  ) {
    super(message);
  }
}
