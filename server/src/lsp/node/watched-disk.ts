import type { FileStatus, FileSystem, FolderEntry } from "../../workspace/file-system.js";
import { unlessUnreadable } from "../../workspace/file-system.js";
import { disk } from "../../workspace/node/disk.js";
import { childPath } from "../../workspace/paths.js";
import type { FileChange } from "../host.js";

const SHORTEST_INTERVAL_MS = 500;
/** Looking takes at most this share of the time. */
const BUSY_SHARE = 0.01;

/** The disk, with a memory of what was asked of it, so that changes are noticed where no editor reports them. */
export class WatchedDisk implements FileSystem {
  /** The version of each file that was asked for; absent where there was none. */
  private readonly files = new Map<string, string | undefined>();
  private readonly folders = new Map<string, { version: string | undefined; names: string[] }>();

  read(path: string): Uint8Array {
    if (!this.files.has(path)) this.status(path);
    return disk.read(path);
  }

  list(folder: string): FolderEntry[] {
    const version = disk.status(folder)?.version;
    const entries = disk.list(folder);
    if (!this.folders.has(folder)) this.folders.set(folder, { version, names: entries.map(({ name }) => name) });
    return entries;
  }

  status(path: string): FileStatus | undefined {
    const status = disk.status(path);
    if (!status?.isFolder && !this.files.has(path)) this.files.set(path, status?.version);
    return status;
  }

  realPath(path: string): string {
    return disk.realPath(path);
  }

  poll(isWatched: (path: string) => boolean, onChanges: (changes: FileChange[]) => void): void {
    const look = (): void => {
      const started = performance.now();
      const changes = [...this.changedFiles(isWatched), ...this.changedFolders(isWatched)];
      setTimeout(look, Math.max(SHORTEST_INTERVAL_MS, (performance.now() - started) / BUSY_SHARE)).unref();
      if (changes.length > 0) onChanges(changes);
    };
    look();
  }

  private *changedFiles(isWatched: (path: string) => boolean): Generator<FileChange> {
    for (const [path, known] of this.files) {
      if (isWatched(path)) continue;
      const version = disk.status(path)?.version;
      if (version === known) continue;
      this.files.set(path, version);
      yield { path, structural: version === undefined || known === undefined };
    }
  }

  private *changedFolders(isWatched: (path: string) => boolean): Generator<FileChange> {
    for (const [folder, known] of this.folders) {
      const version = isWatched(folder) ? known.version : disk.status(folder)?.version;
      if (version === known.version) continue;
      const names = (unlessUnreadable(() => disk.list(folder)) ?? []).map(({ name }) => name);
      const [before, after] = [new Set(known.names), new Set(names)];
      this.folders.set(folder, { version, names });
      for (const name of new Set([...before, ...after])) {
        if (before.has(name) !== after.has(name)) yield { path: childPath(folder, name), structural: true };
      }
    }
  }
}
