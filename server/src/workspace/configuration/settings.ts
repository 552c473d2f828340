import type { Level } from "../../rules/rule.js";
import type { SourceForm } from "../../source/source.js";

export const LEVELS = ["error", "warning", "note", "hint", "off"] as const satisfies readonly Level[];

/** How one file is read and checked. What is absent is left to a weaker layer, and at last to the file itself. */
export interface Settings {
  /** Absolute, in the order in which they are searched. */
  includeDirs?: readonly string[];
  defines?: Readonly<Record<string, string>>;
  form?: SourceForm;
  /** The last column of fixed form, or 0 for no limit. */
  lineLength?: number;
  preprocess?: boolean;
  /**
   * The flags that change what the source means and have no setting of their own, in gfortran's spelling. Where two
   * disagree, the later one holds.
   */
  flags?: readonly string[];
  /** The flags that might change results and are not followed. A command warns once of each. */
  unknownFlags?: readonly string[];
  /** The file's name as its compiler is given it, which is the value of `__FILE__`. */
  givenPath?: string;
  /** How the build expands a template: the options that it gives fypp, and the file that it writes. */
  template?: { options: readonly string[]; output: string };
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
  /** Searched for modules, and not checked. */
  libraryFolders?: string[];
  exclude?: string[];
  /** Further extensions of source files, in lower case and without the dot. */
  extensions?: string[];
  baseline?: string;
  /** The choices for an fpm package, where the command line makes none. */
  features?: string[];
  profile?: string;
}

export function mergeSettings(weaker: Settings, stronger: Settings): Settings {
  const undefines = (name: string): boolean => !!stronger.flags?.includes(`-U${name.replace(/\(.*/, "")}`);
  const isOverridden = (flag: string): boolean =>
    !!stronger.flags?.includes(flag) || (flag.startsWith("-U") && Object.hasOwn(stronger.defines ?? {}, flag.slice(2)));
  const keptDefines = Object.entries(weaker.defines ?? {}).filter(([name]) => !undefines(name));
  return {
    includeDirs: [...new Set([...(stronger.includeDirs ?? []), ...(weaker.includeDirs ?? [])])],
    defines: { ...Object.fromEntries(keptDefines), ...stronger.defines },
    form: stronger.form ?? weaker.form,
    lineLength: stronger.lineLength ?? weaker.lineLength,
    preprocess: stronger.preprocess ?? weaker.preprocess,
    flags: joined(
      weaker.flags?.filter((flag) => !isOverridden(flag)),
      stronger.flags,
    ),
    unknownFlags: joined(weaker.unknownFlags, stronger.unknownFlags),
    // A build knows the name better than the command line, which can only guess it.
    givenPath: weaker.givenPath ?? stronger.givenPath,
    template: stronger.template ?? weaker.template,
    preset: stronger.preset ?? weaker.preset,
    rules: { ...weaker.rules, ...stronger.rules },
  };
}

function joined(first: readonly string[] = [], second: readonly string[] = []): string[] | undefined {
  return first.length + second.length > 0 ? [...new Set([...first, ...second])] : undefined;
}

export const LINE_LENGTHS = { least: 7, most: 10_000 };

/** A macro's name, with its parameters if it has any. */
export const MACRO_NAME = /^[A-Za-z_]\w*(\([\w\s,.]*\))?$/;

/** `NAME` or `NAME=VALUE`, as after `-D`. */
export function splitDefine(definition: string): [name: string, value: string] {
  const equals = definition.indexOf("=");
  return equals < 0 ? [definition, "1"] : [definition.slice(0, equals), definition.slice(equals + 1)];
}
