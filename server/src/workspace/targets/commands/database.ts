// Reads compile_commands.json, the compilation database that CMake, Meson and Bear write.
import { readTextFile } from "../../configuration/configuration.js";
import { JsonValue } from "../../configuration/json-reader.js";
import { InputError, type FileSystem } from "../../file-system.js";
import { folderOf } from "../../paths.js";
import { pathIn, wordsIn, type BuildCommand } from "./command.js";

export const DATABASE = "compile_commands.json";

function parse(files: FileSystem, path: string): unknown {
  const file = readTextFile(files, path);
  try {
    return JSON.parse(file.text);
  } catch {
    // The slower reader throws an error that names the line, and takes a trailing comma.
    return JsonValue.parse(file)?.raw;
  }
}

/** Throws an `InputError` where the file is not a compilation database. */
export function readDatabase(files: FileSystem, path: string): BuildCommand[] {
  const entries = parse(files, path);
  if (!Array.isArray(entries)) throw new InputError(path, "is not a compilation database: it must hold an array.");
  return entries.map((entry: Record<string, unknown> | null, index) => {
    const { directory = ".", file, command, arguments: listed } = entry ?? {};
    const isWordList = Array.isArray(listed) && listed.every((word) => typeof word === "string");
    if (typeof directory !== "string" || typeof file !== "string" || (!isWordList && typeof command !== "string")) {
      throw new InputError(path, `entry ${index + 1} needs "directory", "file", and "command" or "arguments".`);
    }
    const folder = pathIn(folderOf(path), directory);
    const words = isWordList ? listed : (wordsIn(command as string, folder).findLast(([word]) => word !== "cd") ?? []);
    return { folder, words, source: pathIn(folder, file) };
  });
}
