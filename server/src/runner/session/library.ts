import { definedNames, Program, type Resolver, type UnitKind } from "../../semantics/index.js";
import type { Source } from "../../source/source.js";
import type { ParsedFile } from "../../syntax/ast/index.js";
import { outlineOf } from "../../syntax/index.js";

interface Definition {
  kind: UnitKind;
  key: string;
  file: ParsedFile;
  /** The modules that its file uses. */
  uses: readonly string[];
}

/** The latest definition of each module and external procedure. Adding gives a new library, so a cell can be refused. */
export class Library implements Resolver {
  constructor(private readonly definitions: ReadonlyMap<string, Definition> = new Map()) {}

  with(...files: ParsedFile[]): Library {
    const definitions = new Map(this.definitions);
    for (const file of files) {
      const { uses } = outlineOf(file.source);
      for (const { kind, key } of definedNames(file)) definitions.set(`${kind} ${key}`, { kind, key, file, uses });
    }
    return new Library(definitions);
  }

  find(kind: UnitKind, key: string): ParsedFile | undefined {
    return this.definitions.get(`${kind} ${key}`)?.file;
  }

  submodulesOf(moduleKey: string): ParsedFile[] {
    return this.filesOf(({ kind, key }) => kind === "submodule" && key.startsWith(`${moduleKey}:`));
  }

  filesWithProcedures(): ParsedFile[] {
    return this.filesOf(({ kind }) => kind === "procedure");
  }

  /** These modules, and every one that uses them, directly or not. */
  withUsers(modules: Iterable<string>): Set<string> {
    const found = new Set(modules);
    for (const used of found) {
      for (const { kind, key, uses } of this.definitions.values())
        if (kind === "module" && uses.includes(used)) found.add(key);
    }
    return found;
  }

  newProgram(): Program {
    return new Program(this);
  }

  private filesOf(test: (definition: Definition) => boolean): ParsedFile[] {
    return [...new Set([...this.definitions.values()].filter(test).map(({ file }) => file))];
  }
}

export function modulesOf(file: ParsedFile): string[] {
  return definedNames(file).flatMap(({ kind, key }) => (kind === "module" ? key : []));
}

/** The same source under another path: a program knows files by their paths, and a cell's path is used again. */
export function renamed(source: Source, path: string): Source {
  const file: unknown = Object.create(source.file, { path: { value: path } });
  return Object.create(source, { file: { value: file }, locate: { value: source.locate.bind(source) } }) as Source;
}
