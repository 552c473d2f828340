import { createConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { nodeHost } from "../../lsp/node/host.js";
import { startServer } from "../../lsp/server.js";
import { buildChoicesFrom } from "../build-options.js";
import { defineCommand } from "../command.js";
import { UsageError } from "../exit.js";
import { distFile } from "../installation.js";
import { settingsFrom, SOURCE_OPTIONS } from "../source-options.js";

export default defineCommand({
  usage: "lsp --stdio [OPTION...]",
  description: "Starts the language server, for any editor that speaks the Language Server Protocol.",
  options: {
    stdio: { help: "Speak over standard input and output, which is the only way" },
    // The protocol's library reads it, and ends the server with that process.
    clientProcessId: { value: "N" },
    ...SOURCE_OPTIONS,
  },
  run({ positionals, values }) {
    if (positionals.length > 0) throw new UsageError(`unexpected argument "${positionals[0]}".`);
    const host = { ...nodeHost(distFile("")), settings: settingsFrom(values), build: buildChoicesFrom(values) };
    const connection = createConnection(
      new StreamMessageReader(process.stdin),
      new StreamMessageWriter(process.stdout),
    );
    // An editor that has gone without a word leaves nobody to serve.
    process.stdin.once("end", () => setTimeout(() => process.exit(), 100));
    for (const event of ["uncaughtException", "unhandledRejection"]) {
      process.removeAllListeners(event).on(event, (error: NodeJS.ErrnoException) => {
        if (error.code === "EPIPE") process.exit();
        process.stderr.write(`farport: internal error: ${error.stack}\n`);
      });
    }
    startServer(connection, host);
    // The protocol's `exit` message ends the process.
    return new Promise<never>(() => {});
  },
});
