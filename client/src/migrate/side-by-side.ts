import * as vscode from "vscode";
import type { DocumentProblem, TranslateResult } from "../../../server/src/lsp/protocol.js";
import { reportErrors } from "../commands.js";
import { baseName, columnBeside, editorOf, sameUri } from "../documents.js";
import type { Project } from "../language/project.js";
import type { ReadOnlyDocuments } from "../read-only-documents.js";
import { counterpartLines, offsetAfter } from "./line-map.js";

const PAUSE_IN_TYPING_MS = 250;
const MOST_PROBLEMS = 10;

/** A Fortran document, or a part of one, and its translation. */
interface Pair {
  source: vscode.TextDocument;
  view: vscode.Uri;
  /** Offsets, which move with edits. */
  part?: [number, number];
  last?: TranslateResult;
  lineMap: (number | null)[];
  timer?: ReturnType<typeof setTimeout>;
}

function describeProblem({ uri, range, message }: DocumentProblem): string {
  return `// ${baseName(vscode.Uri.parse(uri))}:${range.start.line + 1}: ${message.replace(/\s+/g, " ")}`;
}

/** Shows TypeScript beside Fortran. It follows edits, and the cursor on either side marks the matching lines. */
export class SideBySide implements vscode.Disposable {
  private readonly pairs = new Map<string, Pair>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.selectionHighlightBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
  });
  private readonly subscriptions = vscode.Disposable.from(
    this.mark,
    vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === vscode.window.activeTextEditor) this.followCursor(textEditor);
    }),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      for (const editor of editors) editor.setDecorations(this.mark, []);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.forget(uri)),
  );

  constructor(
    private readonly project: Project,
    private readonly documents: ReadOnlyDocuments,
  ) {}

  async open(source: vscode.TextDocument, range?: vscode.Range): Promise<void> {
    const view = this.documents.uriFor(source.uri, `${baseName(source.uri).replace(/\.\w+$/, "")}.ts`);
    const part = range && ([source.offsetAt(range.start), source.offsetAt(range.end)] as [number, number]);
    const pair: Pair = { source, view, part, lineMap: [] };
    this.pairs.set(source.uri.toString(), pair);
    await this.refresh(pair);
    const viewColumn = editorOf(view)?.viewColumn ?? columnBeside(source.uri);
    await vscode.window.showTextDocument(view, { viewColumn, preserveFocus: true, preview: false });
    this.followCursor(editorOf(source.uri));
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const { timer } of this.pairs.values()) clearTimeout(timer);
  }

  private async refresh(pair: Pair): Promise<void> {
    const { source, part } = pair;
    const { version } = source;
    const range = part && new vscode.Range(source.positionAt(part[0]), source.positionAt(part[1]));
    const result = await this.project.translate(source.uri, range);
    if (pair.last && source.version !== version) return;

    // Half-typed code does not translate; the view keeps what it had, and says so.
    const stale = result.code === "" && pair.last?.code ? pair.last : undefined;
    const header = result.problems.slice(0, MOST_PROBLEMS).map(describeProblem);
    if (stale) header.unshift("// Out of date: the Fortran does not translate as it stands.");
    pair.last = stale ?? result;
    pair.lineMap = [...header.map(() => null), ...pair.last.lineMap];
    this.documents.write(pair.view, [...header, pair.last.code].join("\n"));
  }

  private followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const pair = this.pairOf(document.uri);
    if (!pair || contentChanges.length === 0) return;
    if (document !== pair.source) return this.followCursor(editorOf(pair.source.uri));
    for (const change of contentChanges) {
      pair.part &&= [offsetAfter(pair.part[0], change, "start"), offsetAfter(pair.part[1], change, "end")];
    }
    clearTimeout(pair.timer);
    pair.timer = setTimeout(
      reportErrors(() => this.refresh(pair)),
      PAUSE_IN_TYPING_MS,
    );
  }

  private followCursor(editor: vscode.TextEditor | undefined): void {
    const pair = editor && this.pairOf(editor.document.uri);
    if (!pair) return;
    const fromFortran = editor.document === pair.source;
    const other = editorOf(fromFortran ? pair.view : pair.source.uri);
    const { line } = editor.selection.active;
    const lines = fromFortran ? counterpartLines(pair.lineMap, line) : [pair.lineMap[line] ?? []].flat();
    const ranges = lines.map((each) => new vscode.Range(each, 0, each, 0));
    editor.setDecorations(this.mark, []);
    other?.setDecorations(this.mark, ranges);
    if (ranges.length > 0) other?.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private pairOf(uri: vscode.Uri): Pair | undefined {
    return this.pairs.get(uri.toString()) ?? [...this.pairs.values()].find(({ view }) => sameUri(view, uri));
  }

  private forget(uri: vscode.Uri): void {
    const pair = this.pairOf(uri);
    if (!pair) return;
    clearTimeout(pair.timer);
    this.pairs.delete(pair.source.uri.toString());
  }
}
