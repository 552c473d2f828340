export interface FolderEntry {
  name: string;
  isFolder: boolean;
  /** A symbolic link; `isFolder` describes its target. */
  isLink?: boolean;
}

export interface FileStatus {
  isFolder: boolean;
  /** Neither a folder nor a device or a pipe. */
  isFile: boolean;
  size: number;
  /** Differs after the file, or the list of a folder's entries, has changed. */
  version: string;
}

/** All that a workspace needs of a disk. Paths are as in `paths.ts`. */
export interface FileSystem {
  /** Throws an `InputError` where the file cannot be read. */
  read(path: string): Uint8Array;
  /** Regular files and folders only; throws an `InputError` where the folder cannot be read. */
  list(folder: string): FolderEntry[];
  status(path: string): FileStatus | undefined;
  /** The path without symbolic links. */
  realPath(path: string): string;
}

/** A file or a setting that cannot be used. The message names the file and the cause, and is meant for the user. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly path: string,
    readonly reason: string,
    readonly position?: { line: number; column: number },
  ) {
    super(`${path}${position ? `:${position.line}:${position.column}` : ""}: ${reason}`);
  }
}

/** The result of `read`, or nothing where it fails with an `InputError`. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
