import * as vscode from "vscode";
import { reportErrors } from "../commands.js";
import { FORTRAN_LANGUAGES, isFortran, NOTEBOOK_TYPE, TYPESCRIPT_LANGUAGES } from "../documents.js";
import { Engine, type EngineServices } from "../runner/engine.js";
import type { InspectRequest } from "../shared/messages.js";
import { confirmTrust } from "../trust.js";
import { NotebookState } from "./notebook-state.js";

const KERNEL = "farport";
const RENDERER = "farport.outputs";

/** The Farport kernel for .ipynb files. Each notebook has a state of its own. */
export class Kernel implements vscode.Disposable {
  private readonly controller = vscode.notebooks.createNotebookController(KERNEL, NOTEBOOK_TYPE, "Farport");
  private readonly messaging = vscode.notebooks.createRendererMessaging(RENDERER);
  private readonly states = new Map<vscode.NotebookDocument, NotebookState>();
  private readonly selected = new WeakSet<vscode.NotebookDocument>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly extension: vscode.Extension<unknown>,
    private readonly services: EngineServices,
  ) {
    const { controller } = this;
    controller.description = "Fortran and TypeScript";
    controller.supportedLanguages = [...FORTRAN_LANGUAGES, ...TYPESCRIPT_LANGUAGES];
    controller.supportsExecutionOrder = true;
    controller.executeHandler = (cells, notebook) => this.execute(notebook, cells, false);
    controller.interruptHandler = (notebook) => this.stateOf(notebook).stop();
    this.subscriptions = vscode.Disposable.from(
      controller,
      controller.onDidChangeSelectedNotebooks(({ notebook, selected }) => {
        if (selected) this.selected.add(notebook);
        else this.close(notebook);
      }),
      vscode.workspace.onDidOpenNotebookDocument((notebook) => this.offer(notebook)),
      vscode.workspace.onDidCloseNotebookDocument((notebook) => this.close(notebook)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.states.forEach((state) => state.forgetFault(document.uri));
      }),
      this.messaging.onDidReceiveMessage(reportErrors(({ editor, message }) => this.answer(editor, message))),
    );
    for (const notebook of vscode.workspace.notebookDocuments) this.offer(notebook);
  }

  async select(notebookEditor: vscode.NotebookEditor): Promise<void> {
    const choice = { notebookEditor, id: KERNEL, extension: this.extension.id };
    await vscode.commands.executeCommand("notebook.selectKernel", choice);
  }

  /** Profiles a cell, by default the selected one. */
  async profile(cell?: vscode.NotebookCell): Promise<void> {
    const editor = this.activeEditor();
    const target = cell ?? editor.notebook.cellAt(editor.selection.start);
    if (!this.selected.has(target.notebook)) await this.select(editor);
    await this.execute(target.notebook, [target], true);
  }

  restart(): void {
    this.stateOf(this.activeEditor().notebook).restart();
    vscode.window.setStatusBarMessage("Farport: restarted; the variables were cleared", 5000);
  }

  showVariables(): void {
    this.stateOf(this.activeEditor().notebook).showVariables(this.extension.extensionUri);
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const notebook of [...this.states.keys()]) this.close(notebook);
  }

  private async execute(
    notebook: vscode.NotebookDocument,
    cells: vscode.NotebookCell[],
    profile: boolean,
  ): Promise<void> {
    if (!confirmTrust()) return;
    const executions = cells.map((cell) => this.controller.createNotebookCellExecution(cell));
    await this.stateOf(notebook).enqueue(executions, profile);
  }

  /** Suggests this kernel for a Fortran notebook, and leaves any other alone. */
  private offer(notebook: vscode.NotebookDocument): void {
    if (notebook.notebookType !== NOTEBOOK_TYPE || !notebook.getCells().some(({ document }) => isFortran(document)))
      return;
    this.controller.updateNotebookAffinity(notebook, vscode.NotebookControllerAffinity.Preferred);
  }

  private async answer(editor: vscode.NotebookEditor, request: InspectRequest): Promise<void> {
    const state = this.stateOf(editor.notebook);
    if (request.type === "reveal") await state.reveal(request.at);
    else await this.messaging.postMessage(await state.engine.answerSlice(request.ticket, request.request), editor);
  }

  private activeEditor(): vscode.NotebookEditor {
    const editor = vscode.window.activeNotebookEditor ?? vscode.window.visibleNotebookEditors[0];
    if (!editor) throw new Error("Open a notebook first.");
    return editor;
  }

  private stateOf(notebook: vscode.NotebookDocument): NotebookState {
    const state = this.states.get(notebook) ?? new NotebookState(notebook, new Engine(this.services));
    this.states.set(notebook, state);
    return state;
  }

  private close(notebook: vscode.NotebookDocument): void {
    this.selected.delete(notebook);
    this.states.get(notebook)?.dispose();
    this.states.delete(notebook);
  }
}
