import type * as vscode from "vscode";
import type { BaseLanguageClient, LanguageClientOptions } from "vscode-languageclient";
import type { SourcesResult } from "../../server/src/lsp/protocol.js";
import type { Session, SessionOptions } from "../../server/src/runner/session-protocol.js";

/** All that differs between the desktop and a browser. */
export interface Platform {
  createClient(id: string, name: string, options: LanguageClientOptions): BaseLanguageClient;
  createSession(options: Omit<SessionOptions, "worker">): Session;
  /** Absent where no process can be started. */
  verify?(sources: SourcesResult, home: vscode.Uri, token: vscode.CancellationToken): Promise<Verdict>;
}

export interface Verdict {
  kind: "same" | "different" | "impossible";
  report: string;
}

export const WASM_FILES = { runtime: "dist/web-tree-sitter.wasm", grammar: "dist/tree-sitter-fortran.wasm" };
