import { FortranArray } from "../../../../runtime/src/arrays/fortran-array.js";
import type { ParsedFile } from "../../syntax/ast/index.js";
import type { Module } from "../../tree/nodes.js";
import { OWN_PREFIX } from "../cells/wrap.js";
import { Linker } from "../linker.js";
import { type Binding, Bindings } from "./bindings.js";
import { Library } from "./library.js";

const MOST_RESULTS = 32;

/** All that lasts from one cell to the next. */
export class State {
  readonly linker = new Linker();
  /** The trees of the files that the linker holds, by their names. */
  readonly loadedTrees = new Map<string, Module>();
  readonly bindings = new Bindings();
  library = new Library();
  /** The modules that have been loaded, and whose variables therefore have values. */
  readonly instances = new Set<string>();
  /** For each module that only declares a live value, that value. */
  readonly standIns = new Map<string, unknown>();
  /** The files that came with cells, by path. */
  readonly context = new Map<string, { identity: string; file: ParsedFile }>();
  private readonly results = new Map<string, FortranArray>();
  private serial = 0;

  /** A Fortran name that nothing else has. */
  newName(role: string): string {
    return `${OWN_PREFIX}${role}_${++this.serial}`;
  }

  /** Keeps an array that a cell showed, for as long as its output is recent. Returns its name. */
  keepResult(array: FortranArray): string {
    const name = `result ${++this.serial}`;
    this.results.set(name, array);
    if (this.results.size > MOST_RESULTS) this.results.delete([...this.results.keys()][0]);
    return name;
  }

  valueNamed(name: string): unknown {
    return this.results.get(name) ?? this.bindings.named(name)?.holder?.value;
  }

  /** Gives up modules that are to start afresh. Returns the names that go with them. */
  retire(modules: ReadonlySet<string>): Binding[] {
    for (const module of modules) this.instances.delete(module);
    const lost: Binding[] = [];
    for (const binding of this.bindings.all()) {
      const fate = fateOf(binding, modules);
      if (fate === "detached") this.bindings.add({ ...binding, module: undefined, home: undefined });
      if (fate === "emptied") this.bindings.add({ ...binding, holder: undefined });
      if (fate === "lost") lost.push(binding);
    }
    this.bindings.remove((binding) => lost.includes(binding));
    return lost;
  }
}

/** A cell's variable of an intrinsic type outlives its cell's module. A name of the user's module gets its next value. */
export function fateOf(binding: Binding, retired: ReadonlySet<string>): "kept" | "detached" | "emptied" | "lost" {
  const { module, home, isData, typeName, holder } = binding;
  if (!retired.has(module ?? "") && !retired.has(home ?? "")) return "kept";
  if (module && !module.startsWith(OWN_PREFIX)) return "emptied";
  const isPlain = isData && !typeName && (binding.type !== undefined || holder?.value instanceof FortranArray);
  return isPlain ? "detached" : "lost";
}
