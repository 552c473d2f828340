// A translation as plain data, ready to cross to a worker.
import type { Location } from "../source/source.js";
import type { TranslatedFile } from "../translate/translation.js";
import type { SourceLine } from "./session-protocol.js";

export interface ExecutableFile {
  /** Such as "matrix_solver.ts". */
  name: string;
  code: string;
  /** For each line of `code`, from 0, the Fortran line that it came from. */
  lines: (SourceLine | undefined)[];
}

export function lineOf({ file, start }: Location): SourceLine {
  return { path: file.path, ...file.positionAt(start) };
}

export function executableOf({ name, code, origins }: TranslatedFile): ExecutableFile {
  return { name, code, lines: Array.from(origins, (origin) => origin && lineOf(origin)) };
}
