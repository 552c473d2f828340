import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { Session } from "../../server/src/runner/session-protocol.js";
import { registerCommands } from "./commands.js";
import { FORTRAN_LANGUAGES, isFortran, targetDocument } from "./documents.js";
import { markHints } from "./language/hint-marks.js";
import { Project } from "./language/project.js";
import { migrateWorkspace } from "./migrate/migrate-workspace.js";
import { SideBySide } from "./migrate/side-by-side.js";
import { verifyProgram } from "./migrate/verify.js";
import { writeModules } from "./migrate/write-modules.js";
import { Kernel } from "./notebook/kernel.js";
import { newNotebook, openExampleNotebook, openExampleProgram } from "./notebook/new-notebook.js";
import { type Platform, WASM_FILES } from "./platform.js";
import { READ_ONLY_SCHEME, ReadOnlyDocuments } from "./read-only-documents.js";
import { Engine, type EngineServices } from "./runner/engine.js";
import { RUNNER_VIEW, RunnerPanel } from "./runner/panel.js";
import { ProfileHints } from "./runner/profile-hints.js";
import { confirmTrust } from "./trust.js";

/** A URI from a menu, or its text from the language server. */
type Target = vscode.Uri | string | undefined;

let activeProject: Project | undefined;

function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

async function openSession(extension: vscode.Uri, platform: Platform): Promise<Session> {
  const read = (path: string): Thenable<Uint8Array> =>
    vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, path));
  const [runtime, grammar] = await Promise.all([read(WASM_FILES.runtime), read(WASM_FILES.grammar)]);
  const settings = vscode.workspace.getConfiguration("farport.runner");
  return platform.createSession({
    wasm: { runtime, grammar },
    maxOutputBytes: settings.get("maxOutputMegabytes", 2) * 2 ** 20,
    maxMemoryMegabytes: settings.get("maxMemoryMegabytes"),
  });
}

/** The selection, or where it is empty the cursor's line. */
function currentSelection(): [vscode.TextDocument, vscode.Range] {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("Select some code first.");
  const { document, selection } = editor;
  return [document, selection.isEmpty ? document.lineAt(selection.active).range : selection];
}

function registerRunner(context: vscode.ExtensionContext, services: EngineServices): vscode.Disposable[] {
  const runner = new RunnerPanel(context, new Engine(services));
  const runFile = (profile: boolean) => async (target: Target) =>
    confirmTrust() && runner.runFile((await targetDocument(target)).uri, profile);
  return [
    runner.engine,
    vscode.window.registerWebviewPanelSerializer(RUNNER_VIEW, runner),
    ...registerCommands({
      run: runFile(false),
      profile: runFile(true),
      async runSelection(target: Target, range?: Range) {
        if (!confirmTrust()) return;
        if (range) await runner.runSelection(await targetDocument(target), asRange(range));
        else await runner.runSelection(...currentSelection());
      },
      openRunner: () => runner.open(),
      stop: () => runner.engine.stop(),
      restart: () => runner.restart(),
      saveAsNotebook: () => runner.save(),
    }),
  ];
}

function registerNotebooks(
  { extension, extensionUri }: vscode.ExtensionContext,
  services: EngineServices,
): vscode.Disposable[] {
  const kernel = new Kernel(extension, services);
  return [
    kernel,
    ...registerCommands({
      newNotebook: async () => kernel.select(await newNotebook()),
      openExampleNotebook: async () => kernel.select(await openExampleNotebook(extensionUri)),
      openExampleProgram: () => openExampleProgram(extensionUri),
      profileCell: (cell?: vscode.NotebookCell) => kernel.profile(cell),
      restartKernel: () => kernel.restart(),
      showVariables: () => kernel.showVariables(),
    }),
  ];
}

function registerHints(hints: ProfileHints): vscode.Disposable[] {
  return [
    vscode.languages.registerInlayHintsProvider(FORTRAN_LANGUAGES, hints),
    vscode.workspace.onDidChangeTextDocument((event) => hints.follow(event)),
    ...registerCommands({ clearHints: () => hints.clear() }),
  ];
}

function registerMigration(project: Project, platform: Platform): vscode.Disposable[] {
  const documents = new ReadOnlyDocuments();
  const sideBySide = new SideBySide(project, documents);
  void vscode.commands.executeCommand("setContext", "farport.canVerify", platform.verify !== undefined);
  return [
    sideBySide,
    vscode.workspace.registerTextDocumentContentProvider(READ_ONLY_SCHEME, documents),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => documents.forget(uri)),
    ...registerCommands({
      // A menu passes its own context as the second argument.
      translate: async (target: Target, range?: Range) =>
        sideBySide.open(await targetDocument(target), range?.start && asRange(range)),
      migrate: () => migrateWorkspace(project, documents),
      verify: async (target: Target) =>
        confirmTrust() && verifyProgram(await targetDocument(target), platform, project, documents),
      writeModules: async (target: Target) =>
        writeModules(project, (await targetDocument(target).catch(() => undefined))?.uri),
    }),
  ];
}

/** The extension also wakes for notebooks in other languages; the server waits until there is Fortran. */
function registerServer(project: Project): vscode.Disposable[] {
  // The language client reports its own failure to start.
  const startFor = (document: vscode.TextDocument): void =>
    void (isFortran(document) && project.start().catch(() => {}));
  vscode.workspace.textDocuments.forEach(startFor);
  return [
    markHints(),
    vscode.workspace.onDidOpenTextDocument(startFor),
    ...registerCommands({ restartServer: () => project.stop().then(() => project.start()) }),
  ];
}

export function activateOn(context: vscode.ExtensionContext, platform: Platform): void {
  const project = (activeProject = new Project(platform));
  const services = {
    project,
    hints: new ProfileHints(),
    openSession: () => openSession(context.extensionUri, platform),
  };
  context.subscriptions.push(
    ...registerServer(project),
    ...registerRunner(context, services),
    ...registerNotebooks(context, services),
    ...registerHints(services.hints),
    ...registerMigration(project, platform),
  );
}

export async function deactivate(): Promise<void> {
  await activeProject?.stop();
}
