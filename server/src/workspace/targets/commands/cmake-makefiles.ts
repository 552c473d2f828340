// Reads the commands of a build that CMake has configured for Make.
import type { FileSystem } from "../../file-system.js";
import { childPath, folderOf, nameOf } from "../../paths.js";
import { commandsOfLine, textIfAny, type BuildCommand } from "./command.js";

export const TARGET_LIST = "CMakeFiles/TargetDirectories.txt";

function linesOf(files: FileSystem, path: string): string[] {
  return textIfAny(files, path)?.split(/\r?\n/) ?? [];
}

/** The recipes of a target that compile Fortran or run fypp, with the target's flags filled in. */
function recipesOf(files: FileSystem, targetFolder: string, withCompilations: boolean): string[] {
  const wanted = withCompilations ? /^\t.*(?:fypp|\$\(Fortran_FLAGS\).* -c )/ : /^\t(?!.*\$\(Fortran_FLAGS\)).*fypp/;
  const recipes = linesOf(files, childPath(targetFolder, "build.make")).filter((line) => wanted.test(line));
  if (recipes.length === 0) return [];
  const variables = new Map<string, string>();
  for (const line of linesOf(files, childPath(targetFolder, "flags.make"))) {
    const [, name, value] = /^(\w+) = (.*)/.exec(line) ?? [];
    if (name) variables.set(name, value.replaceAll("\\#", "#").replaceAll("$$", "$"));
  }
  return recipes.map((recipe) =>
    recipe.replace(/^\t@?/, "").replace(/\$\$|\$\((\w+)\)/g, (whole, name?: string) => {
      return name === undefined ? "$" : (variables.get(name) ?? whole);
    }),
  );
}

export function readCmakeMakefiles(files: FileSystem, folder: string, withCompilations: boolean): BuildCommand[] {
  const targetFolders = linesOf(files, childPath(folder, TARGET_LIST)).filter((line) => line.endsWith(".dir"));
  return targetFolders.flatMap((targetFolder) => {
    const target = nameOf(targetFolder).slice(0, -".dir".length);
    const linkFolder = folderOf(folderOf(targetFolder));
    return [
      ...recipesOf(files, targetFolder, withCompilations).flatMap((line) => commandsOfLine(line, folder, target)),
      ...linesOf(files, childPath(targetFolder, "link.txt")).flatMap((line) =>
        commandsOfLine(line, linkFolder, target),
      ),
    ];
  });
}
