// The targets of files and folders that no build describes: each main program, and the rest as a library.
import { isTemplatePath } from "../../source/index.js";
import type { Problem } from "../../source/source.js";
import { InputError } from "../file-system.js";
import { lazily } from "../memo.js";
import { folderOf, nameOf, stemOf } from "../paths.js";
import type { Reader } from "../reader.js";
import { kindByPlace, makeNamesUnique } from "./naming.js";
import type { ProgramFinder, Target } from "./target.js";
import { unreadBuildFlags } from "./unread-build.js";

/** The paths that a user has named, as source files. */
export interface NamedFiles {
  direct: string[];
  /** The files that the named folders stand for. */
  inFolders: string[];
  folders: string[];
}

/** Throws an `InputError` where a folder cannot be read. */
export function namedFiles(reader: Reader, paths: readonly string[]): NamedFiles {
  const folders = paths.filter((path) => reader.options.files.status(path)?.isFolder);
  const direct = [...new Set(paths.filter((path) => !folders.includes(path)))];
  const onUnreadable = (error: InputError): never => {
    throw error;
  };
  const below = new Set(folders.flatMap((folder) => reader.projects.walker.sourcesBelow(folder, { onUnreadable })));
  return { direct, folders, inFolders: withoutExpandedTemplates([...below].filter((path) => !direct.includes(path))) };
}

/** A file that stands beside its template was made with the project's own definitions, and so it is the one to take. */
export function withoutExpandedTemplates(paths: readonly string[]): string[] {
  const placeOf = (path: string): string => `${folderOf(path)}/${stemOf(path)}`;
  const expanded = new Set(paths.filter((path) => !isTemplatePath(path)).map(placeOf));
  return paths.filter((path) => !isTemplatePath(path) || !expanded.has(placeOf(path)));
}

/** Throws an `InputError` where a file cannot be read. */
function includedAmong(reader: Reader, paths: readonly string[]): Set<string> {
  const templates = paths.filter(isTemplatePath);
  const inTemplates = new Set(templates.flatMap((path) => reader.scanOf(path).includes));
  const others = paths.filter((path) => !isTemplatePath(path));
  return new Set([
    ...templates.filter((path) => inTemplates.has(nameOf(path).toLowerCase())),
    ...others.flatMap((path) => reader.reading(path).source.includes.map((file) => file.path)),
  ]);
}

export function folderTargets(reader: Reader, programs: ProgramFinder, paths: readonly string[]): Target[] {
  const named = namedFiles(reader, paths);
  const all = [...named.direct, ...named.inFolders];
  if (all.length === 0) throw new InputError(paths[0], "holds no Fortran source files");
  const included = includedAmong(reader, all);
  const isWhole = (path: string): boolean => !included.has(path) || all.every((each) => included.has(each));
  const [direct, inFolders] = [named.direct.filter(isWhole), named.inFolders.filter(isWhole)];
  const everyMain = new Set([...direct, ...inFolders].filter((path) => programs.hasProgram(path)));
  const mains = direct.some((path) => everyMain.has(path))
    ? direct.filter((path) => everyMain.has(path))
    : [...everyMain];
  const others = [direct, inFolders].map((group) => group.filter((path) => !everyMain.has(path)));
  const root = named.folders[0] ?? folderOf(paths[0]);
  const notes = lazily((): Problem[] => unreadBuildFlags(reader, mains[0] ?? all[0]));
  const targetOf = (name: string, main: string | undefined, product: string[]): Target => ({
    ...{ name, aliases: [], main, product, searches: "everything" },
    kind: main === undefined ? "library" : direct.includes(main) ? "program" : kindByPlace(root, main),
    groups: main === undefined ? others : [[main], ...others],
    get notes() {
      return notes();
    },
  });
  const targets = mains.map((main) => {
    // Beside other main programs, a folder also holds what only those need.
    const product = everyMain.size > 1 ? [main, ...others[0]] : [...direct, ...inFolders];
    return targetOf(programs.programName(main), main, product);
  });
  const library = others.flat();
  const name = named.folders.length > 0 ? nameOf(root) : stemOf(paths[0]);
  return makeNamesUnique(root, library.length > 0 ? [...targets, targetOf(name, undefined, library)] : targets);
}
