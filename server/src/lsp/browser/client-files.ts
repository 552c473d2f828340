import type { Connection } from "vscode-languageserver";
import { InputError, type FileStatus, type FileSystem, type FolderEntry } from "../../workspace/file-system.js";
import { folderOf, isWithin, nameOf } from "../../workspace/paths.js";
import { CLIENT_REQUESTS, type DirectoryListing } from "../protocol.js";
import { uriOf } from "../uris.js";

const MOST_REQUESTS_AT_ONCE = 32;

/**
 * The client's files, for a server with no disk. What has not been fetched seems absent, and is noted: after
 * `fetchMissed`, the work that asked for it is done again.
 */
export class ClientFiles implements FileSystem {
  private readonly contents = new Map<string, Uint8Array | undefined>();
  private readonly listings = new Map<string, Map<string, boolean> | undefined>();
  private readonly missedFiles = new Set<string>();
  private readonly missedFolders = new Set<string>();
  private fetching: Promise<boolean> | undefined;

  constructor(private readonly connection: Connection) {}

  read(path: string): Uint8Array {
    const bytes = this.contents.get(path);
    if (bytes) return bytes;
    if (!this.contents.has(path) && this.status(path)) this.missedFiles.add(path);
    throw new InputError(path, "cannot be read: no such file or folder");
  }

  list(folder: string): FolderEntry[] {
    return [...(this.listing(folder) ?? [])].map(([name, isFolder]) => ({ name, isFolder }));
  }

  status(path: string): FileStatus | undefined {
    // A workspace folder can be listed even where the folder above it cannot.
    const isFolder = this.listings.get(path) ? true : this.listing(folderOf(path))?.get(nameOf(path));
    if (isFolder === undefined) return undefined;
    return { isFolder, isFile: !isFolder, size: this.contents.get(path)?.length ?? 0, version: "" };
  }

  realPath(path: string): string {
    return path;
  }

  forget(path: string): void {
    for (const known of [this.contents, this.listings]) {
      for (const other of known.keys()) if (isWithin(other, path)) known.delete(other);
    }
    this.listings.delete(folderOf(path));
  }

  fetchMissed(): Promise<boolean> {
    if (!this.fetching && this.missedFiles.size + this.missedFolders.size === 0) return Promise.resolve(false);
    return (this.fetching ??= this.fetchAll().finally(() => (this.fetching = undefined)));
  }

  private listing(folder: string): Map<string, boolean> | undefined {
    // The root only holds the folders that stand for schemes.
    if (!this.listings.has(folder) && folder !== "/") this.missedFolders.add(folder);
    return this.listings.get(folder);
  }

  private async fetchAll(): Promise<boolean> {
    const tasks = [
      ...[...this.missedFolders].map((folder) => () => this.fetchFolder(folder)),
      ...[...this.missedFiles].map((path) => () => this.fetchFile(path)),
    ];
    const work = async (): Promise<void> => {
      for (let task = tasks.pop(); task; task = tasks.pop()) await task();
    };
    await Promise.all(Array.from({ length: MOST_REQUESTS_AT_ONCE }, work));
    return true;
  }

  private ask<Answer>(method: string, path: string): Promise<Answer | null> {
    return this.connection.sendRequest<Answer | null>(method, { uri: uriOf(path) }).catch(() => null);
  }

  private async fetchFolder(folder: string): Promise<void> {
    const listing = await this.ask<DirectoryListing>(CLIENT_REQUESTS.readDirectory, folder);
    this.listings.set(folder, listing ? new Map(listing) : undefined);
    this.missedFolders.delete(folder);
  }

  private async fetchFile(path: string): Promise<void> {
    const base64 = await this.ask<string>(CLIENT_REQUESTS.readFile, path);
    this.contents.set(path, base64 === null ? undefined : Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    this.missedFiles.delete(path);
  }
}
