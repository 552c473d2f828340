import { GENERATED_MARK } from "../project.js";
import type { ModuleName } from "../rule.js";
import { memoryProfilerLines } from "./memory-profiler.js";
import { resizableArrayLines } from "./resizable-array.js";

export interface FortranModule {
  name: ModuleName;
  /** The name of its file. */
  path: string;
  text: string;
}

/** The Fortran sources of the modules that fixed code uses. Neither needs the other. */
export function fortranModules(): FortranModule[] {
  const moduleOf = (name: ModuleName, lines: string[]): FortranModule => ({
    name,
    path: `${name}.f90`,
    text: [`${GENERATED_MARK}, under the MIT licence. Standard Fortran 2018.`, "", ...lines, ""]
      .join("\n")
      .replaceAll("\t", "  "),
  });
  return [moduleOf("ResizableArray", resizableArrayLines()), moduleOf("MemoryProfiler", memoryProfilerLines())];
}
