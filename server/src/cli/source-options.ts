// The options that every command which reads Fortran takes.
import { argumentsOf, settingsOfFlags, unknownFlagWarning } from "../workspace/configuration/flags.js";
import {
  LINE_LENGTHS,
  MACRO_NAME,
  mergeSettings,
  splitDefine,
  type Settings,
} from "../workspace/configuration/settings.js";
import { disk, workspacePath } from "../workspace/node/disk.js";
import { BUILD_OPTIONS } from "./build-options.js";
import type { Options, Values } from "./command.js";
import { UsageError } from "./exit.js";

export const SOURCE_OPTIONS = {
  include: { short: "I", value: "DIR", repeatable: true, help: "Look here first for included files and modules" },
  define: { short: "D", value: "NAME[=VALUE]", repeatable: true, help: "Define a preprocessor macro" },
  form: { choices: ["free", "fixed"], help: "The source form, whatever the files' extensions say" },
  "line-length": { value: "N", help: "The last column of fixed form" },
  flag: { value: "FLAG", repeatable: true, help: "A compiler's flag, as in --flag=-fdefault-real-8" },
  ...BUILD_OPTIONS,
} as const satisfies Options;

export type SourceValues = Values<typeof SOURCE_OPTIONS>;

export function settingsFrom(values: SourceValues): Settings {
  const defines = (values.define ?? []).map(splitDefine);
  for (const [name] of defines)
    if (!MACRO_NAME.test(name)) throw new UsageError(`-D: "${name}" is not a macro's name.`);
  for (const folder of values.include ?? []) {
    // Only a warning, as with a compiler: a build may not have made the folder yet.
    if (!disk.status(folder)?.isFolder) process.stderr.write(`farport: warning: -I ${folder}: no such folder\n`);
  }
  const flags = argumentsOf(values.flag ?? []);
  return mergeSettings(settingsOfFlags(flags, workspacePath(".")).settings, {
    includeDirs: values.include?.map(workspacePath),
    defines: Object.fromEntries(defines),
    form: values.form,
    lineLength: values["line-length"] === undefined ? undefined : readLineLength(values["line-length"]),
  });
}

const warnedOf = new Set<string>();

/** Warns of each flag that is not followed, once for the whole command. */
export function warnOfUnknownFlags({ unknownFlags = [] }: Settings): void {
  for (const flag of unknownFlags) {
    if (!warnedOf.has(flag)) process.stderr.write(`farport: warning: ${unknownFlagWarning(flag)}\n`);
    warnedOf.add(flag);
  }
}

function readLineLength(text: string): number {
  const { least, most } = LINE_LENGTHS;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`--line-length must be a whole number from ${least} to ${most}, not "${text}".`);
}

/** For a command that reads no Fortran: a script may still give every command the same -I, -D and --flag. */
export const IGNORED_SOURCE_OPTIONS = {
  include: { ...SOURCE_OPTIONS.include, help: undefined },
  define: { ...SOURCE_OPTIONS.define, help: undefined },
  flag: { ...SOURCE_OPTIONS.flag, help: undefined },
} as const satisfies Options;
