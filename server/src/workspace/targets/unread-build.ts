// A project that was not configured can depend on what only its build files say: flags, without which it would give
// wrong numbers in silence, and which files are generated or left out.
import { textFile } from "../../source/index.js";
import type { Problem } from "../../source/source.js";
import { settingsOfFlags } from "../configuration/flags.js";
import { childPath, folderOf, foldersUpFrom, isWithin } from "../paths.js";
import type { Reader } from "../reader.js";
import { textIfAny } from "./commands/command.js";
import { noteOn } from "./naming.js";

const MAKE = "Record the build with `bear -- make`";
const ADVICE = new Map([
  ["CMakeLists.txt", "Configure the project with `cmake -B build`"],
  ["meson.build", "Configure the project with `meson setup build`"],
  ["Makefile", MAKE],
  ["makefile", MAKE],
  ["GNUmakefile", MAKE],
]);

/** The flags without which a program still runs, and prints other numbers. */
const SILENT_FLAG =
  /^[^#\n]*?(?<![\w-])(-fdefault-(?:real|integer)-\d+|-freal-4-real-\d+|-fno-automatic|-fconvert=[\w-]+|-[ri]8|-real-size 64)(?![\w-])/gm;

/** The build files above a source that no build which Farport has read describes, the nearest first. */
function unreadBuildFiles({ projects, options }: Reader, source: string): { path: string; advice: string }[] {
  if (projects.builds.of(folderOf(source))?.settingsOf(source)) return [];
  const root = projects.rootOf(folderOf(source));
  return foldersUpFrom(folderOf(source))
    .filter((folder) => isWithin(folder, root))
    .flatMap((folder) => [...ADVICE].map(([name, advice]) => ({ path: childPath(folder, name), advice })))
    .filter(({ path }) => options.files.status(path)?.isFile);
}

/** At most one warning, for the first such flag in the build files above a source that the source was not given. */
export function unreadBuildFlags(reader: Reader, source: string): Problem[] {
  if (reader.projects.settingsFor(source).flags?.length) return [];
  for (const { path, advice } of unreadBuildFiles(reader, source)) {
    const text = textIfAny(reader.options.files, path) ?? "";
    for (const { 0: line, 1: flag, index } of text.matchAll(SILENT_FLAG)) {
      if (!settingsOfFlags(flag.split(" "), folderOf(path)).settings.flags) continue;
      const end = index + line.length;
      const location = { file: textFile(path, text), start: end - flag.length, end, inMacro: false };
      const message = `the build may use ${flag}, which Farport was not given. ${advice}, or pass the flag with --flag`;
      return [{ kind: "warning", message, location }];
    }
  }
  return [];
}

/** For a program that lacks a file, or has two for one name. The advice is that for the project's topmost build. */
export function adviceToConfigure(reader: Reader, source: string): Problem[] {
  const all = unreadBuildFiles(reader, source);
  const top = all.find(({ path }) => folderOf(path) === folderOf(all[all.length - 1].path));
  return top ? [noteOn(top.path, `this build may generate or choose the files that are meant. ${top.advice}`)] : [];
}
