// Which files belong together, and which of several files with one name or one module is meant.
import { Configurations, type Configuration } from "./configuration/configuration.js";
import { mergeSettings, type Settings } from "./configuration/settings.js";
import { remembered } from "./memo.js";
import { childPath, folderOf, foldersUpFrom, isWithin, sharedDepth } from "./paths.js";
import { ProjectIndex } from "./project-index.js";
import type { Scan } from "./quick-scan.js";
import { Builds, type BuildOptions } from "./targets/builds.js";
import type { Target } from "./targets/target.js";
import type { Texts } from "./texts.js";
import { Walker, type FoundFile } from "./walk.js";

export interface ProjectOptions extends BuildOptions {
  /** From the command line or the editor. They win over configuration files. */
  settings?: (path: string) => Settings;
  /** The folders that the user works in. One that holds a file is its project, unless a file marks a wider one. */
  folders?: readonly string[];
  /** The project of the files below it, where nothing marks one. */
  currentFolder?: string;
}

export class Projects {
  readonly configurations: Configurations;
  readonly walker: Walker;
  readonly builds: Builds;
  /** The target whose flags hold. Without one, each file has the flags with which its build first compiles it. */
  target: Target | undefined;
  private readonly indexes = new Map<string, ProjectIndex>();
  private readonly indexesByFolder = new Map<string, ProjectIndex[]>();

  constructor(
    private readonly options: ProjectOptions,
    private readonly texts: Texts,
    private readonly scanOf: (path: string) => Scan,
  ) {
    this.configurations = new Configurations(options);
    this.walker = new Walker(options.files, this.configurations);
    this.builds = new Builds(options, this.configurations);
  }

  configurationOf(path: string): Configuration {
    return this.configurations.of(folderOf(path));
  }

  settingsFor(path: string): Settings {
    const configured = this.configurationOf(path).settingsFor(path, this.buildSettingsOf(path));
    return mergeSettings(configured, this.options.settings?.(path) ?? {});
  }

  /** The rank of a file for `byClaim`: one beside `from` or right in an include folder comes first, in their order. */
  rankOf(path: string, from: string): number {
    const { includeDirs = [] } = this.settingsFor(from);
    const place = folderOf(path) === folderOf(from) ? 0 : includeDirs.indexOf(folderOf(path));
    return place < 0 ? includeDirs.length : place;
  }

  private buildSettingsOf(path: string): { settings: Settings; isComplete: boolean } | undefined {
    const { target } = this;
    const ofTarget = target?.settingsOf?.(path);
    const build = ofTarget ? target?.build : this.builds.of(folderOf(path));
    const settings = ofTarget ?? build?.settingsOf(path);
    return build && settings && { settings, isComplete: build.isComplete };
  }

  /** The indexes that have been asked for so far. */
  get known(): ProjectIndex[] {
    return [...this.indexes.values()];
  }

  /** The text of a file has changed, or an overlay has come for one that is not on disk. */
  touch(path: string): void {
    for (const [folder, index] of this.indexes) {
      if (index.has(path)) index.touch(path);
      else for (const file of this.unsavedFiles(folder)) if (file.path === path) index.add(file);
    }
  }

  /** Where to look for what a file needs: its project, and then the folders that its settings name. */
  indexesFor(path: string): ProjectIndex[] {
    return remembered(this.indexesByFolder, folderOf(path), () => {
      const configuration = this.configurationOf(path);
      const root = this.rootOf(folderOf(path));
      const outside = (configuration.own?.sources ?? []).filter((source) => !isWithin(source, root));
      const { includeDirs = [] } = configuration.settingsFor(path);
      const { dependencyFolders = [] } = this.builds.of(folderOf(path)) ?? {};
      const given = this.options.settings?.(path).includeDirs ?? [];
      const named = [...configuration.libraryFolders, ...dependencyFolders, ...given, ...includeDirs, ...outside];
      const folders = named.filter((folder) => this.options.files.status(folder)?.isFolder);
      return [...new Set([root, ...folders])].map((folder) =>
        remembered(this.indexes, folder, () => new ProjectIndex(this.filesOf(folder), this.scanOf)),
      );
    });
  }

  /** The folder of the project that holds a folder. */
  rootOf(folder: string): string {
    const { folders = [], currentFolder, isCommonGround, files } = this.options;
    const { own, root } = this.configurations.of(folder);
    if (own) return own.folder;
    const above = foldersUpFrom(folder).filter((each) => !isCommonGround?.(each));
    // An unpacked archive of a repository has no .git, but still has its .gitignore.
    const marked =
      above.find((each) => each === root) ??
      above.findLast((each) => files.status(childPath(each, ".gitignore"))) ??
      currentFolder;
    return above.findLast((each) => each === marked || folders.includes(each)) ?? folder;
  }

  private *filesOf(folder: string): Generator<FoundFile> {
    const { own } = this.configurations.of(folder);
    const listed = own?.folder === folder && own.sources && new Set(this.walker.sourcesBelow(folder));
    for (const file of this.walker.filesBelow(folder, { shallow: !own && this.options.isCommonGround?.(folder) })) {
      yield listed ? { path: file.path, isSource: listed.has(file.path) } : file;
    }
    yield* this.unsavedFiles(folder);
  }

  private unsavedFiles(folder: string): FoundFile[] {
    return this.texts.sharedOverlays
      .filter((path) => isWithin(path, folder) && !this.options.files.status(path))
      .map((path) => ({ path, isSource: this.configurationOf(path).isSource(path) }));
  }
}

/** A copy that lies deeper in the tree is usually an old version, or part of an example or a tool. */
export function shallowest(paths: string[]): string[] {
  const depthOf = (path: string): number => path.split("/").length;
  const least = Math.min(...paths.map(depthOf));
  return paths.filter((path) => depthOf(path) === least);
}

/** The candidates in groups of equal claim, the best first: by `rank`, lowest first, then by the folders shared with `from`. */
export function byClaim(candidates: Iterable<string>, from: string, rank: (path: string) => number): string[][] {
  const groups = new Map<number, string[]>();
  for (const path of new Set(candidates)) {
    const beside = folderOf(path) === folderOf(from) ? 1 : 0;
    remembered(groups, 10_000 * rank(path) - 2 * sharedDepth(path, from) - beside, () => []).push(path);
  }
  return [...groups].sort(([a], [b]) => a - b).map(([, paths]) => paths);
}
