import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { resolve, sep } from "node:path";
import { InputError, type FileSystem, type FolderEntry } from "../file-system.js";
import { childPath, folderOf } from "../paths.js";

const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** Why a call to the file system failed, in plain words. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ""] ?? message;
}

/** A path of this platform, relative to the current folder or not, as a workspace spells it. */
export function workspacePath(path: string): string {
  return resolve(path).split(sep).join("/");
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const disk: FileSystem = {
  read(path) {
    try {
      return readFileSync(path);
    } catch (error) {
      throw new InputError(path, `cannot be read: ${reasonOf(error)}`);
    }
  },

  list(folder) {
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry): FolderEntry[] => {
        const isLink = entry.isSymbolicLink();
        const target = isLink ? statsOf(childPath(folder, entry.name)) : entry;
        const usable = target && (target.isFile() || target.isDirectory());
        return usable ? [{ name: entry.name, isFolder: target.isDirectory(), isLink }] : [];
      });
    } catch (error) {
      throw new InputError(folder, `cannot be read: ${reasonOf(error)}`);
    }
  },

  status(path) {
    const stats = statsOf(path);
    return (
      stats && {
        isFolder: stats.isDirectory(),
        isFile: stats.isFile(),
        size: stats.size,
        version: `${stats.ctimeMs} ${stats.size}`,
      }
    );
  },

  realPath(path) {
    try {
      return workspacePath(realpathSync(path));
    } catch {
      return path;
    }
  },
};

/** Folders such as the home folder hold unrelated projects, so nothing is searched for below them. */
export function isCommonGround(folder: string): boolean {
  const top = folderOf(folder) === folder;
  return top || [homedir(), tmpdir(), "/tmp"].some((common) => workspacePath(common) === folder);
}

/** This operating system, as the features of an fpm package name it. */
export function fpmSystem(): string {
  const names: Partial<Record<NodeJS.Platform, string>> = { darwin: "macos", win32: "windows", sunos: "solaris" };
  return names[process.platform] ?? process.platform;
}
