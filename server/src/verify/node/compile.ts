// Builds a program with the user's compiler.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fortranModules } from "../../rules/index.js";
import type { CheckedFile, Scope } from "../../semantics/model/index.js";
import { walkStatements, withProcedures } from "../../semantics/walk.js";
import type { Settings } from "../../workspace/configuration/settings.js";
import { folderOf } from "../../workspace/paths.js";

export interface Build {
  compiler: string;
  /** Given to each compilation and to the link. */
  flags: string[];
  /** Receives the objects, the modules and the program. */
  folder: string;
  settingsFor(path: string): Settings;
  /** The sources call procedures that they do not define. The program is linked all the same. */
  lacksProcedures?: boolean;
  onProgress(done: number, total: number): void;
}

/** The compiler could not be started, or refused the program. */
export class BuildError extends Error {}

/** What lets gfortran take old code, and gives it the one-image meaning that Farport gives it. */
const FLAGS = [
  "-w",
  "-fallow-argument-mismatch",
  "-fallow-invalid-boz",
  "-fdollar-ok",
  "-fcoarray=single",
  "-ffp-contract=off",
];

function modulesUsedBy({ units }: CheckedFile): Scope[] {
  const scopes = units.flatMap(withProcedures);
  for (const { body } of [...scopes]) {
    walkStatements(body, (statement) => void (statement.kind === "block" && scopes.push(statement.scope)));
  }
  return [
    ...scopes.flatMap(({ uses }) => uses.flatMap(({ module }) => module ?? [])),
    ...units.flatMap(({ parent }) => parent ?? []),
  ];
}

/** Each file after those with the modules that it uses. */
function inBuildOrder(files: readonly CheckedFile[]): CheckedFile[] {
  const byPath = new Map(files.map((file) => [file.source.file.path, file]));
  const [seen, ordered] = [new Set<CheckedFile>(), [] as CheckedFile[]];
  const visit = (file: CheckedFile | undefined): void => {
    if (!file || seen.has(file)) return;
    seen.add(file);
    for (const { source } of modulesUsedBy(file)) visit(byPath.get(source.file.path));
    ordered.push(file);
  };
  files.forEach(visit);
  return ordered;
}

/** Linux resolves a missing name to address 0, but only in a program whose addresses are fixed when it is linked. */
const LEAVE_UNRESOLVED =
  process.platform === "darwin"
    ? ["-Wl,-undefined,dynamic_lookup"]
    : ["-no-pie", "-Wl,--unresolved-symbols=ignore-in-object-files"];

/** The flags that make the compiler read a file as Farport has read it. */
function readingFlags({ source }: CheckedFile, { includeDirs = [], defines = {}, preprocess }: Settings): string[] {
  const folders = new Set([...includeDirs, ...source.includes.map(({ path }) => folderOf(path))]);
  const preprocessed = preprocess ?? (/\.(F\w*|fpp)$/.test(source.file.path) || /^\s*#/m.test(source.file.text));
  return [
    ...["-x", preprocessed ? "f95-cpp-input" : "f95", `-f${source.form}-form`],
    source.form === "free"
      ? "-ffree-line-length-none"
      : `-ffixed-line-length-${Number.isFinite(source.lineLength) ? source.lineLength : 0}`,
    ...[...folders].map((folder) => `-I${folder}`),
    ...Object.entries(preprocessed ? defines : {}).map(([name, value]) => `-D${name}=${value}`),
  ];
}

function invoke({ compiler, flags, folder }: Build, args: string[]): void {
  const { error, status, stderr } = spawnSync(compiler, [...FLAGS, ...args, ...flags], {
    cwd: folder,
    encoding: "utf8",
  });
  if (error) throw new BuildError(`cannot start ${compiler}. Install it, or name your compiler with --compiler.`);
  if (status !== 0) throw new BuildError(`${compiler} cannot build the program:\n${stderr.trimEnd()}`);
}

/** Returns the path of the program. */
export function compile(files: readonly CheckedFile[], build: Build): string {
  const builtIn = files.flatMap(modulesUsedBy).flatMap(({ builtIn, name }) => (builtIn ? name.toLowerCase() : []));
  const farlib = builtIn.some((name) => name === "resizablearray" || name === "memoryprofiler") ? fortranModules() : [];
  for (const { path, text } of farlib) writeFileSync(join(build.folder, path), text);
  const compilations = [
    ...farlib.map(({ path }) => [path]),
    ...inBuildOrder(files).map((file) => [
      ...readingFlags(file, build.settingsFor(file.source.file.path)),
      file.source.file.path,
    ]),
  ];
  const objects = compilations.map((args, index) => {
    build.onProgress(index, compilations.length);
    invoke(build, ["-c", ...args, "-o", `${index}.o`]);
    return `${index}.o`;
  });
  const program = join(build.folder, "program.exe");
  invoke(build, [
    ...objects,
    ...(build.lacksProcedures ? LEAVE_UNRESOLVED : []),
    ...(builtIn.includes("omp_lib") ? ["-lgomp"] : []),
    "-o",
    program,
  ]);
  return program;
}
