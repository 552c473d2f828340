import * as vscode from "vscode";
import type { RunMessage, SourceLine } from "../../../server/src/runner/session-protocol.js";
import { baseName, showPlace } from "../documents.js";
import type { Engine } from "../runner/engine.js";
import { connectView } from "../runner/webview.js";
import { cellNumber } from "../shared/wording.js";
import { runCell } from "./cell-run.js";

/** What one open notebook has running: its engine, its waiting cells and its view of the variables. */
export class NotebookState implements vscode.Disposable {
  private readonly waiting: { execution: vscode.NotebookCellExecution; profile: boolean }[] = [];
  private readonly faults = vscode.languages.createDiagnosticCollection();
  private working = false;
  private count = 0;
  private variables: vscode.WebviewPanel | undefined;

  constructor(
    private readonly notebook: vscode.NotebookDocument,
    readonly engine: Engine,
  ) {}

  /** Runs cells in turn. As in Jupyter, one that fails cancels those behind it. */
  async enqueue(executions: vscode.NotebookCellExecution[], profile: boolean): Promise<void> {
    this.waiting.push(...executions.map((execution) => ({ execution, profile })));
    if (this.working) return;
    this.working = true;
    try {
      for (let next; (next = this.waiting.shift());) {
        this.faults.clear();
        next.execution.executionOrder = ++this.count;
        const { status, messages } = await runCell(next.execution, this.engine, next.profile);
        if (status === "failed") this.markFault(messages);
        if (status !== "done") this.cancelWaiting();
      }
    } finally {
      this.working = false;
    }
  }

  stop(): void {
    this.cancelWaiting();
    this.engine.stop();
  }

  restart(): void {
    this.cancelWaiting();
    this.engine.restart();
    this.faults.clear();
    this.count = 0;
  }

  forgetFault(document: vscode.Uri): void {
    this.faults.delete(document);
  }

  showVariables(extension: vscode.Uri): void {
    if (this.variables) return this.variables.reveal();
    const title = `Variables: ${baseName(this.notebook.uri)}`;
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.variables = vscode.window.createWebviewPanel("farport.variables", title, place);
    this.variables.onDidDispose(() => (this.variables = undefined));
    connectView(this.variables, extension, { kind: "variables", engine: this.engine, reveal: (at) => this.reveal(at) });
  }

  async reveal({ path, line, column }: SourceLine): Promise<void> {
    const uri = this.uriOf(path);
    if (uri) await showPlace(uri, line, column);
  }

  dispose(): void {
    this.waiting.length = 0;
    this.variables?.dispose();
    this.faults.dispose();
    this.engine.dispose();
  }

  /** Outputs that were saved name places which this session has not met. */
  private uriOf(path: string): vscode.Uri | undefined {
    const number = cellNumber(path);
    const folder = vscode.workspace.getWorkspaceFolder(this.notebook.uri)?.uri;
    const guess = number ? this.notebook.cellAt(number - 1).document.uri : folder && vscode.Uri.joinPath(folder, path);
    return this.engine.places.uriOf(path) ?? guess;
  }

  private markFault(messages: RunMessage[]): void {
    const { at, message } = messages.find(({ severity }) => severity === "error") ?? {};
    const uri = at && this.engine.places.uriOf(at.path);
    if (!uri || !message) return;
    const range = new vscode.Range(at.line - 1, 0, at.line - 1, Number.MAX_SAFE_INTEGER);
    this.faults.set(uri, [Object.assign(new vscode.Diagnostic(range, message), { source: "Farport run" })]);
  }

  private cancelWaiting(): void {
    for (const { execution } of this.waiting.splice(0)) execution.end(undefined);
  }
}
