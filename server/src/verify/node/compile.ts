// Builds programs with the user's compiler.
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fortranModules } from "../../rules/index.js";
import type { CheckedFile, Scope } from "../../semantics/model/index.js";
import { walkStatements, withProcedures } from "../../semantics/walk.js";
import { isPreprocessedPath } from "../../source/options.js";
import type { Settings } from "../../workspace/configuration/settings.js";
import { remembered } from "../../workspace/memo.js";
import { folderOf, stemOf } from "../../workspace/paths.js";
import { settingsOfExpansion } from "../../workspace/templates.js";
import { stubsFor } from "../stubs.js";

export interface CompilerOptions {
  command: string;
  /** Given to each compilation and to the link, after each file's own flags. */
  flags: string[];
  /** Receives the objects, the modules and the programs. */
  folder: string;
  /** Matches the subroutines that do nothing, if no file defines them. */
  stubs?: RegExp;
}

/** The compiler could not be started, or refused the program. */
export class BuildError extends Error {
  constructor(
    message: string,
    readonly isAbsent = false,
  ) {
    super(message);
  }
}

/** What lets gfortran take old code, and gives it the one-image meaning that Farport gives it. */
const FLAGS = [
  "-w",
  "-fallow-argument-mismatch",
  "-fallow-invalid-boz",
  "-fdollar-ok",
  "-fcoarray=single",
  "-ffp-contract=off",
];

/** Linux resolves a missing name to address 0, but only in a program whose addresses are fixed when it is linked. */
const LEAVE_UNRESOLVED =
  process.platform === "darwin"
    ? ["-Wl,-undefined,dynamic_lookup"]
    : ["-no-pie", "-Wl,--unresolved-symbols=ignore-in-object-files"];

function modulesUsedBy({ units }: CheckedFile): Scope[] {
  const scopes = units.flatMap(withProcedures);
  for (const scope of scopes) {
    walkStatements(scope.body, (statement) => void (statement.kind === "block" && scopes.push(statement.scope)));
    for (const symbol of scope.symbols.values())
      if (
        symbol.kind === "procedure" &&
        symbol.scope === scope &&
        symbol.inner?.kind === "interface" &&
        !scopes.includes(symbol.inner)
      )
        scopes.push(symbol.inner);
  }
  return [
    ...scopes.flatMap(({ uses }) => uses.flatMap(({ module }) => module ?? [])),
    ...units.flatMap(({ parent }) => parent ?? []),
  ];
}

