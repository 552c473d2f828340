// Reads farport.json. schemas/farport.schema.json describes the same settings to editors.
import type { Level } from "../../rules/rule.js";
import type { TextFile } from "../../source/source.js";
import { folderOf, forwardSlashes, resolvePath } from "../paths.js";
import { didYouMean } from "../spelling.js";
import { argumentsOf, settingsOfFlags } from "./flags.js";
import { JsonValue } from "./json-reader.js";
import { LEVELS, LINE_LENGTHS, MACRO_NAME, mergeSettings, type Layer, type Settings } from "./settings.js";

const FILE_KEYS = ["includeDirs", "defines", "form", "lineLength", "preprocess", "flags", "preset", "rules"] as const;
const PROJECT_KEYS = [
  "$schema",
  "version",
  "sources",
  "exclude",
  "extensions",
  "baseline",
  "features",
  "buildProfile",
  "overrides",
] as const;

/** The names that `rules` and `preset` may hold. A command that runs no rules gives none, and then any will do. */
export interface RuleNames {
  rules: readonly string[];
  presets: readonly string[];
}

export function readFarportJson(file: TextFile, names?: RuleNames): Layer {
  const folder = folderOf(file.path);
  const root = JsonValue.parse(file);
  root?.requireVersion(1);
  const fields = root?.fields([...PROJECT_KEYS, ...FILE_KEYS]) ?? {};
  if (fields.features) fields.buildProfile?.refuseKey('give "features" or "buildProfile", not both.');
  return {
    folder,
    features: fields.features?.strings(),
    profile: fields.buildProfile?.string(),
    settings: readSettings(fields, folder, names),
    overrides: fields.overrides?.items().map((override) => {
      const { files, ...rest } = override.fields(["files", ...FILE_KEYS]);
      const patterns = files?.strings() ?? override.refuse('needs "files".');
      return { files: patterns.map(readPattern), settings: readSettings(rest, folder, names) };
    }),
    sources: fields.sources?.items().map((source) => readPath(source, folder)),
    exclude: fields.exclude?.strings().map(readPattern),
    extensions: fields.extensions?.strings().map((extension) => extension.replace(/^\./, "").toLowerCase()),
    baseline: fields.baseline && readPath(fields.baseline, folder),
  };
}

function readPath(value: JsonValue, folder: string): string {
  return resolvePath(folder, forwardSlashes(value.string()));
}

function readPattern(pattern: string): string {
  return forwardSlashes(pattern).replace(/^\.\//, "/");
}

function readSettings(
  fields: Partial<Record<(typeof FILE_KEYS)[number], JsonValue>>,
  folder: string,
  names: RuleNames | undefined,
): Settings {
  const form = fields.form?.oneOf(["auto", "free", "fixed"]);
  const preprocess = fields.preprocess?.oneOf(["auto", "always", "never"]) ?? "auto";
  const flags = argumentsOf(fields.flags?.items().map(readFlag) ?? []);
  return mergeSettings(settingsOfFlags(flags, folder).settings, {
    includeDirs: fields.includeDirs?.items().map((item) => readPath(item, folder)),
    defines: fields.defines && Object.fromEntries(fields.defines.entries().flatMap(readDefine)),
    form: form === "auto" ? undefined : form,
    lineLength: fields.lineLength?.integer(LINE_LENGTHS.least, LINE_LENGTHS.most),
    preprocess: preprocess === "auto" ? undefined : preprocess === "always",
    preset: names ? fields.preset?.oneOf(names.presets) : fields.preset?.string(),
    rules: fields.rules && Object.fromEntries(fields.rules.entries().map((entry) => readLevel(entry, names))),
  });
}

function readFlag(value: JsonValue): string {
  return value.string().startsWith("-") ? value.string() : value.refuse('must be a flag, such as "-fdefault-real-8".');
}

function readDefine([name, value]: [string, JsonValue]): [string, string][] {
  if (!MACRO_NAME.test(name)) value.refuseKey(`"${name}" is not the name of a macro.`);
  const { raw } = value;
  if (typeof raw === "boolean") return raw ? [[name, "1"]] : [];
  if (typeof raw === "string" || typeof raw === "number") return [[name, String(raw)]];
  return value.refuse("must be a string, a number, true or false.");
}

function readLevel([rule, value]: [string, JsonValue], names: RuleNames | undefined): [string, Level] {
  if (names && !names.rules.includes(rule)) value.refuseKey(`unknown rule "${rule}".${didYouMean(rule, names.rules)}`);
  return [rule, value.oneOf(LEVELS)];
}
