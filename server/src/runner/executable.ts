// A translation as plain data, ready to cross to a worker.
import type { Location } from "../source/source.js";
import type { Module } from "../tree/nodes.js";
import type { Printed } from "../tree/print/index.js";
import { componentsOf } from "../translate/plan/components.js";
import { exportsOf, scriptOf, siblingsOf } from "./script.js";
import type { SourceLine } from "./session-protocol.js";

export interface ExecutableFile {
  /** Such as "matrix_solver.ts". */
  name: string;
  /** JavaScript whose value is the `Body` that the linker runs. */
  code: string;
  /** Three numbers for each line of `code`: an index into `paths`, and the Fortran line and column, or zeros. */
  origins: Int32Array;
  paths: string[];
}

export function lineOf({ file, start }: Location): SourceLine {
  return { path: file.path, ...file.positionAt(start) };
}

function packed(name: string, { code, origins }: Printed): ExecutableFile {
  const numbers = new Int32Array(3 * origins.length);
  const paths = new Map<string, number>();
  origins.forEach((origin, index) => {
    if (!origin) return;
    const { path, line, column = 1 } = lineOf(origin);
    if (!paths.has(path)) paths.set(path, paths.size);
    numbers.set([paths.get(path) as number, line, column], 3 * index);
  });
  return { name, code, origins: numbers, paths: [...paths.keys()] };
}

/** The files of one translation, in the same order. They are needed together, since they import one another. */
export function executablesOf(modules: readonly Module[]): ExecutableFile[] {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const cycles = componentsOf(modules, (module) => siblingsOf(module).flatMap((name) => byName.get(name) ?? []));
  const exported = new Map(modules.map((module) => [module, exportsOf(module)]));
  return modules.map((module) => {
    // An import is copied into a constant, which the engine inlines, unless its value can change or may not exist yet.
    const isLive = (file: string, name: string): boolean => {
      const source = byName.get(file);
      const keyword = source && exported.get(source)?.get(name);
      return (
        keyword === "let" ||
        (source !== undefined && keyword !== "function" && cycles.get(source) === cycles.get(module))
      );
    };
    return packed(module.name, scriptOf(module, isLive));
  });
}
