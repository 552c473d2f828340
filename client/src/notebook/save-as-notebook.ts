import * as vscode from "vscode";
import { FIXED_FORM, FREE_FORM, NOTEBOOK_TYPE, TYPESCRIPT_CELL } from "../documents.js";
import type { Engine } from "../runner/engine.js";
import type { Cell } from "../shared/messages.js";
import { type CodeCell, notebookText } from "./ipynb.js";
import { type NotebookOutput, outputsOf } from "./outputs.js";
import { withStdin } from "./stdin.js";

async function codeCellOf(cell: Cell, engine: Engine): Promise<CodeCell> {
  const { language, stdin, output, outcome } = cell;
  const printed = output.map(({ stream, text }): NotebookOutput => ({ output_type: "stream", name: stream, text }));
  const outputs = [...printed, ...(outcome ? outputsOf(outcome) : [])];
  const source = cell.file ? (await engine.sources(vscode.Uri.parse(cell.file.uri))).file : undefined;
  const fortran = source?.form === "fixed" ? FIXED_FORM : FREE_FORM;
  const text = withStdin(source?.text ?? cell.text, stdin, language);
  return { languageId: language === "fortran" ? fortran : TYPESCRIPT_CELL, text, outputs };
}

/** Writes the runner's cells with their outputs where the user chooses, and opens the notebook. */
export async function saveAsNotebook(cells: Cell[], engine: Engine): Promise<void> {
  const text = notebookText(await Promise.all(cells.map((cell) => codeCellOf(cell, engine))));
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    title: "Save the runner as a notebook",
    defaultUri: folder && vscode.Uri.joinPath(folder, "runner.ipynb"),
    filters: { Notebook: ["ipynb"] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
  await vscode.commands.executeCommand("vscode.openWith", target, NOTEBOOK_TYPE);
}
