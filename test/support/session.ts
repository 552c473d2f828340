import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createSession } from "../../server/src/runner/node/session.js";
import type { RunRequest, SessionOptions } from "../../server/src/runner/session-protocol.js";

const dist = join(import.meta.dirname, "../../dist");

/** A real session, with shorthands for running cells. */
export function openSession(options: Partial<SessionOptions> = {}) {
  const session = createSession({
    worker: join(dist, "runner-node.cjs"),
    wasm: {
      runtime: readFileSync(join(dist, "web-tree-sitter.wasm")),
      grammar: readFileSync(join(dist, "tree-sitter-fortran.wasm")),
    },
    ...options,
  });
  const runner =
    (language: RunRequest["language"]) =>
    async (text: string, request: Partial<RunRequest> = {}, onOutput = () => {}) => {
      let output = "";
      const listener = { output: (_: string, more: string) => ((output += more), onOutput()) };
      const result = await session.run({ language, cell: { path: "cell", text }, ...request }, listener);
      return { ...result, output, words: output.trim().split(/\s+/).join(" ") };
    };
  const variable = async (name: string) => (await session.variables()).find((each) => each.name === name);
  return { session, fortran: runner("fortran"), typescript: runner("typescript"), variable };
}
