// Reads a compiler's arguments, as a build or a user gives them.
import { forwardSlashes, resolvePath } from "../paths.js";
import { HARMLESS, MAY_TAKE_VALUE, MEANINGFUL, SPELLINGS, TAKES_VALUE } from "./flag-tables.js";
import { LINE_LENGTHS, MACRO_NAME, mergeSettings, splitDefine, type Settings } from "./settings.js";

/**
 * The settings that a compiler's arguments stand for. `args` lacks the compiler's name, and may hold the names of
 * sources and objects. Relative folders are taken from `folder`.
 *
 * `unknown` lists the flags that might change results and are not followed. They are also kept in
 * `settings.unknownFlags`, and each command warns once of every flag that it finds there for a file that it reads. A
 * caller that merges `settings` into those of a file therefore need not show a warning itself.
 */
export function settingsOfFlags(args: readonly string[], folder: string): { settings: Settings; unknown: string[] } {
  const includeDirs: string[] = [];
  const unknown = new Set<string>();
  let settings: Settings = {};
  for (const { flag, written } of flagsIn(args)) {
    const included = /^-(?:I|isystem|iquote|idirafter|fintrinsic-modules-path)=?(.+)/s.exec(flag);
    if (included) {
      includeDirs.push(resolvePath(folder, forwardSlashes(included[1])));
      continue;
    }
    for (const spelled of inGfortranSpelling(flag)) {
      const meant = settingsOfFlag(spelled);
      if (meant) settings = mergeSettings(settings, meant);
      else if (!HARMLESS.test(spelled)) unknown.add(written);
    }
  }
  return {
    settings: { ...settings, includeDirs: [...new Set(includeDirs)], unknownFlags: [...unknown] },
    unknown: [...unknown],
  };
}

/** The arguments in a user's list of flags, where one entry may hold a flag and its value, as in "-real-size 64". */
export function argumentsOf(flags: readonly string[]): string[] {
  return flags.flatMap((flag) => (/^-[DI]\S/.test(flag) ? flag : flag.trim().split(/\s+/)));
}

/** Those of a user's arguments that `settingsOfFlags` does not turn into settings, such as `-O2`. */
export function uninterpretedArguments(args: readonly string[]): string[] {
  return groupsIn(args).flatMap((group) => {
    const { includeDirs = [], unknownFlags, ...meant } = settingsOfFlags(group, "/").settings;
    return includeDirs.length > 0 || (Object.keys(meant).length > 0 && !unknownFlags?.length) ? [] : group;
  });
}

export function unknownFlagWarning(flag: string): string {
  return `the flag ${flag} might change results, and Farport does not follow it`;
}

/** Puts each flag together with the argument that is its value, if it has one. */
function groupsIn(args: readonly string[]): string[][] {
  const groups: string[][] = [];
  for (let index = 0; index < args.length; index++) {
    const [flag, next] = [args[index], args.at(index + 1)];
    const optional = Object.hasOwn(MAY_TAKE_VALUE, flag) ? MAY_TAKE_VALUE[flag] : undefined;
    const hasValue = next !== undefined && (TAKES_VALUE.test(flag.replace(/_size$/, "-size")) || optional?.test(next));
    groups.push(hasValue ? [flag, args[++index]] : [flag]);
  }
  return groups;
}

/** Each flag as one word, with its value after a `=`. A list of Intel's keywords gives one flag for each. */
function flagsIn(args: readonly string[]): { flag: string; written: string }[] {
  return groupsIn(args).flatMap((group) => {
    const flag = group.join("=");
    if (!/^[-@]./s.test(flag)) return [];
    const [, name, keywords] = /^(-assume|-init)[=:](.+)/.exec(flag) ?? [];
    if (name) return keywords.split(",").map((word) => ({ flag: `${name}=${word}`, written: `${name} ${word}` }));
    if (flag.startsWith("-Wp,")) return flagsIn(flag.split(",").slice(1));
    return { flag, written: group.join(" ") };
  });
}

function inGfortranSpelling(flag: string): string[] {
  if (/^-finit-(?:real|logical)=/.test(flag)) return [flag.toLowerCase()];
  const spelling = SPELLINGS.find(([pattern]) => pattern.test(flag));
  return spelling ? flag.replace(...spelling).split(" ") : [flag];
}

/** Undefined for a flag that sets nothing. */
function settingsOfFlag(flag: string): Settings | undefined {
  if (MEANINGFUL.test(flag)) return { flags: [flag] };
  if (flag === "-ffree-form" || flag === "-ffixed-form") return { form: flag === "-ffree-form" ? "free" : "fixed" };
  if (flag === "-cpp" || flag === "-nocpp") return { preprocess: flag === "-cpp" };
  const length = /^-ffixed-line-length-(\d+|none)$/.exec(flag)?.[1];
  if (length !== undefined) {
    const lineLength = length === "none" || Number(length) > LINE_LENGTHS.most ? 0 : Number(length);
    return lineLength === 0 || lineLength >= LINE_LENGTHS.least ? { lineLength } : undefined;
  }
  const [, letter, macro] = /^-([DU])=?(.+)/s.exec(flag) ?? [];
  const [name, value] = splitDefine(macro ?? "");
  if (!MACRO_NAME.test(name)) return undefined;
  return letter === "D" ? { defines: { [name]: value } } : { flags: [`-U${name}`] };
}
