// A build that CMake or Meson has configured, or that Bear has recorded.
import type { Problem } from "../../../source/source.js";
import { mergeSettings, type Settings } from "../../configuration/settings.js";
import type { FileSystem } from "../../file-system.js";
import { lazily, remembered } from "../../memo.js";
import { childPath, foldersUpFrom, nameOf, relativePath } from "../../paths.js";
import { kindByPlace, makeNamesUnique, noteOn } from "../naming.js";
import type { Build, ProgramFinder, Target, TestRun } from "../target.js";
import { readCmakeMakefiles, TARGET_LIST } from "./cmake-makefiles.js";
import { withResponseFiles, type BuildCommand } from "./command.js";
import { readNinja, NINJA_FILE } from "./ninja.js";
import { LIBRARY, stepsOf, type Compilation, type Link, type Steps } from "./steps.js";
import { readTestRuns } from "./test-runs.js";

const COMPILERS_LIBRARY = /^(?:m|c|dl|rt|pthread|gcc(?:_s)?|gfortran|quadmath|gomp|stdc\+\+)$/;

/** Whether CMake or Meson has configured a build in this folder. */
export function isConfigured(files: FileSystem, folder: string): boolean {
  return [NINJA_FILE, TARGET_LIST].some((name) => files.status(childPath(folder, name))?.isFile);
}

function plainName({ output, isLibrary }: Pick<Link, "output" | "isLibrary">): string {
  const name = nameOf(output);
  return isLibrary ? name.replace(/^lib|\.(?:a|lib|dll|so|[\d.]*dylib)(?:\.\d+)*$/g, "") : name.replace(/\.exe$/, "");
}

export class ConfiguredBuild implements Build {
  readonly isComplete = true;
  readonly notes: Problem[] = [];
  private readonly executables = new Map<Target, string>();

  /** `database` holds the commands of the compilation database `origin`. Without one, `origin` is a configured folder. */
  constructor(
    private readonly files: FileSystem,
    readonly root: string,
    readonly origin: string,
    private readonly database?: BuildCommand[],
  ) {}

  private readonly folder = lazily((): string | undefined => {
    const { database, origin, files } = this;
    if (!database) return origin;
    return database[0] && foldersUpFrom(database[0].folder).find((folder) => isConfigured(files, folder));
  });

  /** A database tells nothing of links and templates, so those always come from the files of the configured folder. */
  private readonly steps = lazily((): Steps => {
    const { files, database } = this;
    const folder = this.folder();
    if (folder === undefined) return stepsOf([]);
    const read = files.status(childPath(folder, NINJA_FILE)) ? readNinja : readCmakeMakefiles;
    return stepsOf(read(files, folder, !database).map((command) => withResponseFiles(files, command)));
  });

  readonly compilations = lazily((): Compilation[] => {
    const commands = this.database?.map((command) => withResponseFiles(this.files, command));
    return (commands ? stepsOf(commands) : this.steps()).compilations;
  });

  private readonly bySource = lazily(
    () =>
      new Map(
        this.compilations()
          .toReversed()
          .map((each) => [each.source, each]),
      ),
  );

  private readonly byTemplate = lazily(
    () =>
      new Map(
        this.compilations()
          .toReversed()
          .map((each) => [this.sourceOf(each), each]),
      ),
  );

  /** A module that holds only constants can be compiled and used, and yet be linked into nothing. */
  private readonly unlinked = lazily((): Compilation[] => {
    const inputs = new Set([...this.steps().links.values()].flatMap((link) => link.inputs));
    return this.compilations().filter(({ output, links }) => !links && !inputs.has(output));
  });

  private readonly testRuns = lazily(() => {
    const folder = this.folder();
    return folder === undefined ? new Map<string, TestRun[]>() : readTestRuns(this.files, folder);
  });

  settingsOf(path: string): Settings | undefined {
    if (!/\.fypp$/i.test(path) && this.bySource().has(path)) return this.bySource().get(path)?.settings();
    const compilation = this.byTemplate().get(path);
    return compilation && this.settingsOfCompilation(compilation);
  }

  testRunsOf(target: Target): TestRun[] {
    return this.testRuns().get(this.executables.get(target) ?? "") ?? [];
  }

  targets(programs: ProgramFinder): Target[] {
    const byOutput = new Map<string, Compilation[]>();
    for (const each of this.compilations()) remembered(byOutput, each.output, () => []).push(each);
    const links = [...this.steps().links.values()];
    const linked = links.flatMap((link) => this.linkedTarget(link, byOutput, programs) ?? []);
    // Meson can build one library twice, as a static and as a shared one.
    const distinct = linked.filter(
      ({ kind, name }, index) =>
        kind !== "library" || index === linked.findIndex((other) => other.kind === kind && other.name === name),
    );
    return makeNamesUnique(this.root, linked.length > 0 ? distinct : this.pooledTargets(programs));
  }

  /** A template is read in place of the file that the build makes from it, which may be stale or not made yet. */
  private sourceOf({ source }: Compilation): string {
    return this.steps().expansions.get(source)?.template ?? source;
  }

  private settingsOfCompilation(compilation: Compilation): Settings {
    const { source } = compilation;
    const options = this.steps().expansions.get(source)?.options;
    return options
      ? mergeSettings(compilation.settings(), { template: { options, output: source } })
      : compilation.settings();
  }

