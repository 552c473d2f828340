import * as vscode from "vscode";
import type { SourceLine } from "../../../server/src/runner/session-protocol.js";
import type { HostMessage, ViewMessage } from "../shared/messages.js";
import type { Engine } from "./engine.js";

export interface ViewOwner {
  kind: "runner" | "variables";
  engine: Engine;
  receive?(message: ViewMessage): void;
  reveal(at: SourceLine): void;
}

function page(webview: vscode.Webview, assets: vscode.Uri, kind: ViewOwner["kind"]): string {
  const nonce = crypto.randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource} 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${address("panel.css")}">
    <script defer nonce="${nonce}" src="${address("panel.js")}"></script>
  </head>
  <body data-view="${kind}"></body>
</html>`;
}

/** Fills a panel with our page, and serves it an engine's variables and arrays until it is closed. */
export function connectView(panel: vscode.WebviewPanel, extension: vscode.Uri, owner: ViewOwner): void {
  const { webview } = panel;
  const { engine } = owner;
  const assets = vscode.Uri.joinPath(extension, "dist", "views");
  const post = (message: HostMessage): void => void webview.postMessage(message);
  const subscriptions = vscode.Disposable.from(
    engine.onDidChangeVariables((variables) => post({ type: "variables", variables })),
    webview.onDidReceiveMessage(async (message: ViewMessage) => {
      if (message.type === "slice") return post(await engine.answerSlice(message.ticket, message.request));
      if (message.type === "reveal") return owner.reveal(message.at);
      if (message.type === "ready") post({ type: "variables", variables: engine.variables });
      owner.receive?.(message);
    }),
  );
  panel.onDidDispose(() => subscriptions.dispose());
  panel.iconPath = vscode.Uri.joinPath(extension, "media", "icon.png");
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = page(webview, assets, owner.kind);
}
