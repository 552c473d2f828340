// The targets of an fpm package, and the settings of its files.
import { isPlainlyNot } from "../../../source/form-detection.js";
import { formOfPath } from "../../../source/index.js";
import { settingsOfFlags } from "../../configuration/flags.js";
import { stringsOf } from "../../configuration/other-tools.js";
import { mergeSettings, type Settings } from "../../configuration/settings.js";
import { unlessUnreadable, type FileSystem } from "../../file-system.js";
import { lazily, remembered } from "../../memo.js";
import { childPath, comparePaths, folderOf, isWithin, stemOf } from "../../paths.js";
import { pathIn, textIfAny, wordsIn } from "../commands/command.js";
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
    const [form] = stringsOf(sectionOf(owner.manifest, "fortran")?.["source-form"]);
    if (form !== undefined) return form === "free" || form === "fixed" ? { ...settings, form } : settings;
    // fpm went by the suffix until it made free form its default, and packages of that time still have fixed form in `.f`.
    const isOlder = formOfPath(path) === "fixed" && isPlainlyNot("free", textIfAny(this.files, path) ?? "");
    return isCompiled && !isOlder ? { ...settings, form: "free" } : settings;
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
    const targets = this.programsOf(programs, libraries);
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

  /** A source belongs to the first section that finds it, and fpm searches its usual folders before the declared ones. */
  private sectionsOfSources(): Map<string, Section> {
    const [own] = this.packages.all;
    const sections = new Map<string, Section>();
    const add = (section: Section, folder: string, recursive: boolean): void => {
      for (const path of this.sourcesIn(folder, own, recursive)) if (!sections.has(path)) sections.set(path, section);
    };
    for (const section of SECTIONS)
      if (this.isAutomatic(section)) add(section, pathIn(this.root, section.folder), true);
    for (const section of SECTIONS) for (const { folder } of this.declared(section)) add(section, folder, false);
    return sections;
  }

  private isAutomatic({ key }: Section): boolean {
    return sectionOf(this.packages.all[0].manifest, "build")?.[`auto-${key}s`] !== false;
  }

  private programsOf(programs: ProgramFinder, libraries: () => string[][]): Target[] {
    const sections = this.sectionsOfSources();
    const mains = [...sections.keys()].filter((path) => programs.hasProgram(path));
    const helpers = [...sections.keys()].filter((path) => !mains.includes(path));
    const found = [...sections].filter(([path, section]) => mains.includes(path) && this.isAutomatic(section));
    const named = SECTIONS.flatMap((section) =>
      this.declared(section).map(({ name, main: written }) => {
        const main = mains.find((path) => path.toLowerCase() === written.toLowerCase()) ?? written;
        // To declare a program that fpm has already found only gives it a name.
        return { name, main, kind: (found.find(([path]) => path === main)?.[1] ?? section).kind };
      }),
    );
    const automatic = found
      .filter(([path]) => !named.some(({ main }) => main === path))
      .map(([main, { kind }]) => ({ name: stemOf(main), main, kind }));
    return [...named, ...automatic]
      .filter(({ main }) => !/\.(?:c|cpp)$/i.test(main) && !this.excludes(main))
      .map(({ name, main, kind }) => {
        const beside = helpers.filter((path) => isWithin(path, folderOf(main)));
        return this.targetOf(name, kind, main, () => [[main, ...beside], ...libraries()]);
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
      foreignLibraries: () => this.foreignLibraries(),
    };
  }

  private foreignLibraries(): string[] {
    const { all, metapackages } = this.packages;
    const linked = all.flatMap(({ manifest }) => stringsOf(sectionOf(manifest, "build")?.link));
    return [...new Set([...linked, ...metapackages.filter((name) => !/^(?:openmp|stdlib|minpack)$/.test(name))])];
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
