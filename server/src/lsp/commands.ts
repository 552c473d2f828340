// The commands of actions and lenses, carried out for a client that has no Farport extension.
import {
  ErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type Range,
} from "vscode-languageserver";
import type { RunResult, Session } from "../runner/session-protocol.js";
import { InputError } from "../workspace/file-system.js";
import { childPath, nameOf, stemOf } from "../workspace/paths.js";
import type { Context } from "./context.js";
import type { ServerHost } from "./host.js";
import { lackingModules } from "./modules.js";
import { COMMANDS, type TranslateResult } from "./protocol.js";
import { sourcesOf } from "./sources.js";
import { translateDocument } from "./translation.js";
import { folderOnDisk, uriOf } from "./uris.js";

export const SERVER_COMMANDS = [COMMANDS.run, COMMANDS.translate, COMMANDS.writeModules];

/** Such a client has no Stop button. */
const LONGEST_RUN_SECONDS = 60;
const LONGEST_MESSAGE = 2000;

export class Commands {
  private running: Session | undefined;

  constructor(
    private readonly context: Context,
    private readonly desktop: NonNullable<ServerHost["desktop"]>,
  ) {}

  execute(command: string, [uri, range]: unknown[], token: CancellationToken): Promise<unknown> {
    const path = this.context.pathOf(uri);
    if (command === COMMANDS.run) return this.run(uri as string, path, token);
    if (command === COMMANDS.translate) return this.translate(uri as string, path, range as Range | undefined);
    if (command === COMMANDS.writeModules) return this.writeModules(uri as string, path);
    throw new ResponseError(ErrorCodes.InvalidParams, `Unknown command ${command}.`);
  }

  private say(message: string, type: MessageType = MessageType.Info): void {
    this.context.client.connection.sendNotification(ShowMessageNotification.type, { type, message }).catch(() => {});
  }

  /** Opens a text in the editor, or else says where it is. */
  private show(name: string, text: string): void {
    const { connection, capabilities } = this.context.client;
    const path = childPath(this.desktop.scratchFolder(), name);
    this.desktop.writeFile(path, text);
    if (!capabilities.window?.showDocument?.support) return this.say(`Wrote ${path}`);
    connection.window.showDocument({ uri: uriOf(path), takeFocus: true }).catch(() => this.say(`Wrote ${path}`));
  }

  private async translate(uri: string, path: string, range: Range | undefined): Promise<TranslateResult> {
    const result = await translateDocument(this.context, { uri, range });
    const notes = result.problems.map((problem) => `line ${problem.range.start.line + 1}: ${problem.message}`);
    const comments = notes.map((note) => `// ${note.replace(/\s+/g, " ")}\n`);
    if (result.code === "") this.say(`Not translated: ${notes[0] ?? "there is no code here."}`, MessageType.Error);
    else this.show(`${stemOf(path)}.ts`, comments.join("") + result.code);
    return result;
  }

  private async writeModules(uri: string, path: string): Promise<string[]> {
    const { context } = this;
    const folder = folderOnDisk(uri) ?? context.folderFor(path);
    if (folder === undefined) throw new InputError(path, "save it first, so that the modules can lie beside it.");
    const files = lackingModules(context, { uri }).files.map((file) => ({
      ...file,
      path: childPath(folder, file.path),
    }));
    const taken = files.find((file) => context.host.files.status(file.path));
    if (taken) throw new InputError(taken.path, "exists already, so nothing was written.");
    for (const file of files) this.desktop.writeFile(file.path, file.text);
    context.filesChanged(files.map((file) => ({ path: file.path, structural: true })));
    const names = files.map((file) => nameOf(file.path)).join(" and ");
    this.say(
      names ? `Wrote ${names}: compile before the code that uses them.` : "The project has the modules already.",
    );
    return files.map((file) => uriOf(file.path));
  }

  private async run(
    uri: string,
    path: string,
    token: CancellationToken,
  ): Promise<{ status: RunResult["status"]; output: string }> {
    const { file: cell, context } = sourcesOf(this.context, { uri });
    const session = this.desktop.createSession();
    this.running?.stop();
    this.running = session;
    const timer = setTimeout(() => session.stop(), 1000 * LONGEST_RUN_SECONDS);
    const cancellation = token.onCancellationRequested(() => session.stop());
    let output = "";
    const request = { language: "fortran" as const, cell, context, directory: folderOnDisk(uri) };
    const { status, messages } = await session.run(request, { output: (_, text) => (output += text) });
    clearTimeout(timer);
    cancellation.dispose();
    session.dispose();
    if (this.running === session) this.running = undefined;

    const notes = messages.map(
      ({ at, severity, message }) => `${at ? `${nameOf(at.path)}:${at.line}: ` : ""}${severity}: ${message}`,
    );
    if (status === "stopped") notes.push(`Stopped. A run in the editor lasts at most ${LONGEST_RUN_SECONDS} seconds.`);
    const report = [output.trimEnd(), ...notes].filter(Boolean).join("\n") || "The program printed nothing.";
    if (report.length > LONGEST_MESSAGE) this.show(`${stemOf(path)}.out`, `${report}\n`);
    else this.say(report, status === "done" ? MessageType.Info : MessageType.Error);
    return { status, output };
  }
}
