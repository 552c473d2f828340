// Keeps what `run` has made of a program, so that the next run neither reads Fortran nor translates it.
import { readFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { RecordingFileSystem } from "../cache/node/inputs.js";
import { ResultCache, type Request } from "../cache/node/result-cache.js";
import { digestOf } from "../cache/node/store.js";
import { userStore } from "../cache/node/user-store.js";
import type { ExecutableFile } from "../runner/executable.js";
import type { FileSystem } from "../workspace/file-system.js";
import { disk, workspacePath } from "../workspace/node/disk.js";
import { fyppVersion } from "../workspace/node/fypp.js";
import { isColoured } from "./formats/text.js";
import { distFile } from "./installation.js";
import { watchStandardError } from "./standard-error.js";

/** A translated program as plain data. */
export interface PreparedProgram {
  /** What the program is told that it is called. */
  name: string;
  files: ExecutableFile[];
  /** The name of the file that exports `main`. */
  main: string;
  /** The Fortran by path, for the excerpts in run-time errors and profiles. */
  texts: Map<string, string>;
  hasTemplates: boolean;
}

export interface Preparation {
  /** Undefined where it was refused. */
  program: PreparedProgram | undefined;
  /** Stores the program in the cache, if it is to be kept. */
  keep?(): void;
}

/** The files of dist/ that have a part in a translation. */
const BUILD = ["cli/run.cjs", "program-worker.cjs", "web-tree-sitter.wasm", "tree-sitter-fortran.wasm"];
/** The value of any other option is taken for a path. */
const PATHLESS_OPTIONS = ["define", "form", "line-length", "stub", "target", "features", "build-profile"];

function requestOf(paths: string[], options: object): Request {
  const build = digestOf(process.version, process.arch, ...BUILD.map((name) => readFileSync(distFile(name))));
  const surroundings = [homedir(), tmpdir(), isColoured(process.stderr)];
  const given = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    key: ["run", build, surroundings, paths, paths.map(workspacePath), given],
    currentFolder: workspacePath("."),
    hasRelativePaths: given.some(([name, value]) => typeof value !== "boolean" && !PATHLESS_OPTIONS.includes(name)),
  };
}

/** To ask fypp takes a process, so its version is kept with the programs that need it, and not in every key. */
function fyppVersionFor({ hasTemplates }: PreparedProgram): string | null {
  return hasTemplates ? fyppVersion() : null;
}

/**
 * Finds a program in the cache, and repeats its warnings, or else has `prepare` translate it. That function must
 * depend only on the paths, the options and the file system that it is given. It gives nothing if it refuses.
 */
export async function cachedProgram(
  paths: string[],
  options: object,
  prepare: (files: FileSystem) => Promise<PreparedProgram | undefined>,
): Promise<Preparation> {
  const cache = new ResultCache<{ program: PreparedProgram; warnings: string; fypp: string | null }>(userStore(), disk);
  const request = requestOf(paths, options);
  const found = cache.find(request);
  if (found && found.fypp === fyppVersionFor(found.program)) {
    if (found.warnings) process.stderr.write(found.warnings);
    return { program: found.program };
  }
  const recorder = new RecordingFileSystem(disk);
  let warnings = "";
  const stopWatching = watchStandardError((text) => (warnings += text));
  const program = await prepare(recorder).finally(stopWatching);
  const { inputs } = recorder;
  if (!program || !inputs) return { program };
  const fypp = fyppVersionFor(program);
  return {
    program,
    keep: () => cache.keep(request, inputs, { program, warnings, fypp }),
  };
}