  private linkedTarget(link: Link, byOutput: Map<string, Compilation[]>, programs: ProgramFinder): Target | undefined {
    const objectsOf = ({ inputs }: Link): Compilation[] => inputs.flatMap((input) => byOutput.get(input) ?? []);
    const own = objectsOf(link);
    if (own.length === 0) return undefined;
    const groups = (): Compilation[][] => {
      const linked = this.librariesOf(link).own.map(objectsOf);
      return this.unlinked().length > 0 ? [...linked, this.unlinked()] : linked;
    };
    const main = lazily(() => (link.isLibrary ? undefined : programs.mainAmong(this.existing(own))));
    const target = this.targetOf(link.target ?? plainName(link), groups, main);
    target.aliases.push(plainName(link));
    target.kind = link.isLibrary ? "library" : this.kindOf(link, own, programs);
    target.foreignLibraries = () => this.librariesOf(link).foreign;
    this.executables.set(target, link.output);
    return target;
  }

  /** `own` holds the link itself and the libraries that the build makes for it, in the order of linking. */
  private librariesOf(link: Link): { own: Link[]; foreign: string[] } {
    const { links } = this.steps();
    const [own, foreign] = [new Set([link]), new Set<string>()];
    for (const { inputs } of own) {
      for (const input of inputs) {
        const isMeant = (other: Link): boolean => other.isLibrary && `-l${plainName(other)}` === input;
        const library = input.startsWith("-l") ? [...links.values()].find(isMeant) : links.get(input);
        if (library) own.add(library);
        else if (input.startsWith("-l")) foreign.add(input.slice("-l".length));
        else if (LIBRARY.test(input)) foreign.add(plainName({ output: input, isLibrary: true }));
      }
    }
    return { own: [...own], foreign: [...foreign].filter((name) => !COMPILERS_LIBRARY.test(name)) };
  }

  private kindOf(link: Link, own: Compilation[], programs: ProgramFinder): Target["kind"] {
    const kinds = new Set(own.map((each) => kindByPlace(this.root, this.sourceOf(each))));
    const main = kinds.size > 1 ? programs.mainAmong(this.existing(own)) : undefined;
    const kind = main === undefined ? [...kinds][0] : kindByPlace(this.root, main);
    const isNamedAsTest = /test|check/i.test(plainName(link));
    return kind === "program" && isNamedAsTest && this.testRuns().has(link.output) ? "test" : kind;
  }

  /** Where nothing tells what is linked, each main program may use every file that holds none. */
  private pooledTargets(programs: ProgramFinder): Target[] {
    const all = this.compilations();
    const isMain = (each: Compilation): boolean => this.existing([each]).some((path) => programs.hasProgram(path));
    const mains = new Set(all.filter(isMain));
    const pool = all.filter((each) => !mains.has(each));
    // A recording of several builds can hold one compilation twice.
    const distinct = new Map([...mains].map((each) => [`${each.source}\n${each.links ? each.output : ""}`, each]));
    const targets = [...distinct.values()].map((compilation) => {
      const main = this.sourceOf(compilation);
      const { links, output } = compilation;
      const together = pool.filter((each) => links && each.output === output);
      const folder = /\/CMakeFiles\/([^/]+)\.dir\//.exec(output)?.[0];
      const siblings = pool.filter((each) => folder !== undefined && each.output.includes(folder));
      const isNamed = links && nameOf(output) !== "a.out";
      const name = folder?.slice("/CMakeFiles/".length, -".dir/".length) ?? (isNamed ? nameOf(output) : undefined);
      const groups = (): Compilation[][] => [[compilation, ...together, ...siblings], pool];
      const target = this.targetOf(name ?? programs.programName(main), groups, () => main);
      target.kind = kindByPlace(this.root, main);
      return target;
    });
    if (pool.length === 0) return targets;
    return [
      ...targets,
      this.targetOf(
        nameOf(this.root),
        () => [pool],
        () => undefined,
      ),
    ];
  }

  private existing(compilations: readonly Compilation[]): string[] {
    return compilations.map((each) => this.sourceOf(each)).filter((path) => this.files.status(path));
  }

  private targetOf(name: string, findGroups: () => Compilation[][], main: () => string | undefined): Target {
    const compilations = lazily(findGroups);
    const groups = lazily(() => compilations().map((group) => [...new Set(this.existing(group))]));
    const byPath = lazily(
      () =>
        new Map(
          compilations()
            .flat()
            .reverse()
            .map((each) => [this.sourceOf(each), each]),
        ),
    );
    const absent = (): string[] => [...byPath().keys()].filter((path) => !this.files.status(path));
    const { notes, origin, root } = this;
    return {
      ...{ name, aliases: [], kind: "library", searches: "nothing", build: this },
      get main() {
        return main();
      },
      get groups() {
        return groups();
      },
      get product() {
        return [...new Set((main() === undefined ? groups().slice(0, 1) : groups()).flat())];
      },
      get notes() {
        const [first, ...others] = absent();
        if (first === undefined) return notes;
        const more = others.length > 0 ? `, and neither do ${others.length} more of its files` : "";
        const message = `the build compiles ${relativePath(root, first)}, which does not exist${more}`;
        return [...notes, noteOn(origin, `${message}. If the build generates it, build once`)];
      },
      settingsOf: (path) => {
        const compilation = byPath().get(path);
        return compilation && this.settingsOfCompilation(compilation);
      },
    };
  }
}
