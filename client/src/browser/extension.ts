// The entry for VS Code in a browser.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { createSession } from "../../../server/src/runner/browser/session.js";
import { activateOn } from "../activate.js";
import { WASM_FILES } from "../platform.js";

export { deactivate } from "../activate.js";

export function activate(context: vscode.ExtensionContext): void {
  const address = (path: string): string => vscode.Uri.joinPath(context.extensionUri, path).toString(true);
  const wasm = { runtime: address(WASM_FILES.runtime), grammar: address(WASM_FILES.grammar) };
  let server: Worker | undefined;
  activateOn(context, {
    createClient(id, name, options) {
      server?.terminate();
      server = new Worker(address("dist/server-browser.js"));
      const initializationOptions = { ...options.initializationOptions, wasm };
      return new LanguageClient(id, name, server, { ...options, initializationOptions });
    },
    createSession: (options) => createSession({ ...options, worker: address("dist/runner-browser.js") }),
  });
}