/** The flags that make the compiler read a file as its build and its settings say. */
function readingFlags({ source }: CheckedFile, settings: Settings): string[] {
  const { includeDirs = [], defines = {}, flags = [], preprocess } = settingsOfExpansion(settings);
  const { path, text } = source.file;
  const folders = new Set([folderOf(path), ...includeDirs, ...source.includes.map((file) => folderOf(file.path))]);
  const preprocessed = preprocess ?? (isPreprocessedPath(path) || /^\s*#\s*[a-z]/m.test(source.expansion ?? text));
  return [
    ...["-x", preprocessed ? "f95-cpp-input" : "f95", `-f${source.form}-form`],
    source.form === "free"
      ? "-ffree-line-length-none"
      : `-ffixed-line-length-${Number.isFinite(source.lineLength) ? source.lineLength : 0}`,
    ...[...folders].map((folder) => `-I${folder}`),
    ...Object.entries(preprocessed ? defines : {}).map(([name, value]) => `-D${name}=${value}`),
    ...flags,
  ];
}

/** The bytes of a file that uses `__FILE__`, after a line which makes that macro give the name that Farport gave. */
function underGivenName({ source }: CheckedFile, { givenPath }: Settings): Uint8Array | undefined {
  const { file, includes, text } = source;
  if (givenPath === undefined || givenPath === file.path || !text.includes(`"${givenPath}"`)) return undefined;
  if (![file, ...includes].some((each) => each.text.includes("__FILE__"))) return undefined;
  return Buffer.concat([Buffer.from(`#line 1 ${JSON.stringify(givenPath)}\n`), readFileSync(file.path)]);
}

/** One compiled file. Its folder holds its object and its modules. */
interface Unit {
  folder: string;
  /** The folders of the modules that it uses, directly or not. */
  moduleFolders: string[];
  done: Promise<void>;
}

/** Compiles a file once for all the programs that use it with the same flags. */
export class Compiler {
  private readonly units = new Map<string, Unit>();
  private readonly waiting: (() => void)[] = [];
  private freeCores = availableParallelism();
  private programs = 0;

  constructor(private readonly options: CompilerOptions) {}

  /** Gives the path of the program. Throws a `BuildError`. */
  async build(
    files: readonly CheckedFile[],
    settingsFor: (path: string) => Settings,
    onProgress: (done: number, total: number) => void,
  ): Promise<string> {
    const byPath = new Map(files.map((file) => [file.source.file.path, file]));
    const known = new Map<CheckedFile, Unit | undefined>();
    const farlib = new Set<Unit>();
    const unitsOf = ({ builtIn, name, source }: Scope): Unit[] => {
      if (!builtIn) return [unitOf(byPath.get(source.file.path)) ?? []].flat();
      const units = /^(resizablearray|memoryprofiler)$/i.test(name) ? this.farlibUnits() : [];
      for (const unit of units) farlib.add(unit);
      return units;
    };
    const unitOf = (file: CheckedFile | undefined): Unit | undefined => {
      if (!file || known.has(file)) return file && known.get(file);
      // A file's modules can use one another, so the file is noted before they are followed.
      known.set(file, undefined);
      const { path } = file.source.file;
      const needed = modulesUsedBy(file).flatMap(unitsOf);
      const settings = settingsFor(path);
      const text = file.source.expansion ?? underGivenName(file, settings);
      known.set(file, this.unit(path, text, readingFlags(file, settings), needed));
      return known.get(file);
    };
    const units = [...files.map((file) => unitOf(file) as Unit), ...farlib];
    const stubs = this.options.stubs && stubsFor(files, this.options.stubs);
    if (stubs) units.push(this.unit("stubs.f90", stubs, ["-ffree-line-length-none"], []));
    let done = 0;
    const outcomes = await Promise.allSettled(
      units.map((unit) => unit.done.then(() => onProgress(++done, units.length))),
    );
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    return this.link(units);
  }

  private async link(units: readonly Unit[]): Promise<string> {
    const program = join(this.options.folder, `program${++this.programs}.exe`);
    const list = `${program}.objects`;
    writeFileSync(list, units.map(({ folder }) => JSON.stringify(join(folder, "unit.o"))).join("\n"));
    // Most programs need neither OpenMP's library nor a missing procedure, and some systems offer neither.
    let failure: unknown;
    for (const extra of [[], ["-fopenmp"], ["-fopenmp", ...LEAVE_UNRESOLVED], LEAVE_UNRESOLVED]) {
      try {
        await this.invoke([`@${list}`, ...extra, "-o", program], this.options.folder);
        return program;
      } catch (error) {
        failure ??= error;
      }
    }
    throw failure;
  }

  private farlibUnits(): Unit[] {
    const units: Unit[] = [];
    for (const { path, text } of fortranModules()) units.push(this.unit(path, text, [], [...units]));
    return units;
  }

  /** `text` is given for a source that is not on disk as the compiler must read it. */
  private unit(path: string, text: string | Uint8Array | undefined, flags: string[], needed: Unit[]): Unit {
    const moduleFolders = [...new Set(needed.flatMap((unit) => [unit.folder, ...unit.moduleFolders]))];
    return remembered(this.units, JSON.stringify([path, flags, text?.toString(), moduleFolders]), () => {
      const folder = join(this.options.folder, String(this.units.size));
      mkdirSync(folder, { recursive: true });
      const source = text === undefined ? path : join(folder, `${stemOf(path)}.f90`);
      if (text !== undefined) writeFileSync(source, text);
      const args = ["-c", ...moduleFolders.map((each) => `-I${each}`), ...flags, source, "-o", "unit.o"];
      const done = Promise.all(needed.map((unit) => unit.done)).then(() => this.invoke(args, folder));
      return { folder, moduleFolders, done };
    });
  }

  private async invoke(args: string[], cwd: string): Promise<void> {
    const { command, flags } = this.options;
    if (this.freeCores > 0) this.freeCores--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    const failure = await new Promise<BuildError | undefined>((resolve) => {
      execFile(command, [...FLAGS, ...args, ...flags], { cwd, maxBuffer: 2 ** 26 }, (error, _, stderr) => {
        if (!error) return resolve(undefined);
        const absence = `cannot start ${command}. Install it, or name your compiler with --compiler.`;
        const isAbsent = typeof error.code === "string" && stderr === "";
        resolve(
          new BuildError(isAbsent ? absence : `${command} cannot build the program:\n${stderr.trimEnd()}`, isAbsent),
        );
      });
    });
    const next = this.waiting.shift();
    if (next) next();
    else this.freeCores++;
    if (failure) throw failure;
  }
}
