// Tells what each command of a build does: it compiles Fortran, expands a template, or links.
import { formOfPath } from "../../../source/index.js";
import { settingsOfFlags } from "../../configuration/flags.js";
import type { Settings } from "../../configuration/settings.js";
import { remembered } from "../../memo.js";
import { nameOf, stemOf } from "../../paths.js";
import { pathIn, type BuildCommand } from "./command.js";

export interface Compilation {
  source: string;
  /** An object file, or an executable where the command also links. */
  output: string;
  links: boolean;
  settings(): Settings;
}

export interface Expansion {
  template: string;
  /** The options that the build gives fypp, with absolute folders. */
  options: string[];
}

export interface Link {
  output: string;
  target?: string;
  isLibrary: boolean;
  /** Objects and libraries, as paths. A library that is named with `-l` keeps that spelling. */
  inputs: string[];
}

export interface Steps {
  compilations: Compilation[];
  /** By the file that each writes. */
  expansions: Map<string, Expansion>;
  /** By the file that each writes. */
  links: Map<string, Link>;
}

const FORTRAN_COMPILER = /fort|flang|^(?:ifx|f77|f90|f95|ftn|caf|xlf\w*|nagfor|g77)\b|^(?:mpi|pg|h5p?)(?:i?f|ifx)/i;
const OTHER_LANGUAGE = /\.(?:c|cc|cpp|cxx|cu|m|mm|s|asm|rc)$/i;
const ARCHIVER = /(?:^|-)ar(?:-\d+)?(?:\.exe)?$/;
const OBJECT = /\.(?:o|obj|lo)$/i;
export const LIBRARY = /\.(?:a|lib|dylib|dll|so(?:\.\d+)*)$/i;
const FYPP_OPTION_WITH_VALUE =
  /^-(?:[DSEImMlfN]|-(?:define|define-\w+|include|module(?:-dir)?|line-length|folding-mode|encoding|indentation|line-numbering-mode|line-marker-format|file-var-root))$/;
const FYPP_FOLDER = /^(-[IM]|--include=|--module-dir=)(.*)/s;

function outputOf({ folder, words }: BuildCommand): string | undefined {
  const place = words.findLastIndex((word) => word === "-o" || word === ">");
  return place < 0 || place + 1 === words.length ? undefined : pathIn(folder, words[place + 1]);
}

function operandsOf({ words }: BuildCommand): string[] {
  return words.filter(
    (word, index) => index > 0 && !word.startsWith("-") && !/^(?:-o|>|-M[TFQ])$/.test(words[index - 1]),
  );
}

function expansionOf(command: BuildCommand): [output: string, Expansion] | undefined {
  const { folder, words } = command;
  const start = words.findIndex((word) => /^fypp(?:\.py|\.exe)?$/.test(nameOf(word)));
  if (start < 0) return undefined;
  const [options, files]: string[][] = [[], []];
  for (let index = start + 1; index < words.length; index++) {
    const word = words[index];
    const joint = word.startsWith("--") ? "=" : "";
    const option = FYPP_OPTION_WITH_VALUE.test(word) ? word + joint + words[++index] : word;
    if (option.startsWith("-"))
      options.push(option.replace(FYPP_FOLDER, (_, flag, path) => flag + pathIn(folder, path)));
    else if (option !== ">") files.push(pathIn(folder, option));
  }
  return files.length === 2 ? [files[1], { template: files[0], options }] : undefined;
}

function sourcesOf(command: BuildCommand): string[] {
  const { folder, words, source } = command;
  const isCompiler = words.slice(0, 2).some((word) => !word.startsWith("-") && FORTRAN_COMPILER.test(nameOf(word)));
  if (source !== undefined) return formOfPath(source) || (isCompiler && !OTHER_LANGUAGE.test(source)) ? [source] : [];
  if (!isCompiler && !words.includes("-c")) return [];
  return operandsOf(command).flatMap((word) => (formOfPath(word) ? pathIn(folder, word) : []));
}

function linkOf(command: BuildCommand): Link | undefined {
  const { folder, words, target } = command;
  const isArchive = ARCHIVER.test(nameOf(words[0]));
  const inputs = words.flatMap((word, index) => {
    if (index === 0 || words[index - 1] === "-o") return [];
    if (word.startsWith("-")) return /^-l\w/.test(word) ? word : [];
    return OBJECT.test(word) || LIBRARY.test(word) ? pathIn(folder, word) : [];
  });
  const output = isArchive ? inputs.shift() : outputOf(command);
  if (output === undefined || OBJECT.test(output) || !inputs.some((input) => OBJECT.test(input))) return undefined;
  return { output, target, inputs, isLibrary: isArchive || LIBRARY.test(output) || words.includes("-shared") };
}

export function stepsOf(commands: readonly BuildCommand[]): Steps {
  const steps: Steps = { compilations: [], expansions: new Map(), links: new Map() };
  const preprocessed = new Map<string, Compilation>();
  // The files of a target mostly have the same flags, which are then read once.
  const knownSettings = new Map<string, Settings>();
  const settingsOf = ({ folder, words }: BuildCommand): Settings => {
    const flags = words.slice(1).filter((word) => word.startsWith("-") || !(formOfPath(word) || OBJECT.test(word)));
    const key = `${folder}\n${flags.join("\n")}`;
    return remembered(knownSettings, key, () => settingsOfFlags(words.slice(1), folder).settings);
  };
  for (const command of commands) {
    const { folder, words } = command;
    const expansion = command.source === undefined ? expansionOf(command) : undefined;
    if (expansion) steps.expansions.set(...expansion);
    if (expansion || words.length === 0 || words.includes("-S")) continue;
    const sources = sourcesOf(command);
    for (const source of sources) {
      const links = !words.includes("-c") && !words.includes("-E");
      const output = outputOf(command) ?? pathIn(folder, links ? "a.out" : `${stemOf(source)}.o`);
      const settings = (): Settings => ({
        ...settingsOf(command),
        givenPath: words.find((word) => word.endsWith(nameOf(source)) && pathIn(folder, word) === source),
      });
      const compilation = { source, output, links, settings };
      if (words.includes("-E")) preprocessed.set(output, compilation);
      else steps.compilations.push({ ...(preprocessed.get(source) ?? compilation), output, links });
    }
    const link = sources.length === 0 && command.source === undefined ? linkOf(command) : undefined;
    // A long archive is written by several commands.
    if (link)
      steps.links.set(link.output, {
        ...link,
        inputs: [...(steps.links.get(link.output)?.inputs ?? []), ...link.inputs],
      });
  }
  return steps;
}
