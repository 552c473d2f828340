// Reads fpm.toml as fpm does. fpm judges its own file, so what is not understood here is passed over.
import { parse as parseToml, TomlError } from "smol-toml";
import { readTextFile } from "../../configuration/configuration.js";
import { stringsOf, tableOf, type Table } from "../../configuration/other-tools.js";
import { InputError, type FileSystem } from "../../file-system.js";
import { childPath, nameOf } from "../../paths.js";
import { didYouMean } from "../../spelling.js";
import { pathIn, textIfAny } from "../commands/command.js";
import type { BuildChoices } from "../target.js";

export const MANIFEST = "fpm.toml";

/** A package with its chosen features. */
export interface Manifest {
  folder: string;
  name: string;
  version: string;
  /** The top of the file, and then the table of each feature that is on. They all have the same keys. */
  parts: Table[];
}

const SYSTEMS = ["linux", "macos", "windows", "cygwin", "solaris", "freebsd", "openbsd"];
/** fpm defines these profiles, each with the feature of its name, unless the package does. */
const STANDARD_PROFILES = ["debug", "release"];

function readToml(files: FileSystem, path: string): Table {
  const { text } = readTextFile(files, path);
  try {
    return parseToml(text);
  } catch (error) {
    const position = error instanceof TomlError ? { line: error.line, column: error.column } : undefined;
    throw new InputError(path, `${(error as Error).message.split("\n")[0]}.`, position);
  }
}

/** The table of a feature, and the tables in it that are for gfortran or for this operating system. */
function variantsOf(feature: Table, system: string): Table[] {
  const applies = (key: string): boolean =>
    key === "gfortran" || key === "all" || (SYSTEMS.includes(key) && key === system);
  const keys = Object.keys(feature).filter((key) => applies(key.toLowerCase()));
  return [feature, ...keys.flatMap((key) => variantsOf(tableOf(feature[key]), system))];
}

function chosenFeatures(path: string, top: Table, { features, profile }: BuildChoices): string[] {
  const profiles = tableOf(top.profiles);
  const refuseUnknown = (what: string, name: string, table: Table): void => {
    if (Object.hasOwn(table, name) || STANDARD_PROFILES.includes(name)) return;
    throw new InputError(path, `has no ${what} "${name}".${didYouMean(name, Object.keys(table))}`);
  };
  if (features?.length) {
    for (const name of features) refuseUnknown("feature", name, tableOf(top.features));
    return [...features];
  }
  if (profile === undefined) return stringsOf(profiles.default);
  refuseUnknown("profile", profile, profiles);
  const defaults = STANDARD_PROFILES.includes(profile) ? stringsOf(profiles.default) : [];
  return [...defaults, ...stringsOf(profiles[profile] ?? profile)];
}

/** Throws an `InputError` where the file cannot be read, or lacks a feature or a profile that is asked for. */
export function readManifest(files: FileSystem, folder: string, choices: BuildChoices): Manifest {
  const path = childPath(folder, MANIFEST);
  const top = readToml(files, path);
  const written = String(top.version ?? "0");
  const version = /^\d+(\.\d+)*$/.test(written) ? written : textIfAny(files, pathIn(folder, written));
  const features = chosenFeatures(path, top, choices).map((name) => tableOf(tableOf(top.features)[name]));
  return {
    folder,
    name: stringsOf(top.name)[0] ?? nameOf(folder),
    version: (version ?? written).split("\n")[0].trim(),
    parts: [top, ...features.flatMap((feature) => variantsOf(feature, choices.system ?? "linux"))],
  };
}

/** A table of which a package has at most one, such as `library`. */
export function sectionOf({ parts }: Manifest, key: string): Table | undefined {
  const part = parts.find((each) => each[key] !== undefined);
  return part && tableOf(part[key]);
}

/** The tables of a list to which each feature can add, such as `executable`. */
export function listOf({ parts }: Manifest, key: string): Table[] {
  return parts.flatMap((part) => [part[key] ?? []].flat().map(tableOf));
}
