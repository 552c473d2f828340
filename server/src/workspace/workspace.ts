import { Program } from "../semantics/index.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import type { Problem } from "../source/source.js";
import type { Ambiguity } from "./includes.js";
import type { Linker } from "./linker.js";
import { folderOf, relativePath } from "./paths.js";
import { Reader, type ReaderOptions } from "./reader.js";
import type { Overlay } from "./texts.js";
import { UnitFinder } from "./unit-finder.js";

/** A set of Fortran files, found, read and checked on demand. */
export class Workspace {
  readonly reader: Reader;
  readonly units: UnitFinder;
  program: Program;

  constructor(options: ReaderOptions) {
    this.reader = new Reader(options);
    this.units = new UnitFinder(this.reader, options.purpose);
    this.program = new Program(this.units);
  }

  /** Throws an `InputError` where the file cannot be read. */
  check(path: string): CheckedFile {
    return this.program.check(this.reader.parse(path));
  }

  /** Lets a text stand in for a file, or with none goes back to the disk. */
  setOverlay(path: string, overlay: Overlay | undefined): void {
    this.reader.texts.setOverlay(path, overlay);
    this.fileChanged(path);
  }

  fileChanged(path: string): void {
    for (const stale of this.reader.invalidate(path)) this.program.forget(stale);
    this.units.forget();
  }

  /** Forgets what was concluded from the files, but not their trees. */
  restartProgram(): void {
    this.units.forget();
    this.program = new Program(this.units);
  }

  /** Starts a program of its own for one target. */
  link(linker: Linker): void {
    this.units.link(linker);
    this.restartProgram();
  }

  /** Files have come or gone, or settings have changed. */
  reset(): void {
    this.reader.reset();
    this.restartProgram();
  }

  /** Lets go of the files that were used longest ago, until the rest hold at most this many characters. */
  trim(characters: number): void {
    const { readings } = this.reader;
    let held = 0;
    for (const { source } of readings.values()) held += source.text.length;
    for (const [path, { source }] of readings) {
      if (held <= characters) break;
      held -= source.text.length;
      this.release(path);
    }
  }

  /** Frees the tree of a file. It is parsed again if it is needed. */
  release(path: string): void {
    this.reader.readings.delete(path);
    this.program.release(path);
  }

  /** These files, and then those with the modules, submodules and external procedures that they need. */
  withDependencies(paths: Iterable<string>, leftOutModules: readonly string[] = []): CheckedFile[] {
    const needed = new Set(paths);
    const files: CheckedFile[] = [];
    for (const path of needed) {
      const file = this.check(path);
      files.push(file);
      const { uses, modules } = this.reader.outline(path);
      const scopes = file.units.flatMap(withProcedures);
      const hasSubmodules = hasSeparateProcedures(scopes);
      const found = [
        ...uses
          .filter((module) => !leftOutModules.includes(module))
          .map((module) => this.units.pathOf("module", module, path)),
        ...modules.flatMap((module) => (hasSubmodules ? this.units.submodulePaths(module, path) : [])),
        ...scopes.flatMap(externalsOf).map((name) => this.units.pathOf("procedure", name, path)),
      ];
      for (const other of found) if (other !== undefined) needed.add(other);
    }
    return files;
  }

  /** The problems of a file, with a word on each name that several files could answer to. */
  explain(files: readonly CheckedFile[], problems: readonly Problem[]): Problem[] {
    const ownOf = ({ source }: CheckedFile): Ambiguity[] =>
      this.reader.readings.get(source.file.path)?.ambiguities ?? [];
    const ambiguities = [...files.flatMap(ownOf), ...this.units.ambiguities.values()];
    const explained = problems.map((problem) => {
      const words = problem.kind === "missing" ? problem.message.toLowerCase().split(/[\s"'`]+/) : [];
      const ambiguity = ambiguities.find(({ name }) => words.includes(name.toLowerCase()));
      return ambiguity ? { ...problem, message: describeAmbiguity(ambiguity) } : problem;
    });
    const guesses = files.flatMap((file) => ownOf(file).flatMap((each) => (each.guessed ? guessNote(file, each) : [])));
    return [...explained, ...guesses];
  }
}

function guessNote({ source }: CheckedFile, guess: Ambiguity): Problem {
  const file = [source.file, ...source.includes].find(({ text }) => text.includes(guess.name)) ?? source.file;
  const start = Math.max(0, file.text.indexOf(guess.name));
  const location = { file, start, end: start + guess.name.length, inMacro: false };
  return { kind: "missing", message: describeAmbiguity(guess), location };
}

function hasSeparateProcedures(scopes: Scope[]): boolean {
  return scopes.some(({ symbols }) => [...symbols.values()].some((each) => each.kind === "procedure" && each.separate));
}

function externalsOf(scope: Scope): string[] {
  return [...scope.symbols.values()].flatMap((symbol) =>
    symbol.kind === "procedure" && symbol.origin === "external" && !symbol.defined ? symbol.key : [],
  );
}

const MOST_LISTED = 4;

function describeAmbiguity({ name, paths, guessed, isProcedure }: Ambiguity): string {
  let common = folderOf(paths[0]);
  while (paths.some((path) => relativePath(common, path).startsWith("../"))) common = folderOf(common);
  const listed = paths.slice(0, MOST_LISTED).map((path) => relativePath(folderOf(common), path));
  const others = paths.length > MOST_LISTED ? ` or ${paths.length - MOST_LISTED} more` : "";
  if (isProcedure)
    return `"${name}" is defined in both ${listed[0]} and ${listed[1]}. Name only the one that is meant.`;
  const outcome = guessed ? "The first was taken" : "None was taken";
  return `"${name}" could mean ${listed.join(" or ")}${others}. ${outcome}: choose its folder with -I or "includeDirs".`;
}
