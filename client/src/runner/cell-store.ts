import type * as vscode from "vscode";
import type { Cell, CellEdit, CellText } from "../shared/messages.js";

const KEY = "farport.runner.cells";

interface Stored {
  version: 1;
  cells: CellText[];
}

/** The panel's cells. Their text is saved at every change, and so outlives the panel, the worker and the window. */
export class CellStore {
  readonly cells: Cell[];
  private removed: { cell: Cell; index: number } | undefined;

  constructor(private readonly memory: vscode.Memento) {
    const stored = memory.get<Stored>(KEY)?.cells ?? [];
    this.cells = stored.map((text) => ({ ...text, phase: "idle", output: [] }));
  }

  find(id: number): Cell | undefined {
    return this.cells.find((cell) => cell.id === id);
  }

  add(text: Partial<Omit<CellText, "id">>): Cell {
    const id = Math.max(this.removed?.cell.id ?? 0, ...this.cells.map((cell) => cell.id)) + 1;
    const cell: Cell = { id, language: "fortran", text: "", stdin: "", ...text, phase: "idle", output: [] };
    this.cells.push(cell);
    this.save();
    return cell;
  }

  edit(cell: Cell, edit: CellEdit): void {
    Object.assign(cell, edit);
    this.save();
  }

  remove(cell: Cell): void {
    this.removed = { cell, index: this.cells.indexOf(cell) };
    this.cells.splice(this.removed.index, 1);
    this.save();
  }

  /** Puts back the cell that was removed last. */
  restore(): Cell | undefined {
    if (!this.removed) return undefined;
    const { cell, index } = this.removed;
    this.removed = undefined;
    this.cells.splice(index, 0, cell);
    this.save();
    return cell;
  }

  private save(): void {
    const cells = this.cells.map(({ id, language, text, stdin, file, near, note }) => {
      return { id, language, text, stdin, file, near, note };
    });
    void this.memory.update(KEY, { version: 1, cells } satisfies Stored);
  }
}
