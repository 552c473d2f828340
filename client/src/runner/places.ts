import * as vscode from "vscode";
import type { SourceText } from "../../../server/src/runner/session-protocol.js";
import { sameUri } from "../documents.js";

/** The short names under which a session knows its files and cells, and the documents behind those names. */
export class Places {
  private readonly uris = new Map<string, vscode.Uri>();

  uriOf(name: string): vscode.Uri | undefined {
    return this.uris.get(name);
  }

  remember(name: string, uri: vscode.Uri): void {
    this.uris.set(name, uri);
  }

  /** The same source, with short names for itself and for what it includes. */
  shorten(source: SourceText, uris: Record<string, string>): SourceText {
    const rename = <T extends { path: string }>(file: T): T =>
      file.path in uris ? { ...file, path: this.nameOf(vscode.Uri.parse(uris[file.path])) } : file;
    const includes = Object.entries(source.includes ?? {}).map(([name, file]) => [name, rename(file)]);
    return { ...rename(source), includes: Object.fromEntries(includes) };
  }

  private nameOf(uri: vscode.Uri): string {
    const short = vscode.workspace.asRelativePath(uri);
    const holder = this.uris.get(short);
    const name = holder && !sameUri(holder, uri) ? uri.toString() : short;
    this.remember(name, uri);
    return name;
  }
}
