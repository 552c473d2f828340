// A copy of the caller's folder for one run, so that neither run sees or spoils what the other writes.
import * as fs from "node:fs";
import { join } from "node:path";

const MOST_ENTRIES = 2000;
const MOST_BYTES = 256 * 2 ** 20;
const LEFT_OUT = /^(\.git|node_modules|farport-verify-.*)$/;
/** Every copy gets this time, so that a file with another has been written. */
const UNTOUCHED = new Date(2000, 0);

export interface Inputs {
  folder: string;
  /** Relative paths, the nearest first. */
  folders: string[];
  files: string[];
  /** False where the folder is too large to copy whole. */
  complete: boolean;
}

function readable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** `first` holds the relative paths of the folders that matter most, in case not everything can be copied. */
export function listInputs(folder: string, first: readonly string[] = []): Inputs {
  const isFolder = (path: string): boolean => readable(() => fs.statSync(join(folder, path)).isDirectory()) ?? false;
  const starts = new Set([...first.map((path) => path || ".").filter(isFolder), "."]);
  const inputs: Inputs = { folder, folders: [...starts], files: [], complete: true };
  let bytes = 0;
  for (const parent of inputs.folders) {
    for (const name of readable(() => fs.readdirSync(join(folder, parent))) ?? []) {
      const path = join(parent, name);
      const facts = LEFT_OUT.test(name) ? undefined : readable(() => fs.statSync(join(folder, path)));
      if (inputs.folders.length + inputs.files.length >= MOST_ENTRIES) return { ...inputs, complete: false };
      if (starts.has(path)) continue;
      if (facts?.isDirectory()) inputs.folders.push(path);
      else if (facts?.isFile() && bytes + facts.size > MOST_BYTES) inputs.complete = false;
      else if (facts?.isFile()) {
        inputs.files.push(path);
        bytes += facts.size;
      }
    }
  }
  return inputs;
}

export function copyInputs({ folder, folders, files }: Inputs, target: string): void {
  for (const path of folders) fs.mkdirSync(join(target, path), { recursive: true });
  for (const path of files) {
    readable(() => {
      fs.copyFileSync(join(folder, path), join(target, path), fs.constants.COPYFILE_FICLONE);
      fs.utimesSync(join(target, path), UNTOUCHED, UNTOUCHED);
    });
  }
}

/** The files in a copy that a run has made or changed. */
export function writtenFiles(target: string): string[] {
  return fs.readdirSync(target, { recursive: true, encoding: "utf8" }).filter((path) => {
    const facts = fs.lstatSync(join(target, path));
    return facts.isFile() && facts.mtimeMs !== UNTOUCHED.getTime();
  });
}
