// Keeps the context in step with the client's folders and settings, and with the disk.
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type InitializeParams,
} from "vscode-languageserver";
import { isWithin } from "../workspace/paths.js";
import type { Context } from "./context.js";
import { TRUSTED_NOTIFICATION, type ServerSettings } from "./protocol.js";
import { pathOf, uriOf } from "./uris.js";

const SECTION = "farport";
/** A client that offers settings but does not answer must not hold up the first diagnostics. */
const SETTINGS_PATIENCE_MS = 1000;

export class ClientFollower {
  private folders: string[];
  /** Those that the client gave unasked. */
  private given: ServerSettings;
  private applied = "";

  constructor(
    private readonly context: Context,
    { workspaceFolders, rootUri, rootPath }: InitializeParams,
  ) {
    const root = rootUri ?? (rootPath && uriOf(rootPath));
    this.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : [])).map(pathOf);
    this.given = context.client.options.settings ?? {};
    this.apply([]);
  }

  /** Once the client is initialised. Resolves when the settings are known. */
  async start(): Promise<void> {
    const { context } = this;
    const { connection, capabilities } = context.client;
    const { workspace = {} } = capabilities;
    connection.onDidChangeConfiguration(({ settings }) => {
      this.given = (settings as Record<string, ServerSettings> | null)?.[SECTION] ?? this.given;
      void this.readSettings();
    });
    if (workspace.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION }).catch(() => {});
    }
    if (workspace.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => pathOf(uri));
        this.folders = [
          ...this.folders.filter((folder) => !gone.includes(folder)),
          ...added.map(({ uri }) => pathOf(uri)),
        ];
        void this.readSettings();
      });
    }
    connection.onNotification(TRUSTED_NOTIFICATION, () => context.grantTrust());
    this.followDisk();
    await Promise.race([this.readSettings(), new Promise((resolve) => setTimeout(resolve, SETTINGS_PATIENCE_MS))]);
  }

  private followDisk(): void {
    const { context } = this;
    const { connection, capabilities } = context.client;
    connection.onDidChangeWatchedFiles(({ changes }) =>
      context.filesChanged(
        changes.map(({ uri, type }) => ({ path: pathOf(uri), structural: type !== FileChangeType.Changed })),
      ),
    );
    let clientWatches = false;
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      // An included file may have any name, and a folder that goes takes its files with it unannounced.
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] }).then(
        () => (clientWatches = true),
        () => {},
      );
    }
    const isWatched = (path: string): boolean => clientWatches && this.folders.some((folder) => isWithin(path, folder));
    context.host.poll?.(isWatched, (changes) => context.filesChanged(changes));
  }

  private async readSettings(): Promise<void> {
    const { connection, capabilities } = this.context.client;
    if (!capabilities.workspace?.configuration) return this.apply([]);
    const scopes = this.folders.length > 0 ? this.folders.map(uriOf) : [undefined];
    const items = scopes.map((scopeUri) => ({ scopeUri, section: SECTION }));
    this.apply((await connection.workspace.getConfiguration(items).catch(() => [])) ?? []);
  }

  private apply(answers: (ServerSettings | null)[]): void {
    const places = this.folders.length > 0 ? this.folders : [""];
    const settings = places.map((folder, index) => [folder, { ...this.given, ...answers[index] }] as const);
    if (JSON.stringify(settings) === this.applied) return;
    this.applied = JSON.stringify(settings);
    this.context.configure(this.folders, new Map(settings));
  }
}
