import { lineOf } from "../runner/executable.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import { displayPath } from "./display-path.js";
import { CommandError } from "./exit.js";

/** Undefined for a library. Refuses files that hold more than one. */
export function mainProgramOf(files: readonly CheckedFile[]): Scope | undefined {
  const programs = files.flatMap(({ units }) => units.filter(({ kind }) => kind === "program"));
  if (programs.length <= 1) return programs[0];
  const places = programs.map((unit) => lineOf(unit.source.locate(unit)));
  const list = places.map(({ path, line }) => `\n  ${displayPath(path)}:${line}`).join("");
  throw new CommandError(`there are ${programs.length} main programs. Name the file of only one:${list}`);
}

export function requireMainProgram(files: readonly CheckedFile[]): Scope {
  const program = mainProgramOf(files);
  if (!program) throw new CommandError("there is no main program in these files.");
  return program;
}
