// Finds the build that describes the files of a folder.
import type { ConfigurationOptions, Configurations } from "../configuration/configuration.js";
import { InputError, unlessUnreadable } from "../file-system.js";
import { lazily, remembered } from "../memo.js";
import { childPath, comparePaths, folderOf, isWithin, relativePath } from "../paths.js";
import { textIfAny, type BuildCommand } from "./commands/command.js";
import { ConfiguredBuild, isConfigured } from "./commands/configured-build.js";
import { DATABASE, readDatabase } from "./commands/database.js";
import { FpmBuild } from "./fpm/fpm-build.js";
import { MANIFEST } from "./fpm/manifest.js";
import { noteOn } from "./naming.js";
import type { Build, BuildChoices } from "./target.js";

export interface BuildOptions extends ConfigurationOptions {
  build?: BuildChoices;
  /** Says which folders hold unrelated projects. Only the files right in them are searched. */
  isCommonGround?: (folder: string) => boolean;
}

/** The names of the files that describe a build. A change to one of them changes how sources are read. */
export const BUILD_FILES = [MANIFEST, DATABASE, "build.ninja", "CMakeCache.txt"];

const BUILD_FOLDER = /^(?:_?build|cmake-build-)/i;

function choosesFeatures({ features, profile }: BuildChoices): boolean {
  return features !== undefined || profile !== undefined;
}

export class Builds {
  private readonly byFolder = new Map<string, Build | undefined>();

  constructor(
    private readonly options: BuildOptions,
    private readonly configurations: Configurations,
  ) {}

  /** The nearest build at or above a folder, within its repository. */
  of(folder: string): Build | undefined {
    if (this.options.build?.compileCommands !== undefined) return this.given();
    return remembered(this.byFolder, folder, () => {
      const own = this.rootedAt(folder);
      const isTop = folderOf(folder) === folder || this.configurations.of(folder).repository === folder;
      return own ?? (isTop || this.options.isCommonGround?.(folderOf(folder)) ? undefined : this.of(folderOf(folder)));
    });
  }

  private readonly given = lazily((): Build => {
    const path = this.options.build?.compileCommands as string;
    const commands = readDatabase(this.options.files, path);
    let root = folderOf(path);
    const sources = commands.map(({ source }) => source as string);
    while (folderOf(root) !== root && !sources.every((source) => isWithin(source, root))) root = folderOf(root);
    return new ConfiguredBuild(this.options.files, root, path, commands);
  });

  /** A build that the user has configured says more than a manifest, since it holds that user's own choices. */
  private rootedAt(root: string): Build | undefined {
    const { files } = this.options;
    const entries = (files.status(root)?.isFolder && unlessUnreadable(() => files.list(root))) || [];
    const names = new Set(entries.map(({ name }) => name));
    const below = entries.filter(({ name, isFolder }) => isFolder && BUILD_FOLDER.test(name)).map(({ name }) => name);
    const places = [root, ...below.sort(comparePaths).map((name) => childPath(root, name))];
    const build = this.choicesAt(root);
    const wantsFpm = names.has(MANIFEST) && choosesFeatures(build);
    const [first, second] = wantsFpm
      ? []
      : places.flatMap((place) => this.attempt(() => this.configuredIn(place, root, names)) ?? []);
    if (second && second.origin !== first.origin && folderOf(first.origin) !== root) {
      const message = `this build is used, and not ${relativePath(root, second.origin)}. --compile-commands chooses another`;
      first.notes.push(noteOn(first.origin, message));
    }
    if (first || !names.has(MANIFEST)) return first;
    const excludes = (path: string): boolean => this.configurations.of(folderOf(path)).excludes(path, false);
    return this.attempt(() => new FpmBuild(files, root, build, excludes), wantsFpm);
  }

  private choicesAt(root: string): BuildChoices {
    const { build = {} } = this.options;
    const { features, profile } = this.configurations.of(root).own ?? {};
    return choosesFeatures(build) ? build : { ...build, features, profile };
  }

  private configuredIn(place: string, root: string, rootNames: ReadonlySet<string>): ConfiguredBuild | undefined {
    const { files } = this.options;
    const database = childPath(place, DATABASE);
    // fpm's own database holds only what its last build compiled.
    if (rootNames.has(MANIFEST) && files.status(childPath(place, "cache.toml"))) return undefined;
    const hasDatabase = place === root ? rootNames.has(DATABASE) : files.status(database);
    if (
      !hasDatabase &&
      !((rootNames.has("CMakeLists.txt") || rootNames.has("meson.build")) && isConfigured(files, place))
    )
      return undefined;
    const home = /^CMAKE_HOME_DIRECTORY:\w+=(.*)$/m.exec(
      textIfAny(files, childPath(place, "CMakeCache.txt")) ?? "",
    )?.[1];
    const real = files.realPath(root);
    const isElsewhere = home !== undefined && files.realPath(home.trim()) !== real;
    // The folder is itself the build folder of a project above it, or a part of one.
    if (place === root && (isElsewhere || rootNames.has("meson-info"))) return undefined;
    const commands = hasDatabase
      ? readDatabase(files, database).map((command) => respelled(command, real, root))
      : undefined;
    const build = new ConfiguredBuild(files, root, hasDatabase ? database : place, commands);
    const sources = build.compilations().map(({ source }) => source);
    if (sources.length === 0) return undefined;
    if (!isElsewhere && sources.some((source) => isWithin(source, root))) return build;
    if (place === root && sources.some((source) => isWithin(source, folderOf(root)))) return undefined;
    throw new InputError(build.origin, "describes the files of another folder. Configure this one again.");
  }

  private attempt<T>(read: () => T, isNeeded = false): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.options.onBadConfiguration(error, isNeeded);
      return undefined;
    }
  }
}

/** A build records the real path of its sources, where the user may have named them through a symbolic link. */
function respelled(command: BuildCommand, real: string, root: string): BuildCommand {
  const { source } = command;
  const moves = real !== root && source !== undefined && isWithin(source, real);
  return moves ? { ...command, source: root + source.slice(real.length) } : command;
}
