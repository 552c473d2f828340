// Lists the files below a folder as its owner thinks of them: without what is ignored, excluded or hidden.
import { readTextFile, type Configuration, type Configurations } from "./configuration/configuration.js";
import { InputError, unlessUnreadable, type FileSystem, type FolderEntry } from "./file-system.js";
import { childPath, comparePaths, folderOf, foldersUpFrom, isWithin, relativePath } from "./paths.js";
import { Patterns } from "./patterns.js";

export interface FoundFile {
  path: string;
  isSource: boolean;
}

export interface WalkOptions {
  /** Leaves out the folders below. */
  shallow?: boolean;
  onUnreadable?(error: InputError): void;
}

export class Walker {
  constructor(
    private readonly files: FileSystem,
    private readonly configurations: Configurations,
  ) {}

  /** In the order of their paths. A folder that is named is walked even if it is itself ignored or excluded. */
  *filesBelow(folder: string, options: WalkOptions = {}): Generator<FoundFile> {
    const configuration = this.configurations.of(folder);
    const top = configuration.repository ?? configuration.root ?? folder;
    const above = foldersUpFrom(folder).filter((each) => each !== folder && isWithin(each, top));
    const ignores = [
      ...this.ignoreFile(top, ".git/info/exclude"),
      ...above.reverse().flatMap((each) => this.ignoreFile(each, ".gitignore")),
    ].filter((patterns) => !patterns.verdict(folder, true));
    const real = this.files.realPath(folder);
    const honoursExclusions = !configuration.excludes(folder, true);
    yield* this.walk(folder, ignores, { ...options, honoursExclusions, visited: [real] });
  }

  /** The source files that a folder stands for: where `sources` names some of them, only those. */
  sourcesBelow(folder: string, options?: WalkOptions): string[] {
    const { own } = this.configurations.of(folder);
    const all = own?.sources ?? [];
    const named = folder === own?.folder ? all : all.filter((source) => isWithin(source, folder));
    return (named.length > 0 ? named : [folder]).flatMap((source) => this.expand(source, options));
  }

  /** A file, a folder or a pattern. */
  private expand(source: string, options?: WalkOptions): string[] {
    const status = this.files.status(source);
    if (status && !status.isFolder) return [source];
    const wildcard = status ? -1 : source.search(/[*?[]/);
    const base = wildcard < 0 ? source : folderOf(source.slice(0, wildcard + 1));
    const pattern = wildcard < 0 ? undefined : new Patterns(base, `/${relativePath(base, source)}`);
    return [...this.filesBelow(base, options)]
      .filter(({ path, isSource }) => isSource && (!pattern || pattern.verdict(path)))
      .map(({ path }) => path);
  }

  private ignoreFile(folder: string, name: string): Patterns[] {
    const file = unlessUnreadable(() => readTextFile(this.files, childPath(folder, name)));
    return file ? [new Patterns(folder, file.text)] : [];
  }

  private entriesOf(folder: string, { onUnreadable }: WalkOptions): FolderEntry[] {
    try {
      return this.files.list(folder).sort((a, b) => comparePaths(a.name, b.name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      onUnreadable?.(error);
      return [];
    }
  }

  private *walk(
    folder: string,
    inherited: Patterns[],
    state: WalkOptions & { honoursExclusions: boolean; visited: string[] },
  ): Generator<FoundFile> {
    const entries = this.entriesOf(folder, state);
    const names = new Set(entries.map(({ name }) => name));
    const configuration: Configuration = this.configurations.of(folder, names);
    const ignores = names.has(".gitignore") ? [...inherited, ...this.ignoreFile(folder, ".gitignore")] : inherited;
    for (const { name, isFolder, isLink } of entries) {
      if (name.startsWith(".") || name === "node_modules" || (isFolder && state.shallow)) continue;
      const path = childPath(folder, name);
      if (ignores.reduce((ignored, patterns) => patterns.verdict(path, isFolder) ?? ignored, false)) continue;
      if (state.honoursExclusions && configuration.excludes(path, isFolder)) continue;
      if (isLink && !this.leadsSomewhereNew(path, state.visited)) continue;
      if (isFolder) yield* this.walk(path, ignores, state);
      else yield { path, isSource: configuration.isSource(path) };
    }
  }

  /** A link is followed only out of the tree, and only once, so that no file is seen twice and no loop is entered. */
  private leadsSomewhereNew(link: string, visited: string[]): boolean {
    const target = this.files.realPath(link);
    if (visited.some((seen) => isWithin(target, seen) || isWithin(seen, target))) return false;
    visited.push(target);
    return true;
  }
}
