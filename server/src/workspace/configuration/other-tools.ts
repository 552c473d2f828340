// Defaults from the files of other tools. Those tools judge their own files, so what is not understood is passed over.
import { parse as parseJson } from "jsonc-parser";
import type { TextFile } from "../../source/source.js";
import { unlessUnreadable, type FileSystem } from "../file-system.js";
import { childPath, folderOf, forwardSlashes, isWithin, relativePath, resolvePath } from "../paths.js";
import { MACRO_NAME, splitDefine, type Layer } from "./settings.js";

export type Table = Record<string, unknown>;

export function tableOf(value: unknown): Table {
  return typeof value === "object" && value !== null ? (value as Table) : {};
}

export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

function macrosOf(entries: [string, unknown][]): Record<string, string> {
  const named = entries.filter(([name]) => MACRO_NAME.test(name));
  return Object.fromEntries(named.map(([name, value]) => [name, value === true ? "1" : String(value ?? "")]));
}

function extensionsOf(suffixes: unknown): string[] {
  return stringsOf(suffixes).map((suffix) => suffix.replace(/^\./, "").toLowerCase());
}

/** What an fpm package says of its folder. Its settings come from its build: see `FpmBuild`. */
export function fpmLayer(folder: string): Layer {
  return { folder, settings: {}, libraryFolders: [childPath(folder, "build/dependencies")], exclude: ["/build/"] };
}

const MOST_WILDCARD_FOLDERS = 10_000;

/** The folders that a path with `*` and `**` stands for. */
function expandFolders(pattern: string, files: FileSystem): string[] {
  const wildcard = pattern.indexOf("*");
  if (wildcard < 0) return [pattern];
  const base = folderOf(pattern.slice(0, wildcard + 1));
  const [part, ...rest] = relativePath(base, pattern).split("/");
  const below = (folder: string): string[] =>
    (unlessUnreadable(() => files.list(folder)) ?? [])
      .filter(({ name, isFolder, isLink }) => isFolder && !isLink && !name.startsWith("."))
      .map(({ name }) => childPath(folder, name));
  const matches = part === "**" ? [base] : below(base);
  if (part === "**") {
    for (const folder of matches) if (matches.length < MOST_WILDCARD_FOLDERS) matches.push(...below(folder));
  }
  const [before, after] = part.split(/\*(?:.*\*)?/);
  return matches
    .filter((match) => part === "**" || (match.startsWith(childPath(base, before)) && match.endsWith(after)))
    .flatMap((match) => (rest.length > 0 ? expandFolders(childPath(match, rest.join("/")), files) : [match]));
}

export function readFortls(file: TextFile, files: FileSystem): Layer {
  const folder = folderOf(file.path);
  const options = tableOf(parseJson(file.text, [], { allowTrailingComma: true }));
  const paths = (value: unknown): string[] => stringsOf(value).map((path) => resolvePath(folder, forwardSlashes(path)));
  const { pp_defs: macros } = options;
  const excluded = paths(options.excl_paths).filter((path) => isWithin(path, folder) && path !== folder);
  return {
    folder,
    settings: {
      includeDirs: paths(options.include_dirs).flatMap((pattern) => expandFolders(pattern, files)),
      defines: macrosOf(Array.isArray(macros) ? stringsOf(macros).map(splitDefine) : Object.entries(tableOf(macros))),
    },
    libraryFolders: paths(options.source_dirs).map((path) => path.replace(/\/[^/]*\*.*/, "")),
    exclude: [
      ...excluded.map((path) => `/${relativePath(folder, path)}`),
      ...stringsOf(options.excl_suffixes).map((suffix) => `*${suffix}`),
    ],
    extensions: extensionsOf(options.incl_suffixes),
  };
}
