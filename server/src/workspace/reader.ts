// Turns the paths of a workspace into parsed files, each with its own settings, and remembers them.
import { formOfPath, isTemplatePath, readSource, textFile, type SourceOptions } from "../source/index.js";
import { LimitError } from "../source/limits.js";
import type { Problem, Source, SourceForm, TextFile } from "../source/source.js";
import type { ParsedFile } from "../syntax/ast/index.js";
import { outlineOf, readAtFittingLength, type Outline, type Parser } from "../syntax/index.js";
import { InputError } from "./file-system.js";
import { nameAsGiven } from "./given-names.js";
import { IncludeFinder, type Ambiguity } from "./includes.js";
import { remembered } from "./memo.js";
import { folderOf, forwardSlashes, resolvePath } from "./paths.js";
import { proceduresWithPlainDummies } from "./plain-dummies.js";
import { Projects, type ProjectOptions } from "./projects.js";
import { quickScan, unitKey, type Scan } from "./quick-scan.js";
import type { Target } from "./targets/target.js";
import { expandTemplate, settingsOfExpansion, type TemplateExpander } from "./templates.js";
import { Texts } from "./texts.js";
import { WordFilter } from "./word-filter.js";

export interface ReaderOptions extends ProjectOptions {
  parser: Parser;
  /**
   * To `check`, a source is read on a best guess, and whatever the project holds is looked at. To `translate`,
   * nothing is guessed.
   */
  purpose: "check" | "translate";
  /** By path: what another reader of the same files has found, or will. */
  scans?: Map<string, Scan>;
  /** Without it, templates are not read. */
  expandTemplate?: TemplateExpander;
}

/** One file as it was read. */
export interface Reading {
  source: Source;
  /** By the name in the `include` line. */
  includes: Map<string, TextFile>;
  ambiguities: Ambiguity[];
  /** The files that fypp included in it. */
  templates?: TextFile[];
  /** Why the file was not read. */
  refusal?: Problem;
  parsed?: ParsedFile;
  /** The parse that chose the line length, until `parse` takes it. */
  trial?: ParsedFile;
}

export function unitKeysOf({ modules, submodules, procedures }: Outline): string[] {
  return [
    ...modules.map((name) => unitKey("module", name)),
    ...submodules.map((name) => unitKey("submodule", name)),
    ...procedures.map((name) => unitKey("procedure", name)),
  ];
}

