import { spawn } from "node:child_process";
import { dirname } from "node:path";
import * as vscode from "vscode";
import type { SourcesResult } from "../../../server/src/lsp/protocol.js";
import type { Verdict } from "../platform.js";

const LONGEST_REPORT = 1_000_000;

/** The flags and paths that make the command line read a program as the editor does. */
function argumentsFor({ file, context, uris }: SourcesResult): string[] {
  const onDisk = (path: string): string => vscode.Uri.parse(uris[path]).fsPath;
  const sources = [file, ...context];
  const included = sources.flatMap(({ includes = {} }) => Object.values(includes));
  const folders = new Set(included.map(({ path }) => dirname(onDisk(path))));
  const oneForm = file.form !== undefined && sources.every(({ form }) => form === file.form);
  // What differs from file to file came from the project's own files, which the command line reads too.
  const oneLength =
    file.lineLength !== undefined &&
    sources.every(({ lineLength = file.lineLength }) => lineLength === file.lineLength);
  const oneDialect = sources.every(({ flags }) => String(flags) === String(file.flags));
  const sharedDefines = Object.entries(file.defines ?? {}).filter(([name, value]) =>
    sources.every(({ defines }) => defines?.[name] === value),
  );
  return [
    ...(oneForm ? [`--form=${file.form}`] : []),
    ...(oneLength ? [`--flag=-ffixed-line-length-${file.lineLength}`] : []),
    ...(oneDialect ? (file.flags ?? []).map((flag) => `--flag=${flag}`) : []),
    ...[...folders].flatMap((folder) => ["-I", folder]),
    ...sharedDefines.flatMap(([name, value]) => ["-D", `${name}=${value}`]),
    ...sources.map(({ path }) => onDisk(path)),
  ];
}

/** Runs `farport verify` with VS Code's own Node. */
export function runVerify(
  cli: string,
  sources: SourcesResult,
  home: vscode.Uri,
  token: vscode.CancellationToken,
): Promise<Verdict> {
  const tolerance = vscode.workspace.getConfiguration("farport", home).get<number | null>("verify.tolerance", null);
  const flags = tolerance === null ? [] : ["--tolerance", String(tolerance)];
  // A process group of its own lets a cancellation end the compiled program too.
  const grouped = process.platform !== "win32";
  const child = spawn(process.execPath, [cli, "verify", ...flags, ...argumentsFor(sources)], {
    cwd: dirname(home.fsPath),
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "pipe"],
    detached: grouped,
  });
  let report = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (report = (report + text).slice(0, LONGEST_REPORT)));
  }
  const cancellation = token.onCancellationRequested(() => {
    if (child.pid && child.exitCode === null) process.kill(grouped ? -child.pid : child.pid);
  });
  return new Promise<Verdict>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      if (token.isCancellationRequested) reject(new vscode.CancellationError());
      else resolve({ kind: status === 0 ? "same" : status === 1 ? "different" : "impossible", report });
    });
  }).finally(() => cancellation.dispose());
}
