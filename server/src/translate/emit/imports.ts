import type { Statement as TreeStatement } from "../../tree/nodes.js";
import type { OutputFile } from "../plan/files.js";

interface Imported {
  local: string;
  typeOnly: boolean;
}

/** The imports of one file, gathered as they are used. */
export class Imports {
  avoid: (name: string) => boolean = () => false;
  private readonly modules = new Map<string, Map<string, Imported>>();
  private readonly locals = new Set<string>();

  constructor(private readonly file: OutputFile) {}

  isTaken(name: string): boolean {
    return this.locals.has(name);
  }

  /** Returns the local name, which differs where the user's own names are in the way. */
  add(from: string, name: string, typeOnly: boolean): string {
    const names = this.modules.get(from) ?? new Map<string, Imported>();
    this.modules.set(from, names);
    let imported = names.get(name);
    if (!imported) {
      let local = name;
      while (this.file.names.isTaken(local) || this.locals.has(local) || this.avoid(local)) local += "_";
      this.locals.add(local);
      names.set(name, (imported = { local, typeOnly }));
    }
    imported.typeOnly &&= typeOnly;
    return imported.local;
  }

  /** The local name of an import, if it has been added. */
  localOf(from: string, name: string): string | undefined {
    return this.modules.get(from)?.get(name)?.local;
  }

  /** `loaded` are the modules that are imported only for what they do when they load. */
  statements(loaded: readonly string[]): TreeStatement[] {
    const isRuntime = (from: string): number => Number(!from.startsWith("."));
    const imports = [...this.modules]
      .sort(([a], [b]) => isRuntime(b) - isRuntime(a) || (a < b ? -1 : 1))
      .map(([from, all]): TreeStatement => {
        const names = [...all]

          .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
          .map(([name, { local, typeOnly }]) => (typeOnly ? { name, local, typeOnly } : { name, local }));
        return { kind: "import", from, names };
      });
    return [...imports, ...loaded.map((from): TreeStatement => ({ kind: "import", from, names: [] }))];
  }
}