const FYPP_SYNTAX = /[#@$][:{]|#!/;

function mayMakeUnitNames(text: string, { units }: Scan): boolean {
  if (/^\s*(?:module\s+|submodule\s*\([^)\n]*)\w*[$@]\{/im.test(text)) return true;
  const hasModule = units.some((unit) => !unit.startsWith("procedure"));
  return !hasModule && !/^\s*program\b/im.test(text) && /^[^#\n]*\b(?:subroutine|function)\s+\w*[$@]\{/im.test(text);
}

export class Reader {
  readonly texts: Texts;
  readonly scans: Map<string, Scan>;
  /** The least recently used first. */
  readonly readings = new Map<string, Reading>();
  projects!: Projects;
  private includeFinder!: IncludeFinder;
  private readonly outlines = new Map<string, Outline>();
  private readonly wordFilters = new Map<string, WordFilter>();

  constructor(readonly options: ReaderOptions) {
    this.texts = new Texts(options.files);
    this.scans = options.scans ?? new Map();
    this.reset();
  }

  /** Forgets all but the overlays and the scans: files may have come or gone, or settings changed. */
  reset(): void {
    this.projects = new Projects(this.options, this.texts, (path) => this.scanOf(path));
    this.includeFinder = new IncludeFinder(this.texts, this.projects, this.options.purpose === "check");
    this.texts.forget();
    this.readings.clear();
    this.outlines.clear();
    this.wordFilters.clear();
  }

  /** Gives each file the flags with which a target compiles it. A file that was read with other flags is read again. */
  useSettingsOf(target: Target): void {
    const { projects } = this;
    const known = [...new Set([...this.readings.keys(), ...this.outlines.keys()])];
    const spelled = (): string[] => known.map((path) => JSON.stringify(projects.settingsFor(path)));
    const before = target.build || projects.target?.build ? spelled() : undefined;
    projects.target = target;
    for (const [index, settings] of before ? spelled().entries() : []) {
      if (settings === before?.[index]) continue;
      this.readings.delete(known[index]);
      this.outlines.delete(known[index]);
    }
  }

  /** The text of a file has changed. Gives the files that have to be read again: itself, and those that include it. */
  invalidate(path: string): string[] {
    const includers = [...this.readings].filter(([, { source, templates = [] }]) =>
      [...source.includes, ...templates].some((file) => file.path === path),
    );
    const stale = [path, ...includers.map(([includer]) => includer)];
    for (const each of stale) {
      this.readings.delete(each);
      this.outlines.delete(each);
    }
    this.texts.forget(path);
    this.scans.delete(path);
    this.wordFilters.delete(path);
    this.projects.touch(path);
    return stale;
  }

  /** Throws an `InputError` where the file cannot be read. */
  reading(path: string): Reading {
    const reading = this.readings.get(path) ?? this.read(path);
    this.readings.delete(path);
    this.readings.set(path, reading);
    return reading;
  }

  parse(path: string): ParsedFile {
    const reading = this.reading(path);
    if (reading.parsed) return reading.parsed;
    reading.parsed = reading.trial ?? this.parseReading(reading);
    reading.trial = undefined;
    if (this.options.purpose === "check" && this.isFragmentInDisguise(reading.parsed)) {
      Object.assign(reading, this.read(path, true));
      reading.parsed = this.parseReading(reading);
    }
    return reading.parsed;
  }

  outline(path: string): Outline {
    return remembered(this.outlines, path, () => {
      const { source, refusal } = this.reading(path);
      const outline = structuredClone(outlineOf(source));
      if (!refusal || !this.isTemplate(path)) return outline;
      // A template that was not expanded still claims its modules, so that a user of one hears why it is not there.
      const units = this.scanOf(path).units.map((unit) => unit.split(" "));
      const named = (kind: string): string[] => units.flatMap(([each, name]) => (each === kind ? name : []));
      return { ...outline, modules: named("module"), procedures: named("procedure") };
    });
  }

  /** A build can pass a file of any name through fypp, as many do with `.F90`. */
  isTemplate(path: string): boolean {
    if (isTemplatePath(path)) return true;
    return this.projects.settingsFor(path).template !== undefined && FYPP_SYNTAX.test(this.textOf(path));
  }

  scanOf(path: string): Scan {
    return remembered(this.scans, path, () => this.scan(path));
  }

  hasPlainDummies(path: string, key: string): boolean {
    const scan = this.scanOf(path);
    if (scan.unsure) return false;
    const form = (): SourceForm | undefined =>
      this.texts.overlayOf(path)?.form ?? this.projects.settingsFor(path).form ?? formOfPath(path);
    return (scan.plain ??= proceduresWithPlainDummies(this.textOf(path), form() === "fixed")).includes(key);
  }

  /** A file that cannot be read does not. */
  mentions(path: string, word: string): boolean {
    if (!remembered(this.wordFilters, path, () => new WordFilter(this.textOf(path))).mayHold(word)) return false;
    return new RegExp(`(?<![a-z_])${word.replace(/\W/g, "\\$&")}(?!\\w)`, "i").test(this.textOf(path));
  }

  private parseReading({ source, refusal }: Reading): ParsedFile {
    const parsed = this.options.parser.parse(source);
    return refusal ? { ...parsed, problems: [refusal] } : parsed;
  }

  /** Named like a source file, but not whole, and some file includes it. */
  private isFragmentInDisguise({ source, units, problems }: ParsedFile): boolean {
    if (problems.every(({ kind }) => kind !== "syntax") && units.every(({ header }) => header)) return false;
    const { path } = source.file;
    return this.projects.indexesFor(path).some((index) => index.scan() && index.isIncluded(path));
  }

  private read(path: string, fragment?: boolean): Reading {
    const includes = new Map<string, TextFile>();
    const ambiguities: Ambiguity[] = [];
    let file: TextFile;
    try {
      file = this.texts.read(path);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const location = { file: textFile(path, ""), start: 0, end: 0, inMacro: false };
      const refusal: Problem = { kind: "limit", message: error.message, location };
      return { source: readSource(location.file), includes, ambiguities, refusal };
    }
    const settings = this.projects.settingsFor(path);
    const expansion = this.isTemplate(path)
      ? expandTemplate(this.texts, file, settings, this.options.expandTemplate)
      : undefined;
    if (expansion && "problem" in expansion) {
      return { source: readSource(file, { expansion: "" }), includes, ambiguities, refusal: expansion.problem };
    }
    const { form, lineLength, preprocess, defines, flags, givenPath, includeDirs = [] } = settingsOfExpansion(settings);
    const overlay = this.texts.overlayOf(path);
    const options: SourceOptions = {
      form: overlay?.form ?? form,
      lineLength,
      preprocess,
      fragment: fragment ?? overlay?.fragment,
      macros: defines,
      flags,
      givenName: (each) => nameAsGiven(each.path, path, givenPath),
      skipsIncludedPreambles: this.options.purpose === "check",
      expansion: expansion?.text,
      findMarkedFile: (name) => {
        const marked = resolvePath(folderOf(path), forwardSlashes(name));
        return this.readable(() => this.texts.include(marked)) ?? marked;
      },
      resolveInclude: (request) => {
        const { file: found, ambiguity } = this.includeFinder.find(request, path, includeDirs);
        if (found) includes.set(request.name, found);
        if (ambiguity && !ambiguities.some(({ name }) => name === ambiguity.name)) ambiguities.push(ambiguity);
        return found;
      },
    };
    const { source, parsed } = readAtFittingLength(file, options, this.options.parser);
    return { source, trial: parsed, includes, ambiguities, templates: expansion?.includes };
  }

  private scan(path: string): Scan {
    const text = this.textOf(path);
    const scan = quickScan(text);
    // Every file of a project is scanned, and its text rules most out sooner than its settings would.
    const isTemplate = isTemplatePath(path) || (FYPP_SYNTAX.test(text) && this.isTemplate(path));
    // To expand a template takes long, so that is done here only where the template makes the names of its units.
    if (isTemplate && !mayMakeUnitNames(text, scan)) return { ...scan, unsure: true };
    const reading = scan.unsure ? (this.readings.get(path) ?? this.readable(() => this.read(path))) : undefined;
    if (!reading) return scan;
    return { ...scan, units: structuredClone([...scan.units, ...unitKeysOf(outlineOf(reading.source))]) };
  }

  /** A file that cannot be read has an empty text. */
  textOf(path: string): string {
    return this.readable(() => this.texts.read(path).text) ?? "";
  }

  /** A file that cannot be read is reported when it is checked, not when another is. */
  private readable<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) return undefined;
      throw error;
    }
  }
}
