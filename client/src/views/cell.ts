import type { CellLanguage, RunResult } from "../../../server/src/runner/session-protocol.js";
import type { Cell, CellEdit, CellPhase, Outcome, ViewMessage } from "../shared/messages.js";
import { cellName } from "../shared/wording.js";
import { CellOutput } from "./cell-output.js";
import { CodeEditor } from "./code-editor.js";
import { element, fill, icon, iconButton, link, type Part, select } from "./dom.js";
import type { Inspector } from "./inspector.js";

const LANGUAGES: [CellLanguage, string][] = [
  ["fortran", "Fortran"],
  ["typescript", "TypeScript"],
];

const VERDICTS: Record<RunResult["status"], [icon: string, text: string]> = {
  done: ["check", "Done"],
  refused: ["error", "Not run"],
  failed: ["error", "Failed"],
  stopped: ["debug-stop", "Stopped"],
  "too-much-output": ["warning", "Ended"],
  "out-of-memory": ["warning", "Ended"],
};

export interface CellSurroundings {
  inspector: Inspector;
  send(message: ViewMessage): void;
  /** Moves to the next cell, adding one if there is none. */
  advance(language: CellLanguage): void;
}

/** One cell of the runner panel. */
export class CellView implements Part {
  readonly node: HTMLElement;
  readonly output: CellOutput;
  private readonly editor: CodeEditor | undefined;
  private readonly status = element("span", { class: "status", role: "status" });
  private readonly stdin = element("textarea", { rows: "2", spellcheck: "false" });
  private readonly stdinField = element("label", { class: "stdin" }, "Standard input", this.stdin);

  constructor(
    readonly cell: Cell,
    private readonly surroundings: CellSurroundings,
  ) {
    const { id, file, note } = cell;
    this.output = new CellOutput(surroundings.inspector, () => surroundings.send({ type: "open-output", id }));
    this.editor = file ? undefined : this.createEditor();
    this.stdin.value = cell.stdin;
    this.stdin.addEventListener("input", () => this.edit({ stdin: this.stdin.value }));
    this.stdinField.hidden = cell.stdin === "";
    this.node = element(
      "section",
      { class: "cell", "aria-label": file?.name ?? cellName(id) },
      this.createBar(),
      note !== undefined && element("p", { class: "message warning", role: "note" }, note),
      this.editor?.node,
      this.stdinField,
      this.output.node,
    );
    this.setPhase(cell.phase, cell.outcome);
    for (const chunk of cell.output) this.output.append(chunk);
  }

  setPhase(phase: CellPhase, outcome?: Outcome): void {
    this.cell.phase = phase;
    this.node.dataset.state = outcome?.status ?? phase;
    if (phase !== "idle") {
      this.output.clear();
      this.editor?.markFaults([]);
    }
    if (phase === "waiting") fill(this.status, icon("history"), "Waiting");
    else if (phase === "running") fill(this.status, icon("loading codicon-modifier-spin"), "Running");
    else if (outcome) this.finish(outcome);
    else fill(this.status);
  }

  focus(line?: number): void {
    if (this.editor) this.editor.focus(line);
    else this.node.querySelector("button")?.focus();
  }

  dispose(): void {
    this.editor?.dispose();
    this.output.dispose();
    this.node.remove();
  }

  private finish(outcome: Outcome): void {
    const [symbol, text] = VERDICTS[outcome.status];
    const time = outcome.status === "refused" ? "" : ` ${outcome.seconds.toFixed(outcome.seconds < 10 ? 2 : 0)} s`;
    fill(this.status, icon(symbol), text + time);
    this.output.finish(outcome);
    // A program that ran out of input shows where to give it some.
    if (outcome.messages.some(({ message }) => /end of file/i.test(message))) this.stdinField.hidden = false;
    const places = outcome.messages.flatMap(({ severity, at }) => (severity === "error" && at ? [at] : []));
    this.editor?.markFaults(places.filter(({ path }) => path === cellName(this.cell.id)).map(({ line }) => line));
  }

  private createEditor(): CodeEditor {
    const { id, language, text } = this.cell;
    const runAndAdvance = (): void => {
      this.run(false);
      this.surroundings.advance(this.cell.language);
    };
    return new CodeEditor({
      label: `Code of ${cellName(id)}`,
      language,
      text,
      changed: (text) => this.edit({ text }),
      keys: { "Mod-Enter": () => this.run(false), "Mod-Alt-Enter": () => this.run(true), "Shift-Enter": runAndAdvance },
    });
  }

  private createBar(): HTMLElement {
    const { id, file, language } = this.cell;
    const { send } = this.surroundings;
    const choose = (value: string): void => {
      this.edit({ language: value as CellLanguage });
      this.editor?.setLanguage(this.cell.language);
    };
    const toggleStdin = (): void => {
      // Input that is in force stays in sight.
      this.stdinField.hidden = !this.stdinField.hidden && this.stdin.value === "";
      this.stdin.focus();
    };
    return element(
      "div",
      { class: "bar" },
      iconButton("play", "Run", () => this.run(false)),
      iconButton("graph-line", "Profile", () => this.run(true)),
      file ? link(file.name, () => send({ type: "open-file", id })) : element("span", { class: "muted" }, cellName(id)),
      !file && select("Language", LANGUAGES, language, choose),
      this.status,
      iconButton("record-keys", "Supply input", toggleStdin),
      iconButton("trash", "Delete cell", () => send({ type: "remove", id })),
    );
  }

  private run(profile: boolean): void {
    this.surroundings.send({ type: "run", id: this.cell.id, profile });
  }

  private edit(edit: CellEdit): void {
    Object.assign(this.cell, edit);
    this.surroundings.send({ type: "edit", id: this.cell.id, edit });
  }
}
