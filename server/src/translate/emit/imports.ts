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

  /** Only names that occur in `body` are kept: code is sometimes made and then dropped. */
  lines(body: string, loaded: readonly string[]): string[] {
    const words = new Set(body.match(/[\w$]+/g));
    const isRuntime = (from: string): number => Number(!from.startsWith("."));
    const lines = [...this.modules]
      .sort(([a], [b]) => isRuntime(b) - isRuntime(a) || (a < b ? -1 : 1))
      .flatMap(([from, names]) => {
        const used = [...names].filter(([, { local }]) => words.has(local));
        const allTypes = used.every(([, { typeOnly }]) => typeOnly);
        const items = used
          .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
          .map(
            ([name, { local, typeOnly }]) =>
              `${typeOnly && !allTypes ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`,
          );
        return items.length === 0 ? [] : `import ${allTypes ? "type " : ""}{ ${items.join(", ")} } from "${from}";`;
      });
    return [...lines, ...loaded.map((from) => `import "${from}";`)];
  }
}
