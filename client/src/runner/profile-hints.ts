import * as vscode from "vscode";
import { counted, formatAmount, formatBytes } from "../../../runtime/src/profiler/format.js";
import type { Profile, SiteTotals } from "../../../runtime/src/profiler/profile.js";
import type { Places } from "./places.js";

interface LineHint {
  /** Counted from 0. */
  line: number;
  label: string;
  tooltip: string;
}

function describeSite({ name, blocks, bytes, bytesAtPeak, resizes }: SiteTotals): string {
  const growth = resizes > 0 ? ` and ${counted(resizes, "resize")}` : "";
  return `${name}: ${formatBytes(bytes)} in ${counted(blocks, "block")}${growth}, ${formatBytes(bytesAtPeak)} at the peak`;
}

function hintOf(sites: SiteTotals[], { lost }: Profile): LineHint {
  const { file, line } = sites[0];
  const lostHere = lost.filter((entry) => entry.file === file && entry.line === line);
  const lostBytes = lostHere.reduce((sum, { bytes }) => sum + bytes, 0);
  const allocated = sites.some(({ blocks }) => blocks > 1)
    ? formatAmount(sites)
    : formatBytes(sites.reduce((sum, { bytes }) => sum + bytes, 0));
  const label = lostHere.length > 0 ? `${allocated}, ${formatBytes(lostBytes)} lost` : allocated;
  return { line: line - 1, label, tooltip: sites.map(describeSite).join("\n") };
}

/** Moves hints with an edit, and drops those whose own line it touches. */
function afterChange(hints: LineHint[], { range, text }: vscode.TextDocumentContentChangeEvent): LineHint[] {
  const added = text.split("\n").length - 1 - (range.end.line - range.start.line);
  const wholeLines = range.end.character === 0 && (text.endsWith("\n") || (text === "" && range.start.character === 0));
  const firstMoved = wholeLines ? range.end.line : range.end.line + 1;
  return hints.flatMap((hint) => {
    if (hint.line >= firstMoved) return [{ ...hint, line: hint.line + added }];
    return hint.line < range.start.line ? [hint] : [];
  });
}

/** Shows, at the end of each line that allocated in the last profiled run, how many bytes it took. */
export class ProfileHints implements vscode.InlayHintsProvider {
  private readonly hints = new Map<string, LineHint[]>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeInlayHints = this.changed.event;

  show(profile: Profile, places: Places): void {
    const byLine = new Map<string, SiteTotals[]>();
    for (const site of profile.sites) {
      const key = `${site.line}:${site.file}`;
      byLine.set(key, [...(byLine.get(key) ?? []), site]);
    }
    this.hints.clear();
    for (const sites of byLine.values()) {
      const uri = places.uriOf(sites[0].file)?.toString();
      if (uri) this.hints.set(uri, [...(this.hints.get(uri) ?? []), hintOf(sites, profile)]);
    }
    this.changed.fire();
  }

  clear(): void {
    this.hints.clear();
    this.changed.fire();
  }

  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const hints = this.hints.get(document.uri.toString());
    if (hints) this.hints.set(document.uri.toString(), contentChanges.reduce(afterChange, hints));
  }

  provideInlayHints(document: vscode.TextDocument, range: vscode.Range): vscode.InlayHint[] {
    if (!vscode.workspace.getConfiguration("farport", document).get("profile.inlayHints", true)) return [];
    return (this.hints.get(document.uri.toString()) ?? [])
      .filter(({ line }) => line >= range.start.line && line <= range.end.line && line < document.lineCount)
      .map(({ line, label, tooltip }) =>
        Object.assign(new vscode.InlayHint(document.lineAt(line).range.end, label), { tooltip, paddingLeft: true }),
      );
  }
}
