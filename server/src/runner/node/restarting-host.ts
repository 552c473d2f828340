// A program can start itself through the shell, by the name that is its argument 0. No executable has that name here.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { NodeHost } from "../../../../runtime/src/host/node/node-host.js";
import type { Restart } from "./program-protocol.js";

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

export class RestartingHost extends NodeHost {
  private launcherFolder: string | undefined;

  constructor(
    commandLine: readonly string[],
    private readonly restart: Restart,
  ) {
    super(commandLine);
  }

  /** The launcher comes last on the path, so that it hides no command of the same name. */
  override execute(command: string, wait: boolean): number {
    const [name] = this.commandLine;
    if (process.platform === "win32" || !command.includes(name)) return super.execute(command, wait);
    this.launcherFolder ??= this.writeLauncher(name);
    return super.execute(`PATH="$PATH":${quoted(this.launcherFolder)}; ${command}`, wait);
  }

  removeLauncher(): void {
    if (this.launcherFolder !== undefined) rmSync(this.launcherFolder, { recursive: true, force: true });
  }

  private writeLauncher(name: string): string {
    const { folder, words } = this.restart;
    const place = mkdtempSync(join(tmpdir(), "farport-launcher-"));
    const start = `exec ${words.map(quoted).join(" ")} --run-in="$here" -- "$@"`;
    writeFileSync(join(place, name), `#!/bin/sh\nhere=$PWD\ncd ${quoted(folder)} && ${start}\n`, { mode: 0o700 });
    return place;
  }
}
