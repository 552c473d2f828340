import type { Program } from "../semantics/index.js";
import type { Source } from "../source/source.js";
import type { Project } from "./rule.js";

/** The first line of each module that Farport writes. */
export const GENERATED_MARK = "! Written by Farport";

export function projectOf(program: Program, from: Source): Project {
  return {
    program,
    hasForeignModule(name) {
      const module = program.moduleNamed(name.toLowerCase(), from);
      return module !== undefined && !module.builtIn && !module.source.file.text.startsWith(GENERATED_MARK);
    },
  };
}
