// Loads translated modules without a module loader, which a browser's worker lacks and Node's is slow to start.
import * as runtime from "../../../runtime/src/index.js";
import type { ExecutableFile } from "./executable.js";
import { evaluateScript } from "./failures.js";
import type { SourceLine } from "./session-protocol.js";

export type Exports = Record<string, unknown>;

/** Runs up to its `yield` to publish its exports, and then to its end. `require` takes a file's name, or none for the runtime. */
type Body = (require: (file?: string) => Exports, publish: (exports: Exports) => void) => Generator;

interface Module {
  file: ExecutableFile;

  exports?: Exports;

  evaluated: boolean;
}

/** The Fortran that a line of the code, counted from 1, came from. */
function originOf({ origins, paths }: ExecutableFile, codeLine: number): SourceLine | undefined {
  const [path, line, column] = origins.subarray(3 * (codeLine - 1), 3 * codeLine);
  return line ? { path: paths[path], line, column } : undefined;
}

export class Linker {
  private readonly modules = new Map<string, Module>();

  /** Adds a file, in place of any of that name. Those that have already imported the old one keep it. */
  define(file: ExecutableFile): void {
    this.modules.set(file.name, { file, evaluated: false });
  }

  /** Lets existing values stand for a file. */
  provide(file: ExecutableFile, exports: Exports): void {
    this.modules.set(file.name, { file, exports, evaluated: true });
  }

  /** The file of that name, if it has been evaluated. */
  evaluated(name: string): ExecutableFile | undefined {
    const module = this.modules.get(name);
    return module?.evaluated ? module.file : undefined;
  }

  /** Evaluates a file once, after those that it imports. */
  load(name: string): Exports {
    const module = this.modules.get(name);
    if (!module) throw new Error(`the translation has no file "${name}"`);
    return module.exports ?? this.evaluate(module);
  }

  private evaluate(module: Module): Exports {
    const body = evaluateScript(module.file.code, (line) => originOf(module.file, line)) as Body;
    const steps = body(
      (file) => (file === undefined ? runtime : this.load(file)),
      (exports) => (module.exports = exports),
    );
    try {
      while (!steps.next().done);
    } catch (error) {
      module.exports = undefined;
      throw error;
    }
    module.evaluated = true;
    return module.exports as Exports;
  }
}
