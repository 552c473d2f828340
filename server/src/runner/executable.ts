// A translation as plain data, ready to cross to a worker.
import type { Location } from "../source/source.js";
import type { TranslatedFile } from "../translate/translation.js";
import type { SourceLine } from "./session-protocol.js";

export interface ExecutableFile {
  /** Such as "matrix_solver.ts". */
  name: string;
  code: string;
  /** The code is a script that the linker has already made of the TypeScript, line for line. */
  isLinked?: boolean;
  /** Three numbers for each line of `code`: an index into `paths`, and the Fortran line and column, or zeros. */
  origins: Int32Array;
  paths: string[];
}

export function lineOf({ file, start }: Location): SourceLine {
  return { path: file.path, ...file.positionAt(start) };
}

export function executableOf({ name, code, origins }: TranslatedFile): ExecutableFile {
  const packed = new Int32Array(3 * origins.length);
  const paths = new Map<string, number>();
  origins.forEach((origin, index) => {
    if (!origin) return;
    const { path, line, column = 1 } = lineOf(origin);
    if (!paths.has(path)) paths.set(path, paths.size);
    packed.set([paths.get(path) as number, line, column], 3 * index);
  });
  return { name, code, origins: packed, paths: [...paths.keys()] };
}

/** The Fortran that a line of the code, counted from 1, came from. */
export function originOf({ origins, paths }: ExecutableFile, codeLine: number): SourceLine | undefined {
  const [path, line, column] = origins.subarray(3 * (codeLine - 1), 3 * codeLine);
  return line ? { path: paths[path], line, column } : undefined;
}
