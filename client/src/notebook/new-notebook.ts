import * as vscode from "vscode";
import { FREE_FORM, NOTEBOOK_TYPE } from "../documents.js";
import { notebookText } from "./ipynb.js";

interface StoredNotebook {
  cells: { cell_type: string; source: string[]; metadata: { vscode?: { languageId: string } } }[];
}

/** Opens a copy of a notebook that has no file yet, so that the user can change and save it freely. */
async function openUntitled(text: string): Promise<vscode.NotebookEditor> {
  const { cells, ...metadata } = JSON.parse(text) as StoredNotebook;
  const data = new vscode.NotebookData(
    cells.map((cell) => {
      const kind = cell.cell_type === "code" ? vscode.NotebookCellKind.Code : vscode.NotebookCellKind.Markup;
      return new vscode.NotebookCellData(kind, cell.source.join(""), cell.metadata.vscode?.languageId ?? "markdown");
    }),
  );
  data.metadata = metadata;
  return vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(NOTEBOOK_TYPE, data));
}

export function newNotebook(): Promise<vscode.NotebookEditor> {
  return openUntitled(notebookText([{ languageId: FREE_FORM, text: "", outputs: [] }]));
}

async function readExample(extension: vscode.Uri, name: string): Promise<string> {
  return new TextDecoder().decode(
    await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "walkthrough", name)),
  );
}

export async function openExampleNotebook(extension: vscode.Uri): Promise<vscode.NotebookEditor> {
  return openUntitled(await readExample(extension, "tour.ipynb"));
}

export async function openExampleProgram(extension: vscode.Uri): Promise<void> {
  const content = await readExample(extension, "collatz.f90");
  const open = vscode.workspace.textDocuments.find(
    ({ isUntitled, getText }) => isUntitled && getText().includes("program collatz"),
  );
  const document = open ?? (await vscode.workspace.openTextDocument({ content, language: FREE_FORM }));
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
