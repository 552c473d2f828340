import type { CodeLens } from "vscode-languageserver";
import type { Context } from "./context.js";
import { COMMANDS } from "./protocol.js";
import { rangeOf } from "./ranges.js";
import { isCell } from "./uris.js";

export function codeLenses(context: Context, uri: string): CodeLens[] {
  const path = context.pathOf(uri);
  const { clientCommands } = context.client.options;
  if (isCell(uri) || context.editorSettings(path).codeLens === false) return [];
  if (!clientCommands && !context.host.desktop) return [];
  const { source, units } = context.checking.reader.parse(path);
  const commands = [
    { title: "Run in Farport", command: COMMANDS.run, arguments: [uri] },
    ...(clientCommands ? [{ title: "Profile memory", command: COMMANDS.profile, arguments: [uri] }] : []),
  ];
  return units
    .filter(({ kind, incomplete, header }) => kind === "program" && (header || !incomplete))
    .map(({ header, start }) => source.locate(header ?? { start, end: start }))
    .filter(({ file }) => file === source.file)
    .flatMap((place) => commands.map((command) => ({ range: rangeOf(source.file, place), command })));
}
