import { decodeFile, formOfPath, LIMITS } from "../../source/index.js";
import type { TextFile } from "../../source/source.js";
import { InputError, type FileSystem } from "../file-system.js";
import { remembered } from "../memo.js";
import { childPath, extensionOf, folderOf } from "../paths.js";
import { Patterns } from "../patterns.js";
import { readFarportJson, type RuleNames } from "./farport-json.js";
import { fpmLayer, readFortls } from "./other-tools.js";
import { mergeSettings, type Layer, type Settings } from "./settings.js";

export const CONFIGURATION_FILES = [".fortls", "fpm.toml", "farport.json"] as const;

type Layers = Partial<Record<(typeof CONFIGURATION_FILES)[number], Layer>>;

/** What holds in one folder: the nearest configuration file of each kind, at or above it. */
export class Configuration {
  private readonly all: Layer[];
  private readonly exclusions: Patterns[];
  private readonly overrides: { files: Patterns; settings: Settings }[];

  constructor(
    readonly layers: Layers = {},
    /** The top of the repository that holds the folder. */
    readonly repository?: string,
  ) {
    this.all = CONFIGURATION_FILES.flatMap((name) => layers[name] ?? []);
    this.exclusions = this.all.flatMap(({ folder, exclude }) => (exclude ? new Patterns(folder, exclude) : []));
    this.overrides = this.all.flatMap(({ folder, overrides = [] }) =>
      overrides.map(({ files, settings }) => ({ files: new Patterns(folder, files), settings })),
    );
  }

  get own(): Layer | undefined {
    return this.layers["farport.json"];
  }

  /** The folder below which modules and includes are looked for, if anything marks one. */
  get root(): string | undefined {
    return this.own?.folder ?? this.repository ?? this.all.at(-1)?.folder;
  }

  get libraryFolders(): string[] {
    return this.all.flatMap((layer) => layer.libraryFolders ?? []);
  }

  /** `ofBuild` is what the project's build says of the file. Where that is complete, `.fortls` adds nothing to it. */
  settingsFor(path: string, ofBuild?: { settings: Settings; isComplete: boolean }): Settings {
    const defaults = ofBuild?.isComplete ? undefined : this.layers[".fortls"];
    const matching = this.overrides.filter(({ files }) => files.verdict(path));
    return [defaults, ofBuild, this.own, ...matching].map((layer) => layer?.settings ?? {}).reduce(mergeSettings);
  }

  excludes(path: string, isFolder: boolean): boolean {
    return this.exclusions.reduce((excluded, patterns) => patterns.verdict(path, isFolder) ?? excluded, false);
  }

  isSource(path: string): boolean {
    return formOfPath(path) !== undefined || this.all.some((layer) => layer.extensions?.includes(extensionOf(path)));
  }
}

export interface ConfigurationOptions {
  files: FileSystem;
  ruleNames?: RuleNames;
  /** Hears of a configuration file that cannot be used, which then counts as empty. It may throw instead. */
  onBadConfiguration(error: InputError, isOwn: boolean): void;
}

export class Configurations {
  private readonly byFolder = new Map<string, Configuration>();

  constructor(private readonly options: ConfigurationOptions) {}

  /** `names` is the folder's listing, where the caller has it. */
  of(folder: string, names?: ReadonlySet<string>): Configuration {
    return remembered(this.byFolder, folder, () => {
      const holds = (name: string): boolean => names?.has(name) ?? !!this.options.files.status(childPath(folder, name));
      const above = folderOf(folder) === folder ? new Configuration() : this.of(folderOf(folder));
      const found = CONFIGURATION_FILES.filter(holds);
      const startsRepository = holds(".git");
      if (found.length === 0 && !startsRepository) return above;
      const layers = Object.fromEntries(found.map((name) => [name, this.read(folder, name)]));
      return new Configuration({ ...above.layers, ...layers }, startsRepository ? folder : above.repository);
    });
  }

  private read(folder: string, name: keyof Layers): Layer {
    const { files, ruleNames } = this.options;
    if (name === "fpm.toml") return fpmLayer(folder);
    try {
      const file = readTextFile(files, childPath(folder, name));
      return name === "farport.json" ? readFarportJson(file, ruleNames) : readFortls(file, files);
    } catch (thrown) {
      const tooDeep = thrown instanceof RangeError && new InputError(childPath(folder, name), "is nested too deeply.");
      const error = tooDeep || thrown;
      if (!(error instanceof InputError)) throw error;
      this.options.onBadConfiguration(error, name === "farport.json");
      return { folder, settings: {} };
    }
  }
}

/** A configuration file or a baseline. */
export function readTextFile(files: FileSystem, path: string): TextFile {
  const status = files.status(path);
  if (status && !status.isFile) throw new InputError(path, "cannot be read: it is not a regular file");
  if (status && status.size > 8 * LIMITS.fileBytes) throw new InputError(path, "cannot be read: it is too large");
  return decodeFile(path, files.read(path));
}
