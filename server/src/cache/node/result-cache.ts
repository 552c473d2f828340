// Results that are computed from files, kept for as long as those files say the same.
import type { FileSystem } from "../../workspace/file-system.js";
import { isWithin } from "../../workspace/paths.js";
import { areUnchanged, type Inputs } from "./inputs.js";
import type { Store } from "./store.js";

/** All that a result depends on, apart from what is read through the file system. */
export interface Request {
  /** Plain data: the build of Farport, the command and its options. */
  key: unknown;
  currentFolder: string;
  /** Some part of the key may be a path relative to the current folder. */
  hasRelativePaths: boolean;
}

interface Entry<T> {
  inputs: Inputs;
  result: T;
}

/**
 * The current folder decides how the files below it are named in messages, and can be the root of their project.
 * Folders with none of the files below them can share one result, as when each test case has a folder of its own.
 */
function dependsOnFolder({ currentFolder, hasRelativePaths }: Request, { read }: Inputs): boolean {
  return hasRelativePaths || [...read.keys()].some((path) => isWithin(path, currentFolder));
}

function keyOf({ key, currentFolder }: Request, withFolder: boolean): string {
  return JSON.stringify([key, withFolder && currentFolder]);
}

export class ResultCache<T> {
  constructor(
    private readonly store: Store,
    private readonly files: FileSystem,
  ) {}

  find(request: Request): T | undefined {
    for (const withFolder of [true, false]) {
      const entry = this.store.get(keyOf(request, withFolder)) as Entry<T> | undefined;
      if (!entry || dependsOnFolder(request, entry.inputs) !== withFolder) continue;
      if (areUnchanged(entry.inputs, this.files)) return entry.result;
    }
    return undefined;
  }

  keep(request: Request, inputs: Inputs, result: T): void {
    this.store.put(keyOf(request, dependsOnFolder(request, inputs)), { inputs, result } satisfies Entry<T>);
  }
}
