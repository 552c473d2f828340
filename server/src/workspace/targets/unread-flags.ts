// A project that was not configured can depend on flags that only its build files name. To run it without them would
// give wrong numbers in silence.
import { textFile } from "../../source/index.js";
import type { Problem } from "../../source/source.js";
import { settingsOfFlags } from "../configuration/flags.js";
import { childPath, folderOf, foldersUpFrom, isWithin } from "../paths.js";
import type { Reader } from "../reader.js";
import { textIfAny } from "./commands/command.js";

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

/** At most one warning, for the first such flag in the build files above a source that the source was not given. */
export function unreadBuildFlags({ projects, options }: Reader, source: string): Problem[] {
  const given = projects.settingsFor(source).flags ?? [];
  if (given.length > 0 || projects.builds.of(folderOf(source))?.settingsOf(source)) return [];
  const root = projects.rootOf(folderOf(source));
  for (const folder of foldersUpFrom(folderOf(source)).filter((each) => isWithin(each, root))) {
    for (const [name, advice] of ADVICE) {
      const text = textIfAny(options.files, childPath(folder, name)) ?? "";
      for (const { 0: line, 1: flag, index } of text.matchAll(SILENT_FLAG)) {
        if (!settingsOfFlags(flag.split(" "), folder).settings.flags) continue;
        const end = index + line.length;
        const location = {
          file: textFile(childPath(folder, name), text),
          start: end - flag.length,
          end,
          inMacro: false,
        };
        const message = `the build may use ${flag}, which Farport was not given. ${advice}, or pass the flag with --flag`;
        return [{ kind: "warning", message, location }];
      }
    }
  }
  return [];
}
