import * as vscode from "vscode";
import { type BaseLanguageClient, type LanguageClientOptions, WorkDoneProgress } from "vscode-languageclient";
import {
  CLIENT_REQUESTS,
  type DirectoryListing,
  type InitializationOptions,
  type MigrateParams,
  type MigrateResult,
  type ModulesResult,
  REQUESTS,
  TRUSTED_NOTIFICATION,
  type SourcesResult,
  type TranslateResult,
} from "../../../server/src/lsp/protocol.js";
import { FORTRAN_LANGUAGES, readIfPresent } from "../documents.js";
import type { Platform } from "../platform.js";
import { toBase64 } from "../shared/base64.js";

async function readFile({ uri }: { uri: string }): Promise<string | null> {
  const bytes = await readIfPresent(vscode.Uri.parse(uri)).catch(() => undefined);
  return bytes ? toBase64(bytes) : null;
}

async function readDirectory({ uri }: { uri: string }): Promise<DirectoryListing | null> {
  return vscode.workspace.fs.readDirectory(vscode.Uri.parse(uri)).then(
    (entries): DirectoryListing => entries.map(([name, type]) => [name, (type & vscode.FileType.Directory) !== 0]),
    () => null,
  );
}

/** The language server, which starts when it is first needed, and what the extension asks of it. */
export class Project {
  private client: Promise<BaseLanguageClient> | undefined;

  constructor(private readonly platform: Platform) {}

  start(): Promise<BaseLanguageClient> {
    return (this.client ??= this.launch());
  }

  async stop(): Promise<void> {
    const running = this.client;
    this.client = undefined;
    // A server that never started, or no longer answers, is as good as stopped.
    await running?.then((client) => client.dispose()).catch(() => {});
  }

  async sources(uri: vscode.Uri | undefined, text?: string): Promise<SourcesResult> {
    // The server must have the document's text and language, even if no editor shows it.
    if (uri && text === undefined) await vscode.workspace.openTextDocument(uri);
    const place = uri ?? vscode.workspace.workspaceFolders?.[0]?.uri;
    return (await this.start()).sendRequest(REQUESTS.sources, { uri: place?.toString(), text });
  }

  async translate(uri: vscode.Uri, range: vscode.Range | undefined): Promise<TranslateResult> {
    const client = await this.start();
    const params = { uri: uri.toString(), range: client.code2ProtocolConverter.asRange(range) };
    return client.sendRequest(REQUESTS.translate, params);
  }

  async modules(uri: vscode.Uri | undefined): Promise<ModulesResult> {
    return (await this.start()).sendRequest(REQUESTS.modules, { uri: uri?.toString() });
  }

  async migrate(
    params: MigrateParams,
    report: (message: string | undefined, percentage: number | undefined) => void,
    token: vscode.CancellationToken,
  ): Promise<MigrateResult> {
    const client = await this.start();
    const workDoneToken = crypto.randomUUID();
    const progress = client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
      if (step.kind !== "end") report(step.message, step.percentage);
    });
    const result = client.sendRequest<MigrateResult>(REQUESTS.migrate, { ...params, workDoneToken }, token);
    return result.finally(() => progress.dispose());
  }

  private async launch(): Promise<BaseLanguageClient> {
    const options: LanguageClientOptions = {
      documentSelector: FORTRAN_LANGUAGES.map((language) => ({ language })),
      initializationOptions: {
        clientCommands: true,
        trusted: vscode.workspace.isTrusted,
      } satisfies InitializationOptions,
      synchronize: { configurationSection: "farport" },
    };
    const client = this.platform.createClient("farport", "Farport", options);
    client.onRequest(CLIENT_REQUESTS.readFile, readFile);
    client.onRequest(CLIENT_REQUESTS.readDirectory, readDirectory);
    await client.start();
    vscode.workspace.onDidGrantWorkspaceTrust(() => client.sendNotification(TRUSTED_NOTIFICATION));
    return client;
  }
}
