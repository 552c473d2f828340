import type { Scope } from "../semantics/model/index.js";
import type { Location, Problem, Span } from "../source/source.js";
import type { Module } from "../tree/nodes.js";
import type { Pass } from "../tree/tidy/index.js";

export interface TranslateOptions {
  /** False for `--no-checks`. */
  checks: boolean;
  /** Gives hot loops a WebAssembly kernel beside their TypeScript. By default, only without checks. */
  kernels?: boolean;
  /** Adds the calls that tell the profiler the Fortran line, the call stack and the live variables. */
  trace?: boolean;
  /** Adds only those calls that catch dangling pointers, and name the lines of an allocation and a release. */
  history?: boolean;
  /** A procedure that cannot be translated throws when it is called, instead of stopping the translation. */
  keepGoing?: boolean;
  /**
   * More Fortran may be translated later against these modules, as in a notebook. A module's code then depends on
   * nothing that uses it, and every public scalar variable is a `Ref`.
   */
  openEnded?: boolean;
  /** Writes a library's modules alike with and without a test program, which may add types with final procedures. */
  withTests?: boolean;
  /** Matches the names of those subroutines that do nothing when they are called, if no file defines them. */
  stubs?: RegExp;
  /** Leaves out the units that the main program cannot reach and, unless `openEnded`, such module procedures too. */
  onlyReachable?: boolean;
  /** The passes that tidy the code, in place of all of them. */
  passes?: readonly Pass[];
  /** Hears how many of the procedures and program units have been written. */
  onProgress?(done: number, total: number): void;
}

/** One TypeScript module. It imports "farport/runtime", and its siblings as "./name.js". */
export interface TranslatedFile {
  /** Such as "matrix_solver.ts". */
  name: string;
  /** What `code` is printed from. No node stands in it twice. */
  tree: Module;
  /** Indented, with one statement on each line however long: format it before a person reads it. */
  code: string;
  /** For each line of `code`, from 0, the Fortran that it came from. */
  origins: (Location | undefined)[];
  /** The program units in it. */
  units: Scope[];
}

/** A procedure that is called but defined in none of the files. */
export interface OutsideProcedure {
  name: string;
  firstUse: Location;
}

export interface Translation {
  files: TranslatedFile[];
  /** The file whose exported `main()` is the main program. The runtime's `runProgram(main)` runs it. */
  main?: string;
  /** Declared in "outside.ts", where each throws until the user supplies it. */
  outside: OutsideProcedure[];
  /** The TypeScript names of what each module makes public, by the module's name in lower case. Empty where module procedures were left out. */
  exports: Map<string, { file: string; names: { fortran: string; typescript: string }[] }>;
  /** With `keepGoing`, the procedures that were replaced by a `throw`. */
  skipped: { name: string; problem: Problem }[];
  /** From reading and checking too. Any but a `warning` means that the translation must not be used. */
  problems: Problem[];
}

/** The statements or the procedure that a range of one file covers, to translate alone. */
export interface Excerpt {
  scope: Scope;
  span: Span;
}
