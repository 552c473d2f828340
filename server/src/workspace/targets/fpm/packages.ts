// An fpm package and the packages that it depends on, each with its library and its own macros.
import { splitDefine, type Settings } from "../../configuration/settings.js";
import { stringsOf, tableOf, type Table } from "../../configuration/other-tools.js";
import type { FileSystem } from "../../file-system.js";
import { childPath } from "../../paths.js";
import { pathIn } from "../commands/command.js";
import type { BuildChoices } from "../target.js";
import { listOf, MANIFEST, readManifest, sectionOf, type Manifest } from "./manifest.js";

export interface Package {
  manifest: Manifest;
  /** The folder of the library's sources. It is unset where the package has no library. */
  library?: string;
  includeDirs: string[];
  /** The endings of its source files, in lower case. */
  suffixes: string[];
  preprocesses: boolean;
  defines: NonNullable<Settings["defines"]>;
}

export interface Packages {
  /** The root package comes first. */
  all: Package[];
  /** The names of the dependencies that fpm has not fetched yet. */
  unfetched: string[];
  /** The names of the dependencies that stand for a part of the system, such as `openmp`. */
  metapackages: string[];
}

/** These metapackages stand for packages that fpm fetches. */
const FETCHED_BY_METAPACKAGE = new Map([
  ["stdlib", ["stdlib", "test-drive"]],
  ["minpack", ["minpack"]],
]);

function packageOf(files: FileSystem, manifest: Manifest, inherited: unknown): Package {
  const { folder, parts, version } = manifest;
  const isFolder = (path: string): boolean => files.status(path)?.isFolder ?? false;
  const library = sectionOf(manifest, "library") ?? {};
  const paths = (value: unknown): string[] =>
    stringsOf(value)
      .map((path) => pathIn(folder, path))
      .filter(isFolder);
  const preprocessors = [...parts.map((part) => part.preprocess), inherited].map(tableOf);
  const all = (key: string, names: string[]): string[] =>
    preprocessors.flatMap((each) => names.flatMap((name) => stringsOf(tableOf(each[name])[key])));
  const macros = all("macros", ["cpp"]).map((macro) =>
    macro.replace(/=\s*\{[^=]*version[^=]*\}\s*$/, () => `=${version}`),
  );
  return {
    manifest,
    library: paths(library["source-dir"] ?? "src")[0],
    includeDirs: paths(library["include-dir"] ?? "include"),
    suffixes: [".f90", ".f", ".fypp", ...all("suffixes", ["cpp"]).map((suffix) => suffix.toLowerCase())],
    preprocesses: preprocessors.some(({ cpp }) => cpp !== undefined),
    defines: Object.fromEntries([...all("macros", ["fypp"]), ...macros].map(splitDefine)),
  };
}

/** Only the root package's tests, examples and programs are built, so only their dependencies count. */
function dependenciesOf(manifest: Manifest, isRoot: boolean): [name: string, request: unknown][] {
  const executables = ["executable", "example", "test"].flatMap((key) => listOf(manifest, key));
  const tables = manifest.parts.map((part) => part.dependencies);
  if (isRoot) tables.push(...manifest.parts.map((part) => part["dev-dependencies"]));
  if (isRoot) tables.push(...executables.map(({ dependencies }) => dependencies));
  return tables.flatMap((table) => Object.entries(tableOf(table)));
}

/** Throws an `InputError` where a manifest cannot be read. The first request for a package counts, as in fpm. */
export function readPackages(files: FileSystem, root: string, choices: BuildChoices): Packages {
  const packages: Packages = { all: [], unfetched: [], metapackages: [] };
  packages.all.push(packageOf(files, readManifest(files, root, choices), undefined));
  const seen = new Set([packages.all[0].manifest.name]);
  const add = (name: string, request: Table, from: Manifest): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const [path] = stringsOf(request.path);
    const folder = path === undefined ? childPath(root, `build/dependencies/${name}`) : pathIn(from.folder, path);
    if (!files.status(childPath(folder, MANIFEST))) return void packages.unfetched.push(name);
    const wanted = {
      system: choices.system,
      features: stringsOf(request.features),
      profile: stringsOf(request.profile)[0],
    };
    packages.all.push(packageOf(files, readManifest(files, folder, wanted), request.preprocess));
  };
  for (const { manifest } of packages.all) {
    for (const [name, request] of dependenciesOf(manifest, manifest.folder === root)) {
      if (typeof request === "object") add(name, tableOf(request), manifest);
      else {
        packages.metapackages.push(name);
        for (const fetched of FETCHED_BY_METAPACKAGE.get(name) ?? []) add(fetched, {}, manifest);
      }
    }
  }
  return packages;
}
