// The commands of a build, as its own files record them. Farport reads them, and never runs them.
import { readTextFile } from "../../configuration/configuration.js";
import { unlessUnreadable, type FileSystem } from "../../file-system.js";
import { forwardSlashes, resolvePath } from "../../paths.js";
import { shellCommands } from "./shell-words.js";

export interface BuildCommand {
  /** The folder in which the command runs. */
  folder: string;
  words: string[];
  /** The one source that the command compiles, where a compilation database says so. */
  source?: string;
  /** The build's name for the target that the command belongs to. */
  target?: string;
}

export function pathIn(folder: string, word: string): string {
  return resolvePath(folder, forwardSlashes(word));
}

export function textIfAny(files: FileSystem, path: string): string | undefined {
  return files.status(path)?.isFile ? unlessUnreadable(() => readTextFile(files, path).text) : undefined;
}

export function wordsIn(text: string, folder: string): string[][] {
  return shellCommands(text, /^[a-z]:/i.test(folder));
}

/** The commands of one line of shell, each in the folder that the `cd` commands before it lead to. */
export function commandsOfLine(line: string, start: string, target?: string): BuildCommand[] {
  let folder = start;
  return wordsIn(line, start).flatMap((words) => {
    if (words[0] !== "cd") return { folder, words, target };
    folder = pathIn(folder, words[words.length - 1]);
    return [];
  });
}

/** Replaces each `@FILE` by the words in that file. */
export function withResponseFiles(files: FileSystem, command: BuildCommand): BuildCommand {
  const { folder, words } = command;
  if (!words.some((word) => word.startsWith("@"))) return command;
  const expand = (word: string): string[] => {
    const text = word.startsWith("@") ? textIfAny(files, pathIn(folder, word.slice(1))) : undefined;
    return text === undefined ? [word] : wordsIn(text, folder).flat();
  };
  return { ...command, words: words.flatMap(expand) };
}
