// A small editor that talks to the built language server over standard streams.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { dist } from "../../scripts/paths.mjs";

export const PULLING = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };

export class Editor {
  /** Everything that the server has sent, as `{method, params}`. */
  received = [];
  /** How the server's requests are answered, by method. */
  answers = {};
  stderr = "";
  #documents = new Map();
  #wake = () => {};

  constructor(folder, nodeOptions = []) {
    this.folder = folder;
    this.server = spawn(process.execPath, [...nodeOptions, join(dist, "farport.cjs"), "lsp", "--stdio"]);
    this.server.stderr.on("data", (text) => (this.stderr += text));
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    const receive = (method, params) => {
      this.received.push({ method, params });
      this.#wake();
      return this.answers[method]?.(params) ?? null;
    };
    this.connection.onNotification(receive);
    this.connection.onRequest(receive);
    this.connection.onUnhandledProgress((params) => receive("$/progress", params));
    this.connection.listen();
  }

  async start(capabilities = {}, initializationOptions = undefined) {
    const rootUri = pathToFileURL(this.folder).href;
    this.initialized = await this.request("initialize", {
      processId: null,
      rootUri,
      capabilities,
      initializationOptions,
    });
    await this.notify("initialized", {});
    return this;
  }

  /** Gives the exit status. */
  async stop() {
    if (this.server.exitCode !== null) return this.server.exitCode;
    const exited = once(this.server, "exit");
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const [status] = await exited;
    this.connection.dispose();
    return status;
  }

  uri(name) {
    return /^[\w-]+:/.test(name) ? name : pathToFileURL(join(this.folder, name)).href;
  }

  request(method, params, ...token) {
    return this.connection.sendRequest(method, params, ...token);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  ask(method, name, params = {}) {
    return this.request(method, { textDocument: { uri: this.uri(name) }, ...params });
  }

  text(name) {
    return this.#documents.get(name).getText();
  }

  open(name, text, languageId = "FortranFreeForm") {
    const uri = this.uri(name);
    this.#documents.set(name, TextDocument.create(uri, languageId, 1, text));
    return this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
  }

  close(name) {
    return this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  change(name, change) {
    const document = this.#documents.get(name);
    const { uri, version } = TextDocument.update(document, [change], document.version + 1);
    return this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [change] });
  }

  /** The range of the first `part` of a document. */
  rangeOf(name, part) {
    const document = this.#documents.get(name);
    const start = document.getText().indexOf(part);
    if (start < 0) throw new Error(`${name} has no "${part}"`);
    return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
  }

  replace(name, part, text) {
    return this.change(name, { range: this.rangeOf(name, part), text });
  }

  apply(name, { changes, documentChanges }) {
    const edits = changes?.[this.uri(name)] ?? documentChanges[0].edits;
    return this.change(name, { text: TextDocument.applyEdits(this.#documents.get(name), edits) });
  }

  /** With the cursor at the start of `part`. */
  actions(name, part, context = {}) {
    const { start } = this.rangeOf(name, part);
    return this.ask("textDocument/codeAction", name, {
      range: { start, end: start },
      context: { diagnostics: [], ...context },
    });
  }

  async pull(name) {
    return (await this.ask("textDocument/diagnostic", name)).items;
  }

  /** Waits for a message that passes a test, and takes it off the list. */
  async next(method, passes = () => true) {
    for (;;) {
      const index = this.received.findIndex((message) => message.method === method && passes(message.params));
      if (index >= 0) return this.received.splice(index, 1)[0].params;
      await new Promise((resolve) => (this.#wake = resolve));
    }
  }

  /** Waits until the last diagnostics pushed for a file are these, each as "line rule". */
  async shows(name, expected) {
    const isFor = ({ method, params }) => method === "textDocument/publishDiagnostics" && params.uri === this.uri(name);
    for (;;) {
      const diagnostics = this.received.findLast(isFor)?.params.diagnostics;
      if (diagnostics && String(placesOf(diagnostics)) === String(expected)) return diagnostics;
      await new Promise((resolve) => (this.#wake = resolve));
    }
  }
}

export function placesOf(diagnostics) {
  return diagnostics.map(({ range, code }) => `${range.start.line + 1} ${code}`).sort();
}
