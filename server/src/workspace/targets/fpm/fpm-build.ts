// The targets of an fpm package, and the settings of its files.
import { settingsOfFlags } from "../../configuration/flags.js";
import { stringsOf } from "../../configuration/other-tools.js";
import { mergeSettings, type Settings } from "../../configuration/settings.js";
import { unlessUnreadable, type FileSystem } from "../../file-system.js";
import { lazily, remembered } from "../../memo.js";
import { childPath, comparePaths, folderOf, isWithin, stemOf } from "../../paths.js";
import { pathIn, wordsIn } from "../commands/command.js";
import { makeNamesUnique } from "../naming.js";
import type { Build, BuildChoices, ProgramFinder, Target, TargetKind, TestRun } from "../target.js";
import { listOf, MANIFEST, sectionOf } from "./manifest.js";
import { readPackages, type Package, type Packages } from "./packages.js";

interface Section {
  key: string;
  kind: TargetKind;
  /** Where fpm looks for such programs by itself. */
  folder: string;
  /** What follows the package's name in the name of `main.f90` in that folder. */
  suffix: string;
}

const SECTIONS: Section[] = [
  { key: "executable", kind: "program", folder: "app", suffix: "" },
  { key: "example", kind: "example", folder: "example", suffix: "-demo" },
  { key: "test", kind: "test", folder: "test", suffix: "-test" },
];

export class FpmBuild implements Build {
  readonly isComplete = false;
  readonly origin: string;
  private readonly packages: Packages;
  private readonly settings = new Map<Package, Settings>();

  /** Throws an `InputError` where a manifest cannot be read. `excludes` tells which files the user has left out. */
  constructor(
    private readonly files: FileSystem,
    readonly root: string,
    choices: BuildChoices,
    private readonly excludes: (path: string) => boolean,
  ) {
    this.origin = childPath(root, MANIFEST);
    this.packages = readPackages(files, root, choices);
  }

  get dependencyFolders(): string[] {
    return this.packages.all.flatMap(({ library, includeDirs }, index) => [
      ...(library && index > 0 ? [library] : []),
      ...includeDirs,
    ]);
  }

  settingsOf(path: string): Settings | undefined {
    const holders = this.packages.all.filter(
      ({ manifest, library }) => isWithin(path, manifest.folder) || (library && isWithin(path, library)),
    );
    const [owner] = holders.sort((a, b) => b.manifest.folder.length - a.manifest.folder.length);
    if (!owner) return undefined;
    const settings = remembered(this.settings, owner, () => this.settingsOfPackage(owner));
    const isCompiled = [owner.library ?? [], this.executableFolders()].flat().some((folder) => isWithin(path, folder));
    const [form = isCompiled ? "free" : "default"] = stringsOf(sectionOf(owner.manifest, "fortran")?.["source-form"]);
    return form === "free" || form === "fixed" ? { ...settings, form } : settings;
  }

  /** fpm runs everything in the package's folder. */
  testRunsOf(): TestRun[] {
    return [{ args: [], folder: this.root }];
  }

  targets(programs: ProgramFinder): Target[] {
    const [own, ...dependencies] = this.packages.all;
    const libraryOf = (each: Package): string[] => (each.library ? this.sourcesIn(each.library, each, true) : []);
    // fpm passes over a main program in a library's folder.
    const library = lazily(() => libraryOf(own).filter((path) => !programs.hasProgram(path)));
    const libraries = lazily(() => [library(), ...dependencies.map(libraryOf)]);
    const targets = SECTIONS.flatMap((section) => this.programsOf(section, programs, libraries));
    if (own.library) targets.push(this.targetOf(own.manifest.name, "library", undefined, libraries));
    return makeNamesUnique(this.root, targets);
  }

  private readonly executableFolders = lazily(() =>
    SECTIONS.flatMap((section) => [section.folder, ...this.declared(section).map(({ folder }) => folder)]).map(
      (folder) => pathIn(this.root, folder),
    ),
  );

