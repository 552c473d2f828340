import * as vscode from "vscode";
import type { MigrateResult } from "../../../server/src/lsp/protocol.js";
import type { Project } from "../language/project.js";
import type { ReadOnlyDocuments } from "../read-only-documents.js";
import { counted } from "../shared/wording.js";
import { writeFiles } from "./write-files.js";

async function chooseFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new Error("Open the folder that holds the Fortran first.");
  if (folders.length === 1) return folders[0];
  return vscode.window.showWorkspaceFolderPick({ placeHolder: "The folder to migrate" });
}

function askDestination({ name }: vscode.WorkspaceFolder): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: `Migrate ${name} to TypeScript`,
    prompt: `The folder for the new project, relative to ${name}.`,
    value: "typescript",
    ignoreFocusOut: true,
    validateInput: (value) => (value.trim() === "" || /^([\\/]|\w:)/.test(value) ? "Give a relative path." : undefined),
  });
}

/** A project has at most one main program. Null leaves them all out. */
async function chooseProgram(uris: string[]): Promise<string | null> {
  const programs = uris.map((uri) => ({ label: vscode.workspace.asRelativePath(vscode.Uri.parse(uri), false), uri }));
  const library = { label: "None", description: "migrate the rest as a library", uri: null };
  const choice = await vscode.window.showQuickPick([...programs, library], {
    placeHolder: "Which main program should the project run?",
    ignoreFocusOut: true,
  });
  if (!choice) throw new vscode.CancellationError();
  return choice.uri;
}

function translateFolder(
  project: Project,
  { uri, name }: vscode.WorkspaceFolder,
  out: vscode.Uri,
  program?: string | null,
): Thenable<MigrateResult> {
  const checks = vscode.workspace.getConfiguration("farport", uri).get("migrate.checks", true);
  const options = { location: vscode.ProgressLocation.Notification, title: `Migrating ${name}`, cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    let reached = 0;
    const report = (message: string | undefined, percentage = reached): void => {
      progress.report({ message, increment: percentage - reached });
      reached = percentage;
    };
    return new Promise((resolve, reject) => {
      token.onCancellationRequested(() => {
        void vscode.window.showInformationMessage("The migration was cancelled. Nothing was written.");
        reject(new vscode.CancellationError());
      });
      project
        .migrate({ folderUri: uri.toString(), outUri: out.toString(), program, checks }, report, token)
        .then(resolve, reject);
    });
  });
}

/** Translates a workspace folder into a TypeScript project, and shows the report. */
export async function migrateWorkspace(project: Project, documents: ReadOnlyDocuments): Promise<void> {
  const folder = await chooseFolder();
  const destination = folder && (await askDestination(folder))?.trim();
  if (!folder || !destination) return;
  const out = vscode.Uri.joinPath(folder.uri, destination);
  const first = await translateFolder(project, folder, out);
  const { files, report } = first.programs
    ? await translateFolder(project, folder, out, await chooseProgram(first.programs))
    : first;
  const written = await writeFiles(out, files);

  const page = documents.uriFor(folder.uri, "Migration report.md");
  documents.write(page, report);
  await vscode.commands.executeCommand("markdown.showPreview", page);
  if (files.length === 0) throw new Error("Nothing was migrated. The report says why.");
  void vscode.window.showInformationMessage(`Wrote ${counted(written.length, "file")} to ${destination}.`);
}
