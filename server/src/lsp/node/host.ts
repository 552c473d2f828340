import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createSession } from "../../runner/node/session.js";
import { fpmSystem, isCommonGround, workspacePath } from "../../workspace/node/disk.js";
import { runFypp } from "../../workspace/node/fypp.js";
import { writeFileAtomically } from "../../workspace/node/write-file.js";
import type { ServerHost } from "../host.js";
import { WatchedDisk } from "./watched-disk.js";

function makeScratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "farport-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return workspacePath(folder);
}

export function nodeHost(dist: string): ServerHost {
  const files = new WatchedDisk();
  let scratch: string | undefined;
  return {
    files,
    isCommonGround,
    build: { system: fpmSystem() },
    expandTemplate: runFypp,
    installed: (name) => pathToFileURL(join(dist, name)).href,
    load: async (url) => readFileSync(new URL(url)),
    poll: (isWatched, onChanges) => files.poll(isWatched, onChanges),
    desktop: {
      createSession() {
        const [runtime, grammar] = ["web-tree-sitter", "tree-sitter-fortran"].map((name) =>
          readFileSync(join(dist, `${name}.wasm`)),
        );
        return createSession({ worker: join(dist, "runner-node.cjs"), wasm: { runtime, grammar } });
      },
      writeFile: writeFileAtomically,
      scratchFolder: () => (scratch ??= makeScratchFolder()),
    },
  };
}
