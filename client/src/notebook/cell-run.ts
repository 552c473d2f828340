import * as vscode from "vscode";
import { FIXED_FORM, isTypeScript } from "../documents.js";
import type { Engine } from "../runner/engine.js";
import type { Outcome } from "../shared/messages.js";
import { cellName } from "../shared/wording.js";
import { type NotebookOutput, outputsOf } from "./outputs.js";
import { stdinOf } from "./stdin.js";

const Item = vscode.NotebookCellOutputItem;

function itemsOf(output: NotebookOutput): vscode.NotebookCellOutputItem[] {
  if (output.output_type === "stream") return [Item[output.name](output.text)];
  if (output.output_type === "error") {
    return [Item.error({ name: output.ename, message: output.evalue, stack: output.traceback.join("\n") })];
  }
  return Object.entries(output.data).map(([mime, content]) =>
    typeof content === "string" ? Item.text(content, mime) : Item.json(content, mime),
  );
}

/** Runs one cell, and writes what comes of it into the notebook. */
export async function runCell(
  execution: vscode.NotebookCellExecution,
  engine: Engine,
  profile: boolean,
): Promise<Outcome> {
  const { document, index, notebook } = execution.cell;
  const [path, text] = [cellName(index + 1), document.getText()];
  engine.places.remember(path, document.uri);
  execution.start(Date.now());

  // Each write waits for the one before, which may have made the output that it adds to.
  let written = execution.clearOutput();
  const write = (step: () => Thenable<void>): void => void (written = written.then(step));
  let current: { stream: string; output: vscode.NotebookCellOutput } | undefined;
  const print = (stream: "stdout" | "stderr", printed: string): void => {
    const item = Item[stream](printed);
    const continued = current?.stream === stream ? current.output : undefined;
    const output = continued ?? new vscode.NotebookCellOutput([item]);
    current = { stream, output };
    write(() => (continued ? execution.appendOutputItems(item, output) : execution.appendOutput(output)));
  };

  const language = isTypeScript(document) ? "typescript" : "fortran";
  const outcome = await engine.run({
    source: { language, path, text, form: document.languageId === FIXED_FORM ? "fixed" : "free" },
    near: notebook.uri,
    stdin: stdinOf(text),
    profile,
    started() {},
    output: print,
  });
  write(() => execution.appendOutput(outputsOf(outcome).map((each) => new vscode.NotebookCellOutput(itemsOf(each)))));
  // A cell that was deleted meanwhile takes no output; its execution must end all the same.
  await written.then(undefined, () => {});
  execution.end(outcome.status === "done", Date.now());
  return outcome;
}
