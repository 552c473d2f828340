import * as vscode from "vscode";

export const FREE_FORM = "FortranFreeForm";
export const FIXED_FORM = "FortranFixedForm";
/** Notebooks from other tools call the language "fortran". */
export const FORTRAN_LANGUAGES = [FREE_FORM, FIXED_FORM, "fortran"];
/** TypeScript under a name of its own: VS Code's checker would call every variable of another cell undeclared. */
export const TYPESCRIPT_CELL = "farport-typescript";
export const TYPESCRIPT_LANGUAGES = [TYPESCRIPT_CELL, "typescript"];
export const NOTEBOOK_TYPE = "jupyter-notebook";

export function isFortran(document: vscode.TextDocument): boolean {
  return FORTRAN_LANGUAGES.includes(document.languageId);
}

export function isTypeScript(document: vscode.TextDocument): boolean {
  return TYPESCRIPT_LANGUAGES.includes(document.languageId);
}

export function baseName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

export function sameUri(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

/** The document that a command was given, as a URI or its text, or else the Fortran that the user is looking at. */
export async function targetDocument(target?: vscode.Uri | string): Promise<vscode.TextDocument> {
  if (target) return vscode.workspace.openTextDocument(typeof target === "string" ? vscode.Uri.parse(target) : target);
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find((each) => each && isFortran(each.document));
  if (!editor) throw new Error("Open a Fortran file first.");
  return editor.document;
}

export function editorOf(uri: vscode.Uri): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find(({ document }) => sameUri(document.uri, uri));
}

/** Unlike `ViewColumn.Beside`, this shares the runner's locked column instead of opening a third. */
export function columnBeside(uri: vscode.Uri): vscode.ViewColumn {
  const column = editorOf(uri)?.viewColumn;
  return column === undefined ? vscode.ViewColumn.Beside : column + 1;
}

/** Shows a place in the editor that already has its document, or else in the first column. Counted from 1. */
export async function showPlace(uri: vscode.Uri, line?: number, column = 1): Promise<void> {
  const position = line === undefined ? undefined : new vscode.Position(Math.max(0, line - 1), Math.max(0, column - 1));
  await vscode.window.showTextDocument(uri, {
    viewColumn: editorOf(uri)?.viewColumn ?? vscode.ViewColumn.One,
    selection: position && new vscode.Range(position, position),
  });
}

export async function readIfPresent(uri: vscode.Uri): Promise<Uint8Array | undefined> {
  try {
    return await vscode.workspace.fs.readFile(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === "FileNotFound") return undefined;
    throw error;
  }
}
