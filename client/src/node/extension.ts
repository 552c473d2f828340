// The entry for the desktop, and for remote hosts.
import type * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { createSession } from "../../../server/src/runner/node/session.js";
import { activateOn } from "../activate.js";
import { runVerify } from "./verify.js";

export { deactivate } from "../activate.js";

export function activate(context: vscode.ExtensionContext): void {
  const cli = context.asAbsolutePath("dist/farport.cjs");
  activateOn(context, {
    createClient: (id, name, options) =>
      new LanguageClient(id, name, { module: cli, args: ["lsp"], transport: TransportKind.stdio }, options),
    createSession: (options) => createSession({ ...options, worker: context.asAbsolutePath("dist/runner-node.cjs") }),
    verify: (...args) => runVerify(cli, ...args),
  });
}
