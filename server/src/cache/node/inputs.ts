// What a result was computed from: each question that was asked of the disk, with its answer.
import { formOfPath } from "../../source/index.js";
import { InputError, type FileSystem, type FolderEntry } from "../../workspace/file-system.js";
import { extensionOf, nameOf } from "../../workspace/paths.js";
import { digestOf } from "./store.js";

type Question = keyof FileSystem;

/** For each kind of question, the answers by path. A failed look-up is an answer too. */
export type Inputs = Record<Question, Map<string, string>>;

const FAILED = "\0";
/** A dot file, a configuration file, or a kind of source that a build could take up. */
const PROJECT_FILE = /^\.|\.(json|toml|f\w*|pf|cuf|c|cc|cpp|h)$/i;
const CONFIGURATION_FILE = /\.(json|toml|fortls)$/;

const describeEntry = ({ name, isFolder, isLink }: FolderEntry): string =>
  `${isFolder ? "d" : "f"}${isLink ? "l" : "-"}${name}`;

/** Times are left out, so that a file which was only touched or checked out again counts as unchanged. */
const DESCRIBE: { [Q in Question]: (answer: ReturnType<FileSystem[Q]>) => string } = {
  status: (status) => (!status ? "absent" : status.isFolder ? "folder" : status.isFile ? `${status.size}` : "other"),
  realPath: (path) => path,
  read: (bytes) => digestOf(bytes),
  list: (entries) => entries.map(describeEntry).sort().join("/"),
};

/** Passes questions on to another file system, and keeps the answers. */
export class RecordingFileSystem implements FileSystem {
  private readonly answers: Inputs = { status: new Map(), realPath: new Map(), read: new Map(), list: new Map() };
  private isConsistent = true;

  constructor(private readonly files: FileSystem) {}

  /** Undefined if one question had two answers: a file changed while the result was being computed. */
  get inputs(): Inputs | undefined {
    return this.isConsistent ? this.answers : undefined;
  }

  read: FileSystem["read"] = (path) => this.ask("read", path);
  list: FileSystem["list"] = (path) => this.ask("list", path);
  status: FileSystem["status"] = (path) => this.ask("status", path);
  realPath: FileSystem["realPath"] = (path) => this.ask("realPath", path);

  private ask<Q extends Question>(question: Q, path: string): ReturnType<FileSystem[Q]> {
    let description = FAILED;
    try {
      const answer = this.files[question](path) as ReturnType<FileSystem[Q]>;
      description = DESCRIBE[question](answer);
      return answer;
    } finally {
      const known = this.answers[question];
      this.isConsistent &&= (known.get(path) ?? description) === description;
      known.set(path, description);
    }
  }
}

function answerNow<Q extends Question>(files: FileSystem, question: Q, path: string): string {
  try {
    return DESCRIBE[question](files[question](path) as ReturnType<FileSystem[Q]>);
  } catch (error) {
    if (error instanceof InputError) return FAILED;
    throw error;
  }
}

/**
 * Programs write their results beside their source, and such a file must not cost a new translation. A file that
 * comes or goes matters only if it could be read: as a source, as configuration, or because it was looked for by name.
 */
function mattersTo(inputs: Inputs, files: FileSystem): (entry: string) => boolean {
  const sought = new Set([...inputs.status.keys(), ...inputs.read.keys()].map((path) => nameOf(path).toLowerCase()));
  const configurations = [...inputs.read]
    .filter(([path, answer]) => CONFIGURATION_FILE.test(path) && answer !== FAILED)
    .map(([path]) => Buffer.from(files.read(path)).toString().toLowerCase());
  return (entry) => {
    const name = entry.slice(2);
    if (!entry.startsWith("f-") || PROJECT_FILE.test(name) || formOfPath(name) || sought.has(name.toLowerCase()))
      return true;
    // A configuration file can make any suffix that of source files.
    const suffix = extensionOf(name);
    return suffix !== "" && configurations.some((text) => text.includes(`${suffix}"`) || text.includes(`${suffix}'`));
  };
}

/** Whether a result that was computed from these inputs would come out the same now. */
export function areUnchanged(inputs: Inputs, files: FileSystem): boolean {
  // The status comes first, so that a pipe which has taken a file's place is not read.
  for (const question of ["status", "realPath", "read"] as const)
    for (const [path, answer] of inputs[question]) if (answerNow(files, question, path) !== answer) return false;
  let matters: ((entry: string) => boolean) | undefined;
  for (const [folder, answer] of inputs.list) {
    const now = answerNow(files, "list", folder);
    if (now === answer) continue;
    const [before, after] = [answer, now].map((listing) => new Set(listing.split("/")));
    const changed = [...before, ...after].filter((entry) => entry !== "" && before.has(entry) !== after.has(entry));
    if (changed.some((matters ??= mattersTo(inputs, files)))) return false;
  }
  return true;
}
