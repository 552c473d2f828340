// Decides which file's module or procedure a target gets, as its build and a linker would.
import type { UnitKind } from "../semantics/index.js";
import type { Problem } from "../source/source.js";
import type { Outline } from "../syntax/index.js";
import { unlessUnreadable } from "./file-system.js";
import type { Ambiguity } from "./includes.js";
import { lazily } from "./memo.js";
import { folderOf, isWithin, relativePath } from "./paths.js";
import { ProjectIndex } from "./project-index.js";
import { byClaim, shallowest } from "./projects.js";
import { unitKey, type Scan } from "./quick-scan.js";
import { unitKeysOf, type Reader } from "./reader.js";
import { withoutExpandedTemplates } from "./targets/folder-targets.js";
import { noteOn } from "./targets/naming.js";
import type { Target } from "./targets/target.js";

export interface LinkOrder extends Pick<Target, "main" | "groups" | "searches" | "build"> {
  /** Tells whether a procedure that a file defines is to stay undefined, because the user supplies it otherwise. */
  staysOutside?(key: string, path: string): boolean;
}

export function namesOf(outline: Outline, kind: UnitKind): string[] {
  return kind === "module" ? outline.modules : kind === "submodule" ? outline.submodules : outline.procedures;
}

export class Linker {
  /** Warnings about choices that nothing but the places of the files decided. */
  readonly notes = new Map<string, Problem>();
  private readonly indexes: (() => ProjectIndex)[];

  constructor(
    private readonly reader: Reader,
    readonly order: LinkOrder,
  ) {
    this.indexes = order.groups.map((group) =>
      lazily(() => {
        const files = group.map((path) => ({ path, isSource: true }));
        const index = new ProjectIndex(files, (path) => this.scanOf(path));
        index.scan();
        return index;
      }),
    );
  }

  /** The files that may define a unit, in groups of which the first has the best claim. */
  *candidates(kind: UnitKind, key: string, from: string, searchesProject: boolean): Generator<string[]> {
    const unit = unitKey(kind, key);
    for (const index of this.indexes) yield index().mayDefine(unit);
    if (!searchesProject) return;
    const { searches, build } = this.order;
    if (kind === "procedure" && searches !== "everything") return;
    const found = this.projectIndexes(from).flatMap((index) => index.mayDefine(unit));
    // A build lists all of its own files, but the user can name folders of modules that lie outside it.
    yield searches === "nothing" && build ? found.filter((path) => !isWithin(path, build.root)) : found;
  }

  /** The one file that is meant, or the files that have an equal claim and differ. */
  resolve(kind: UnitKind, key: string, from: string, searchesProject: boolean): string | Ambiguity | undefined {
    const { main, groups, staysOutside } = this.order;
    const isProcedure = kind === "procedure";
    const defines = (path: string): boolean => {
      const outline = this.outlineOf(path);
      if (!outline || !namesOf(outline, kind).includes(key) || (isProcedure && staysOutside?.(key, path))) return false;
      return path === main || !outline.hasProgram;
    };
    let place = 0;
    for (const candidates of this.candidates(kind, key, from, searchesProject)) {
      const isGuess = place++ === groups.length;
      const definitions = withoutExpandedTemplates([...new Set(candidates)]).filter(defines);
      if (definitions.length === 0) continue;
      const paths = isProcedure ? this.nearestToMain(definitions) : this.nearestTo(from, definitions);
      if (!this.areAlike(paths)) return { name: key, paths, isProcedure };
      if (isProcedure && isGuess && !this.areAlike(definitions)) this.noteGuess(`'${key}'`, paths[0], definitions);
      return paths[0];
    }
    return undefined;
  }

  /** The source files of the project, where the target may take files from there. */
  projectFiles(from: string): string[] {
    return this.order.searches === "everything" ? this.projectIndexes(from).flatMap((index) => index.sourceFiles) : [];
  }

  /** A program has one procedure of each name, so the choice must not depend on the file that calls it. */
  nearestToMain(paths: string[]): string[] {
    const { main = "" } = this.order;
    return shallowest(byClaim(paths, main, (path) => (path === main ? 0 : 1))[0]);
  }

  areAlike(paths: readonly string[]): boolean {
    return paths.every((path) => path === paths[0] || this.reader.textOf(path) === this.reader.textOf(paths[0]));
  }

  noteGuess(what: string, taken: string, all: readonly string[]): void {
    const other = relativePath(folderOf(taken), all.find((path) => !this.areAlike([path, taken])) ?? taken);
    const message = `${what} is taken from this file, the nearest to the main program, and not from ${other}. Name the file that is meant`;
    this.notes.set(what, noteOn(taken, message));
  }

  private nearestTo(from: string, paths: string[]): string[] {
    return byClaim(paths, from, (path) => this.reader.projects.rankOf(path, from))[0];
  }

  private projectIndexes(from: string): ProjectIndex[] {
    const indexes = [from, this.order.main ?? from].flatMap((path) => this.reader.projects.indexesFor(path));
    return [...new Set(indexes)].filter((index) => index.scan());
  }

  /** A macro or an included file can bring a unit that a glance at the text does not show. */
  private scanOf(path: string): Scan {
    const scan = this.reader.scanOf(path);
    const isPreprocessed = (): boolean =>
      /\.(F\w*|fpp)$/.test(path) || !!this.reader.projects.settingsFor(path).preprocess;
    if (this.reader.isTemplate(path) || (scan.includes.length === 0 && !isPreprocessed())) return scan;
    const outline = this.outlineOf(path);
    return { ...scan, units: outline ? unitKeysOf(outline) : [] };
  }

  private outlineOf(path: string): Outline | undefined {
    return unlessUnreadable(() => this.reader.outline(path));
  }
}
