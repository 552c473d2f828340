// The client's `farport.*` settings. A client may send anything, so what is not valid is passed over.
import type { Level } from "../rules/index.js";
import { LEVELS, LINE_LENGTHS, MACRO_NAME, type Settings } from "../workspace/configuration/settings.js";
import { forwardSlashes, resolvePath } from "../workspace/paths.js";
import type { ServerSettings } from "./protocol.js";

function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}

export function settingsFromEditor(given: ServerSettings, folder: string): Settings {
  const { includeDirs, defines, form, lineLength, preprocess, preset, rules } = given;
  const folders = Array.isArray(includeDirs) ? includeDirs.filter((each) => typeof each === "string") : [];
  const macros = entriesOf(defines).filter(([name, value]) => MACRO_NAME.test(name) && value !== false);
  const hasLength = Number.isInteger(lineLength) && Number(lineLength) >= LINE_LENGTHS.least;
  return {
    includeDirs: folders.map((each) => resolvePath(folder, forwardSlashes(each).replace("${workspaceFolder}", folder))),
    defines: Object.fromEntries(macros.map(([name, value]) => [name, value === true ? "1" : String(value ?? "")])),
    form: form === "free" || form === "fixed" ? form : undefined,
    lineLength: hasLength ? Number(lineLength) : undefined,
    preprocess: preprocess === "always" ? true : preprocess === "never" ? false : undefined,
    preset: preset || undefined,
    rules: Object.fromEntries(
      entriesOf(rules).filter((entry): entry is [string, Level] => LEVELS.includes(entry[1] as Level)),
    ),
  };
}
