import * as vscode from "vscode";
import { baseName, columnBeside } from "../documents.js";
import type { Project } from "../language/project.js";
import type { Platform } from "../platform.js";
import type { ReadOnlyDocuments } from "../read-only-documents.js";

/** Runs a program through gfortran and through Farport, and shows where they differ. */
export async function verifyProgram(
  document: vscode.TextDocument,
  { verify }: Platform,
  project: Project,
  documents: ReadOnlyDocuments,
): Promise<void> {
  if (!verify) throw new Error("Verifying needs gfortran, which a browser cannot run.");
  if (document.uri.scheme !== "file") throw new Error("Save the program first: gfortran reads it from the disk.");
  const sources = await project.sources(document.uri);
  const needed = new Set(Object.values(sources.uris));
  const unsaved = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && needed.has(uri.toString()));
  if (unsaved.length > 0) {
    const question = `gfortran reads from the disk. Save ${unsaved.map(({ uri }) => baseName(uri)).join(", ")}?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, "Save and Verify"))) return;
    await Promise.all(unsaved.map((each) => each.save()));
  }

  const name = baseName(document.uri);
  const { kind, report } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: `Verifying ${name} against gfortran`, cancellable: true },
    (_, token) => verify(sources, document.uri, token),
  );
  if (kind === "same") {
    return void vscode.window.showInformationMessage(`${name}: ${report.trim()}`);
  }
  const page = documents.uriFor(document.uri, `Verify ${name}.txt`);
  documents.write(page, report);
  await vscode.window.showTextDocument(page, { viewColumn: columnBeside(document.uri) });
  const summary = kind === "different" ? `gfortran and Farport differ on ${name}.` : `${name} could not be verified.`;
  void vscode.window.showWarningMessage(summary);
}
