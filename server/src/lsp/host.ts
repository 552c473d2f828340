import type { Session } from "../runner/session-protocol.js";
import type { Settings } from "../workspace/configuration/settings.js";
import type { FileSystem } from "../workspace/file-system.js";
import type { BuildChoices } from "../workspace/targets/target.js";
import type { TemplateExpander } from "../workspace/templates.js";
import type { InitializationOptions } from "./protocol.js";

export interface FileChange {
  path: string;
  /** The file has come or gone, rather than changed. */
  structural: boolean;
}

/** What the language server needs of the platform that it runs on. */
export interface ServerHost {
  files: FileSystem;
  /** The URL of a file of dist/. */
  installed(name: string, options: InitializationOptions): string;
  load(url: string): Promise<Uint8Array>;
  /** From the command line. They win over the editor's. */
  settings?: Settings;
  build?: BuildChoices;
  expandTemplate?: TemplateExpander;
  isCommonGround?(folder: string): boolean;
  /**
   * For a host whose files arrive later than they are asked for: waits for those that were missed, and tells whether
   * there were any.
   */
  fetchMissed?(): Promise<boolean>;
  /** The client has reported this change. */
  changed?(path: string): void;
  /** Looks for changes itself, to the files for which `isWatched` says that the client does not. */
  poll?(isWatched: (path: string) => boolean, onChanges: (changes: FileChange[]) => void): void;
  /** Lets the server carry out commands for a client that has none of its own. */
  desktop?: {
    createSession(): Session;
    writeFile(path: string, text: string): void;
    /** A folder for files that are only shown, which goes when the server ends. */
    scratchFolder(): string;
  };
}
