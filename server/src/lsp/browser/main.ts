// The language server as a web worker.
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from "vscode-languageserver/browser";
import { startServer } from "../server.js";
import { ClientFiles } from "./client-files.js";

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be loaded: ${response.status} ${response.statusText}`);
  return new Uint8Array(await response.arrayBuffer());
}

const scope = self as unknown as Worker;
const connection = createConnection(new BrowserMessageReader(scope), new BrowserMessageWriter(scope));
const files = new ClientFiles(connection);

startServer(connection, {
  files,
  installed(name, { wasm }) {
    if (!wasm) throw new Error("In a browser, the server needs the initialization option `wasm`.");
    return new URL(name, wasm.grammar).href;
  },
  load: download,
  fetchMissed: () => files.fetchMissed(),
  changed: (path) => files.forget(path),
});
