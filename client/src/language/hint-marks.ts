import * as vscode from "vscode";
import { isFortran } from "../documents.js";

function hintRanges({ uri }: vscode.TextDocument): vscode.Range[] {
  return vscode.languages
    .getDiagnostics(uri)
    .filter(({ source, severity }) => source === "farport" && severity === vscode.DiagnosticSeverity.Hint)
    .map(({ range }) => range);
}

/** Underlines the whole of each hint. VS Code marks one with three dots, and a resize worth replacing would go unseen. */
export function markHints(): vscode.Disposable {
  const mark = vscode.window.createTextEditorDecorationType({
    borderWidth: "0 0 2px",
    borderStyle: "dotted",
    borderColor: new vscode.ThemeColor("editorInfo.foreground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.infoForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Right,
  });
  const refresh = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      if (isFortran(editor.document)) editor.setDecorations(mark, hintRanges(editor.document));
    }
  };
  return vscode.Disposable.from(
    mark,
    vscode.languages.onDidChangeDiagnostics(refresh),
    vscode.window.onDidChangeVisibleTextEditors(refresh),
  );
}
