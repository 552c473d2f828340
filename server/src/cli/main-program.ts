import type { CheckedFile, Scope } from "../semantics/model/index.js";
import { CommandError } from "./exit.js";

export function requireMainProgram(files: readonly CheckedFile[]): Scope {
  const program = files.flatMap(({ units }) => units).find(({ kind }) => kind === "program");
  if (!program) throw new CommandError("there is no main program in these files.");
  return program;
}
