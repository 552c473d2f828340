// Expands fypp templates. fypp runs the Python in a template, so only a host that trusts the workspace offers it.
import { formOfPath } from "../source/index.js";
import type { Problem, TextFile } from "../source/source.js";
import type { Settings } from "./configuration/settings.js";
import { unlessUnreadable } from "./file-system.js";
import { folderOf, forwardSlashes, resolvePath } from "./paths.js";
import type { Texts } from "./texts.js";

export interface TemplateRequest {
  template: TextFile;
  /** The text is an editor's, and the file on disk may differ. */
  isUnsaved: boolean;
  options: string[];
  /** The files that the template includes, directly or not, and the Python modules of the project that it loads. */
  includes: TextFile[];
}

/** `unavailable` tells why fypp was not run, and `errors` holds what it printed when it failed. */
export type TemplateResult = { text: string } | { unavailable: string } | { errors: string };

export type TemplateExpander = (request: TemplateRequest) => TemplateResult;

export type Expansion = { text: string; includes: TextFile[] } | { problem: Problem };

export const NO_FYPP =
  "fypp is not installed. Install it with `pip install fypp`, `conda install -c conda-forge fypp` or `apt install fypp`";

const INCLUDE = /^[ \t]*#:[ \t]*include[ \t]+["']([^"'\r\n]+)["']/gm;
const PYTHON_LITERAL = /^(?:-?[\d.]+(?:e[-+]?\d+)?|True|False|None|"[^"]*"|'[^']*'|\[.*\])$/;

/** fypp evaluates a definition as Python, where cpp takes any text. */
function optionsOf({ template, defines = {}, includeDirs = [] }: Settings): string[] {
  if (template) return [...template.options];
  const definitions = Object.entries(defines).filter(([name]) => /^\w+$/.test(name));
  return [
    ...definitions.map(([name, value]) => `-D${name}=${PYTHON_LITERAL.test(value) ? value : JSON.stringify(value)}`),
    ...includeDirs.map((folder) => `-I${folder}`),
  ];
}

/** The workspace reads these too, so that it knows what an expansion depends on. */
function includesOf(texts: Texts, template: TextFile, options: readonly string[]): TextFile[] {
  const folders = options.flatMap((option) => /^(?:-I|--include=)(.+)/s.exec(option)?.[1] ?? []);
  const found = new Set([template]);
  for (const { path, text } of found) {
    for (const [, name] of text.matchAll(INCLUDE)) {
      for (const folder of [folderOf(path), ...folders]) {
        const file = unlessUnreadable(() => texts.include(resolvePath(folder, forwardSlashes(name))));
        if (file && found.add(file)) break;
      }
    }
  }
  const valuesOf = (pattern: RegExp): string[] => options.flatMap((option) => pattern.exec(option)?.[1] ?? []);
  const pythonModules = valuesOf(/^(?:-M|--module-dir=)(.+)/s).flatMap((folder) =>
    valuesOf(/^(?:-m|--module=)(.+)/s).flatMap(
      (name) => unlessUnreadable(() => texts.include(`${folder}/${name}.py`)) ?? [],
    ),
  );
  return [...[...found].slice(1), ...pythonModules];
}

function problemOf(errors: string, files: readonly TextFile[]): Problem {
  const [template] = files;
  const reports = [...errors.matchAll(/^(.*?):(\d+)(?:-\d+)?: error: (.*?)(?: \[\w+\])?\r?$/gm)];
  const [, path, line = "1"] = reports[0] ?? [];
  const file = files.find((each) => each.path === forwardSlashes(path ?? "")) ?? template;
  const start = file.offsetAt({ line: Number(line), column: 1 });
  const causes = errors.match(/(?<=error: ).*?(?= \[\w+\]\r?$|$)/gm) ?? [errors.trim().split("\n").at(-1)];
  const message = `fypp cannot expand this template: ${[...new Set(causes)].join(": ")}`;
  const end = file.offsetAt({ line: Number(line), column: Infinity });
  return { kind: "syntax", message, location: { file, start, end, inMacro: true } };
}

export function expandTemplate(
  texts: Texts,
  template: TextFile,
  settings: Settings,
  expand?: TemplateExpander,
): Expansion {
  const options = optionsOf(settings);
  const includes = includesOf(texts, template, options);
  const isUnsaved = texts.overlayOf(template.path) !== undefined;
  const result = expand?.({ template, isUnsaved, options, includes }) ?? { unavailable: "fypp cannot be run here" };
  if ("text" in result) return { text: result.text, includes };
  if ("errors" in result) return { problem: problemOf(result.errors, [template, ...includes]) };
  const location = { file: template, start: 0, end: 0, inMacro: true };
  return { problem: { kind: "missing", message: `Templates are not read: ${result.unavailable}`, location } };
}

/** A build reads a template's expansion as the name of the expanded file says. */
export function settingsOfExpansion(settings: Settings): Settings {
  const output = settings.template?.output;
  if (output === undefined) return settings;
  const preprocess = settings.preprocess ?? (/\.F\w*$/.test(output) || undefined);
  return { ...settings, form: settings.form ?? formOfPath(output), preprocess };
}
