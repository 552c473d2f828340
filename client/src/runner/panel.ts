import * as vscode from "vscode";
import type { SourceLine } from "../../../server/src/runner/session-protocol.js";
import { reportErrors } from "../commands.js";
import { baseName, isTypeScript, showPlace } from "../documents.js";
import { saveAsNotebook } from "../notebook/save-as-notebook.js";
import type { Cell, CellPhase, CellText, HostMessage, Outcome, ViewMessage } from "../shared/messages.js";
import { cellName, cellNumber } from "../shared/wording.js";
import { CellStore } from "./cell-store.js";
import type { Engine } from "./engine.js";
import { connectView } from "./webview.js";

export const RUNNER_VIEW = "farport.runner";

function describeInputs(inputs: string[]): string {
  const [verb, pronoun] = inputs.length === 1 ? ["has", "it"] : ["have", "them"];
  return `${inputs.join(", ")} ${verb} no value yet. Assign ${pronoun} in this cell, then run it.`;
}

/** The Farport Runner: a list of cells over one engine. Cells and variables outlast the closing of the panel. */
export class RunnerPanel implements vscode.WebviewPanelSerializer {
  private readonly store: CellStore;
  private panel: vscode.WebviewPanel | undefined;
  private loaded = false;
  /** Which cell to show once the page has loaded. */
  private wanted: HostMessage | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    readonly engine: Engine,
  ) {
    this.store = new CellStore(context.workspaceState);
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    if (this.panel) panel.dispose();
    else this.attach(panel);
  }

  open(): void {
    this.show(this.store.cells.at(-1) ?? this.add({}));
  }

  /** Runs a file in its own cell, which later runs of that file use again. */
  async runFile(uri: vscode.Uri, profile: boolean): Promise<void> {
    const file = { uri: uri.toString(), name: baseName(uri) };
    const cell = this.store.cells.find((each) => each.file?.uri === file.uri) ?? this.add({ file });
    this.show(cell, true);
    await this.run(cell, profile);
  }

  /** Makes a cell of a selection, and runs it unless it reads variables that have no value. */
  async runSelection(document: vscode.TextDocument, range: vscode.Range): Promise<void> {
    const near = document.uri.toString();
    if (isTypeScript(document)) {
      return this.addAndRun({ language: "typescript", text: document.getText(range), near });
    }
    const { code, inputs } = await this.engine.composeSelection(document, range);
    if (inputs.length === 0) return this.addAndRun({ text: code, near });
    this.show(this.add({ text: code, near, note: describeInputs(inputs) }));
  }

  restart(): void {
    this.engine.restart();
    this.post({ type: "notice", text: "Restarted: the variables were cleared." });
  }

  save(): Promise<void> {
    return saveAsNotebook(this.store.cells, this.engine);
  }

  private async addAndRun(text: Partial<CellText>): Promise<void> {
    const cell = this.add(text);
    this.show(cell, true);
    await this.run(cell, false);
  }

  private add(text: Partial<CellText>): Cell {
    const cell = this.store.add(text);
    this.announce(cell);
    return cell;
  }

  private announce(cell: Cell): void {
    this.post({ type: "added", cell, index: this.store.cells.indexOf(cell) });
  }

  private show(cell: Cell, preserveFocus = false): void {
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
      const options = { retainContextWhenHidden: true, enableFindWidget: true };
      this.attach(vscode.window.createWebviewPanel(RUNNER_VIEW, "Farport Runner", place, options));
    }
    const message: HostMessage = { type: "show", id: cell.id, focus: !preserveFocus };
    if (this.loaded) this.post(message);
    else this.wanted = message;
  }

  private attach(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.loaded = false;
      // Nothing would be left to stop an endless loop with.
      this.engine.stop();
    });
    connectView(panel, this.context.extensionUri, {
      kind: "runner",
      engine: this.engine,
      receive: reportErrors((message: ViewMessage) => this.receive(message)),
      reveal: reportErrors((at: SourceLine) => this.reveal(at)),
    });
  }

  private async receive(message: ViewMessage): Promise<void> {
    if ("id" in message) {
      const cell = this.store.find(message.id);
      return cell && this.receiveForCell(cell, message);
    }
    switch (message.type) {
      case "ready":
        this.loaded = true;
        this.post({ type: "cells", cells: this.store.cells });
        if (this.wanted) this.post(this.wanted);
        this.wanted = undefined;
        return;
      case "add":
        return this.show(this.add({ language: message.language }));
      case "undo-remove": {
        const cell = this.store.restore();
        return cell && this.announce(cell);
      }
      case "run-all":
        for (const cell of [...this.store.cells]) if ((await this.run(cell, false))?.status !== "done") break;
        return;
      case "stop":
        return this.engine.stop();
      case "restart":
        return this.restart();
      case "save":
        return this.save();
    }
  }

  private async receiveForCell(cell: Cell, message: ViewMessage): Promise<void> {
    if (message.type === "edit") this.store.edit(cell, message.edit);
    else if (message.type === "run") await this.run(cell, message.profile);
    else if (message.type === "open-file" && cell.file) await showPlace(vscode.Uri.parse(cell.file.uri));
    else if (message.type === "remove") {
      if (cell.phase !== "idle") this.engine.stop();
      this.store.remove(cell);
      this.post({ type: "removed", id: cell.id });
    } else if (message.type === "open-output") {
      const content = cell.output.map(({ text }) => text).join("");
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: "plaintext" }));
    }
  }

  private async run(cell: Cell, profile: boolean): Promise<Outcome | undefined> {
    const { id, language, text, stdin, file, near } = cell;
    if (cell.phase !== "idle") {
      this.post({ type: "notice", text: "That cell is still running." });
      return undefined;
    }
    cell.output = [];
    this.setPhase(cell, "waiting");
    const outcome = await this.engine.run({
      source: file ? vscode.Uri.parse(file.uri) : { language, text, path: cellName(id), form: "free" },
      near: near === undefined ? undefined : vscode.Uri.parse(near),
      stdin,
      profile,
      started: () => this.setPhase(cell, "running"),
      output: (stream, text) => {
        cell.output.push({ stream, text });
        this.post({ type: "output", id, chunk: { stream, text } });
      },
    });
    this.setPhase(cell, "idle", outcome);
    return outcome;
  }

  private setPhase(cell: Cell, phase: CellPhase, outcome?: Outcome): void {
    Object.assign(cell, { phase, outcome });
    this.post({ type: "phase", id: cell.id, phase, outcome });
  }

  private async reveal({ path, line, column }: SourceLine): Promise<void> {
    const id = cellNumber(path);
    const uri = this.engine.places.uriOf(path);
    if (uri) await showPlace(uri, line, column);
    else if (id !== undefined) this.post({ type: "show", id, line, focus: true });
  }

  private post(message: HostMessage): void {
    // A page that is still loading gets the whole state when it is ready.
    if (this.loaded) void this.panel?.webview.postMessage(message);
  }
}
