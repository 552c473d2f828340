import type { Level } from "../../rules/rule.js";
import type { SourceForm } from "../../source/source.js";

export const LEVELS = ["error", "warning", "note", "hint", "off"] as const satisfies readonly Level[];

/** How one file is read and checked. What is absent is left to a weaker layer, and at last to the file itself. */
export interface Settings {
  /** Absolute, in the order in which they are searched. */
  includeDirs?: readonly string[];
  defines?: Readonly<Record<string, string>>;
  form?: SourceForm;
  lineLength?: number;
  preprocess?: boolean;
  preset?: string;
  rules?: Readonly<Record<string, Level>>;
}

/** What one configuration file says. Paths are absolute; patterns are relative to `folder`. */
export interface Layer {
  folder: string;
  settings: Settings;
  overrides?: { files: string[]; settings: Settings }[];
  /** Paths and patterns. A folder that holds some of them stands for just those. */
  sources?: string[];
  /** The folders that make up the package's library and programs, without its tests and examples. */
  productFolders?: string[];
  /** Searched for modules, and not checked. */
  libraryFolders?: string[];
  exclude?: string[];
  /** Further extensions of source files, in lower case and without the dot. */
  extensions?: string[];
  baseline?: string;
}

export function mergeSettings(weaker: Settings, stronger: Settings): Settings {
  return {
    includeDirs: [...new Set([...(stronger.includeDirs ?? []), ...(weaker.includeDirs ?? [])])],
    defines: { ...weaker.defines, ...stronger.defines },
    form: stronger.form ?? weaker.form,
    lineLength: stronger.lineLength ?? weaker.lineLength,
    preprocess: stronger.preprocess ?? weaker.preprocess,
    preset: stronger.preset ?? weaker.preset,
    rules: { ...weaker.rules, ...stronger.rules },
  };
}

/** A macro's name, with its parameters if it has any. */
export const MACRO_NAME = /^[A-Za-z_]\w*(\([\w\s,.]*\))?$/;

/** `NAME` or `NAME=VALUE`, as after `-D`. */
export function splitDefine(definition: string): [name: string, value: string] {
  const equals = definition.indexOf("=");
  return equals < 0 ? [definition, "1"] : [definition.slice(0, equals), definition.slice(equals + 1)];
}
