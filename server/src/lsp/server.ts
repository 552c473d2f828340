// The language server: which message goes to which feature.
import {
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../../package.json";
import { createParser } from "../syntax/index.js";
import { InputError } from "../workspace/file-system.js";
import { ACTION_KINDS, codeActions, resolveAction } from "./code-actions.js";
import { codeLenses } from "./code-lenses.js";
import { Commands, SERVER_COMMANDS } from "./commands.js";
import { Context } from "./context.js";
import { Diagnostics } from "./diagnostics.js";
import { ClientFollower } from "./follow-client.js";
import type { ServerHost } from "./host.js";
import { Indexer } from "./indexer.js";
import { migrateFolder } from "./migration.js";
import { lackingModules } from "./modules.js";
import {
  REQUESTS,
  type InitializationOptions,
  type MigrateParams,
  type ModulesParams,
  type SourcesParams,
  type TranslateParams,
} from "./protocol.js";
import { sourcesOf } from "./sources.js";
import { hover, translateDocument } from "./translation.js";

/** The extension's own read-only views. */
const IGNORED_SCHEME = "farport:";

export function startServer(connection: Connection, host: ServerHost): void {
  connection.onInitialize(async (params) => {
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    const [runtime, grammar] = await Promise.all([
      host.load(options.wasm?.runtime ?? host.installed("web-tree-sitter.wasm", options)),
      host.load(options.wasm?.grammar ?? host.installed("tree-sitter-fortran.wasm", options)),
    ]);
    const client = { connection, capabilities: params.capabilities ?? {}, options };
    const context = new Context(client, host, await createParser({ runtime, grammar }));
    return { capabilities: serve(context, params), serverInfo: { name: "Farport", version } };
  });
  connection.listen();
}

function serve(context: Context, params: InitializeParams): ServerCapabilities {
  const { connection, options } = context.client;
  const follower = new ClientFollower(context, params);
  const indexer = new Indexer(context);
  const diagnostics = new Diagnostics(context, indexer);
  const { desktop } = context.host;
  // The extension runs code itself, after it has made sure that the workspace is trusted.
  const commands = desktop && !options.clientCommands ? new Commands(context, desktop) : undefined;

  connection.onInitialized(() => {
    context.configured = follower.start();
    void context.configured.then(() => indexer.complete());
  });
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => document.uri.startsWith(IGNORED_SCHEME) || context.update(document));
  documents.onDidClose(({ document }) => {
    context.close(document);
    diagnostics.closed(context.pathOf(document.uri));
  });
  documents.listen(connection);

  /** For what the editor asks by itself: a failure is logged, since it would otherwise pop up at every keystroke. */
  const quietly = async <T>(fallback: T, work: () => Promise<T>): Promise<T> => {
    try {
      await context.configured;
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) connection.console.error((error as Error).stack ?? String(error));
      return fallback;
    }
  };
  /** For what the user asked for, which needs the whole project. */
  const thoroughly = async <T>(work: () => Promise<T>): Promise<T> => {
    await context.configured;
    await indexer.complete();
    return (async () => work())().catch((error: unknown) => {
      throw error instanceof ResponseError
        ? error
        : new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
    });
  };

  connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => ({
    kind: DocumentDiagnosticReportKind.Full,
    items: await quietly([], () => diagnostics.pull(context.pathOf(uri))),
  }));
  // A fix depends on whether the project holds FARLib.
  connection.onCodeAction((request) =>
    quietly([], () => thoroughly(() => context.withFiles(() => codeActions(context, request)))),
  );
  connection.onCodeActionResolve((action) => thoroughly(() => context.withFiles(() => resolveAction(context, action))));
  connection.onCodeLens(({ textDocument: { uri } }) =>
    quietly([], () => context.withFiles(() => codeLenses(context, uri))),
  );
  connection.onHover(({ textDocument: { uri }, position }) => quietly(null, () => hover(context, uri, position)));
  if (commands) {
    connection.onExecuteCommand(({ command, arguments: args }, token) =>
      thoroughly(() => commands.execute(command, args ?? [], token)),
    );
  }
  connection.onRequest(REQUESTS.sources, (request: SourcesParams) =>
    thoroughly(() => context.withFiles(() => sourcesOf(context, request))),
  );
  connection.onRequest(REQUESTS.modules, (request: ModulesParams) =>
    thoroughly(() => context.withFiles(() => lackingModules(context, request))),
  );
  connection.onRequest(REQUESTS.translate, (request: TranslateParams) =>
    thoroughly(() => translateDocument(context, request)),
  );
  connection.onRequest(REQUESTS.migrate, (request: MigrateParams, token) =>
    thoroughly(() =>
      migrateFolder(context, request, token, connection.window.attachWorkDoneProgress(request.workDoneToken)),
    ),
  );

  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    diagnosticProvider: { identifier: "farport", interFileDependencies: true, workspaceDiagnostics: false },
    codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
    codeLensProvider: {},
    hoverProvider: true,
    executeCommandProvider: commands && { commands: SERVER_COMMANDS },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
