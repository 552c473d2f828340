// The options that choose among a project's builds and targets.
import { disk, fpmSystem, workspacePath } from "../workspace/node/disk.js";
import { childPath } from "../workspace/paths.js";
import { DATABASE } from "../workspace/targets/commands/database.js";
import type { BuildChoices } from "../workspace/targets/target.js";
import type { Options, Values } from "./command.js";
import { UsageError } from "./exit.js";

export const BUILD_OPTIONS = {
  "compile-commands": { value: "FILE", help: "Take the files and their flags from this compile_commands.json" },
  features: { value: "NAME,...", help: "Turn on these features of an fpm package" },
  "build-profile": { value: "NAME", help: "Use this profile of an fpm package" },
  "no-cache": { help: "Neither read nor write the cache" },
} as const satisfies Options;

export const TARGET_OPTION = {
  target: { value: "NAME", help: 'The program, test, example or library to take; "farport targets" lists them' },
} as const satisfies Options;

export function buildChoicesFrom(values: Values<typeof BUILD_OPTIONS>): BuildChoices {
  const { "compile-commands": database, features, "build-profile": profile } = values;
  if (features !== undefined && profile !== undefined)
    throw new UsageError("give --features or --build-profile, not both.");
  const path = database === undefined ? undefined : workspacePath(database);
  return {
    compileCommands: path !== undefined && disk.status(path)?.isFolder ? childPath(path, DATABASE) : path,
    features: features?.split(/[\s,]+/).filter(Boolean),
    profile,
    system: fpmSystem(),
  };
}
