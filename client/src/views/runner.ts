import type { CellLanguage } from "../../../server/src/runner/session-protocol.js";
import type { Cell, HostMessage, ViewMessage } from "../shared/messages.js";
import { CellView } from "./cell.js";
import { type Child, element, fill, iconButton, link } from "./dom.js";
import type { Inspector } from "./inspector.js";

/** The toolbar and the cells of the runner panel. The extension holds the cells; this only shows them. */
export class RunnerView {
  readonly toolbar: HTMLElement;
  readonly list = element("div", { class: "cells" });
  private readonly notice = element("span", { class: "notice", role: "status" });
  private readonly stop: HTMLButtonElement;
  private cells: CellView[] = [];

  constructor(
    private readonly send: (message: ViewMessage) => void,
    private readonly inspector: Inspector,
  ) {
    const tool = (symbol: string, label: string, message: ViewMessage, text = label): HTMLButtonElement =>
      iconButton(symbol, label, () => send(message), text);
    this.stop = tool("debug-stop", "Stop", { type: "stop" });
    this.toolbar = element(
      "header",
      { class: "toolbar" },
      tool("add", "Add a Fortran cell", { type: "add", language: "fortran" }, "Fortran"),
      tool("add", "Add a TypeScript cell", { type: "add", language: "typescript" }, "TypeScript"),
      tool("run-all", "Run all", { type: "run-all" }),
      this.stop,
      tool("debug-restart", "Restart", { type: "restart" }),
      tool("save", "Save as notebook", { type: "save" }, "Save"),
      this.notice,
    );
  }

  receive(message: HostMessage): void {
    const view = "id" in message ? this.cells.find(({ cell }) => cell.id === message.id) : undefined;
    switch (message.type) {
      case "cells":
        for (const old of this.cells.splice(0)) old.dispose();
        message.cells.forEach((cell, index) => this.insert(cell, index));
        break;
      case "added":
        this.say();
        this.insert(message.cell, message.index);
        break;
      case "removed":
        if (view) this.remove(view);
        break;
      case "phase":
        if (message.phase === "waiting") this.say();
        view?.setPhase(message.phase, message.outcome);
        break;
      case "output":
        view?.output.append(message.chunk);
        break;
      case "show":
        if (message.focus) view?.focus(message.line);
        view?.node.scrollIntoView({ block: "nearest" });
        break;
      case "notice":
        this.say(message.text);
        break;
    }
    this.stop.disabled = this.cells.every(({ cell }) => cell.phase === "idle");
  }

  private insert(cell: Cell, index: number): void {
    const advance = (language: CellLanguage): void => {
      const next = this.cells[this.cells.indexOf(view) + 1];
      if (next) next.focus();
      else this.send({ type: "add", language });
    };
    const view: CellView = new CellView(cell, { send: this.send, inspector: this.inspector, advance });
    this.list.insertBefore(view.node, this.cells[index]?.node ?? null);
    this.cells.splice(index, 0, view);
  }

  private remove(view: CellView): void {
    this.cells = this.cells.filter((other) => other !== view);
    view.dispose();
    const undo = link("Undo", () => this.send({ type: "undo-remove" }));
    this.say("Cell deleted. ", undo);
    undo.focus();
  }

  private say(...content: Child[]): void {
    fill(this.notice, ...content);
  }
}
