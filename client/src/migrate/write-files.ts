import * as vscode from "vscode";
import type { OutputFile } from "../../../server/src/lsp/protocol.js";
import { readIfPresent } from "../documents.js";
import { counted } from "../shared/wording.js";

const LISTED_FILES = 10;

async function differsOnDisk(uri: vscode.Uri, text: string): Promise<boolean> {
  const present = await readIfPresent(uri);
  return present !== undefined && new TextDecoder().decode(present) !== text;
}

async function mayOverwrite(paths: string[]): Promise<boolean> {
  const [keep, overwrite] = ["Keep Mine", "Overwrite"];
  const more = paths.length > LISTED_FILES ? [`and ${paths.length - LISTED_FILES} more`] : [];
  const choice = await vscode.window.showWarningMessage(
    `Farport would change ${counted(paths.length, "file")} that you have already.`,
    { modal: true, detail: [...paths.slice(0, LISTED_FILES), ...more].join("\n") },
    keep,
    overwrite,
  );
  if (!choice) throw new vscode.CancellationError();
  return choice === overwrite;
}

/** Writes files under a folder, and asks before it changes any that are there. Returns the paths that it wrote. */
export async function writeFiles(folder: vscode.Uri, files: OutputFile[]): Promise<string[]> {
  const uriOf = ({ path }: OutputFile): vscode.Uri => vscode.Uri.joinPath(folder, path);
  const differs = await Promise.all(files.map((file) => differsOnDisk(uriOf(file), file.text)));
  const contested = files.filter((_, index) => differs[index]).map(({ path }) => path);
  const all = contested.length === 0 || (await mayOverwrite(contested));
  const chosen = files.filter((_, index) => all || !differs[index]);
  for (const file of chosen) await vscode.workspace.fs.writeFile(uriOf(file), new TextEncoder().encode(file.text));
  return chosen.map(({ path }) => path);
}