  /** Include folders, the preprocessor and the root's flags hold for all packages. Macros hold only for their own. */
  private settingsOfPackage({ defines }: Package): Settings {
    const { all, metapackages } = this.packages;
    const flags = all[0].manifest.parts.flatMap((part) =>
      stringsOf(part.flags).flatMap((text) => wordsIn(text, this.root).flat()),
    );
    if (metapackages.includes("openmp")) flags.push("-fopenmp");
    const preprocess = all.some(({ preprocesses }) => preprocesses) || undefined;
    const shared = { includeDirs: all.flatMap(({ includeDirs }) => includeDirs), preprocess, defines };
    return mergeSettings(settingsOfFlags(flags, this.root).settings, shared);
  }

  private declared({ key, folder, suffix }: Section): { name: string; folder: string; main: string }[] {
    const { manifest } = this.packages.all[0];
    const tables = listOf(manifest, key);
    const hasUsualMain =
      manifest.parts[0][key] === undefined && this.files.status(pathIn(this.root, `${folder}/main.f90`));
    return [...(hasUsualMain ? [{ name: manifest.name + suffix }] : []), ...tables].map(
      (table: Record<string, unknown>) => {
        const place = pathIn(this.root, stringsOf(table["source-dir"])[0] ?? folder);
        const main = pathIn(place, stringsOf(table.main)[0] ?? "main.f90");
        return { name: stringsOf(table.name)[0] ?? stemOf(main), folder: place, main };
      },
    );
  }

  private programsOf(section: Section, programs: ProgramFinder, libraries: () => string[][]): Target[] {
    const [own] = this.packages.all;
    const isAutomatic = sectionOf(own.manifest, "build")?.[`auto-${section.key}s`] !== false;
    const declared = this.declared(section);
    const sources = new Set([
      ...(isAutomatic ? this.sourcesIn(pathIn(this.root, section.folder), own, true) : []),
      ...declared.flatMap(({ folder }) => this.sourcesIn(folder, own, false)),
    ]);
    const mains = [...sources].filter((path) => programs.hasProgram(path));
    const named = declared.map(({ name, main }) => {
      return { name, main: mains.find((path) => path.toLowerCase() === main.toLowerCase()) ?? main };
    });
    const automatic = isAutomatic ? mains.filter((path) => !named.some(({ main }) => main === path)) : [];
    const helpers = [...sources].filter((path) => !mains.includes(path));
    return [...named, ...automatic.map((main) => ({ name: stemOf(main), main }))]
      .filter(({ main }) => !/\.(?:c|cpp)$/i.test(main) && !this.excludes(main))
      .map(({ name, main }) => {
        const beside = helpers.filter((path) => isWithin(path, folderOf(main)));
        return this.targetOf(name, section.kind, main, () => [[main, ...beside], ...libraries()]);
      });
  }

  private targetOf(name: string, kind: TargetKind, main: string | undefined, findGroups: () => string[][]): Target {
    const groups = lazily(findGroups);
    const { unfetched } = this.packages;
    const hint = `fpm has not fetched ${unfetched.join(", ")} yet: run "fpm update --fetch-only" in the package's folder.`;
    return {
      ...{ name, aliases: [], kind, main, searches: "modules", build: this, notes: [] },
      hint: unfetched.length > 0 ? hint : undefined,
      get groups() {
        return groups();
      },
      get product() {
        return groups()
          .slice(0, main === undefined ? 1 : 2)
          .flat();
      },
      settingsOf: (path) => this.settingsOf(path),
    };
  }

  /** Unlike a folder that the user names, a folder of fpm's also stands for the files that Git ignores. */
  private sourcesIn(folder: string, owner: Package, recursive: boolean, above: string[] = []): string[] {
    const real = this.files.realPath(folder);
    if (!this.files.status(folder)?.isFolder || above.includes(real)) return [];
    const entries = (unlessUnreadable(() => this.files.list(folder)) ?? []).sort((a, b) =>
      comparePaths(a.name, b.name),
    );
    return entries.flatMap(({ name, isFolder }) => {
      const path = childPath(folder, name);
      if (name.startsWith(".")) return [];
      if (isFolder) return recursive ? this.sourcesIn(path, owner, true, [...above, real]) : [];
      const isSource = owner.suffixes.some((suffix) => name.toLowerCase().endsWith(suffix));
      return isSource && !(owner === this.packages.all[0] && this.excludes(path)) ? path : [];
    });
  }
}
