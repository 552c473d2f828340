import { MemoryHost, runProgram, setHost } from "../../runtime/src/index.js";
import { executablesOf } from "../../server/src/runner/executable.js";
import { failureOf } from "../../server/src/runner/failures.js";
import { Linker } from "../../server/src/runner/linker.js";
import { problemsOfRun } from "../../server/src/runner/refusals.js";
import { translate } from "../../server/src/translate/index.js";
import type { TranslateOptions } from "../../server/src/translate/translation.js";
import { check } from "./check.js";

type Texts = string | Record<string, string>;

type Options = Partial<TranslateOptions> & { flags?: readonly string[] };

export function translated(texts: Texts, { flags, ...options }: Options = {}) {
  const { program, files } = check(texts, { flags });
  return translate(program, files, { checks: true, ...options });
}

/** Translates a program and runs it in this process. Throws if it is refused. */
export function run(texts: Texts, options: Options & { input?: string } = {}) {
  const translation = translated(texts, options);
  const refusal = problemsOfRun(translation).find(({ kind }) => kind !== "warning");
  if (refusal)
    throw new Error(`line ${refusal.location.file.positionAt(refusal.location.start).line}: ${refusal.message}`);
  const output = { stdout: "", stderr: "" };
  setHost(new MemoryHost({ input: options.input, onOutput: (text, stream) => (output[stream] += text) }));
  const linker = new Linker();
  for (const file of executablesOf(translation.files.map(({ tree }) => tree))) linker.define(file);
  let failure: ReturnType<typeof failureOf> | undefined;
  const start = () => {
    for (const { name } of translation.files) linker.load(name);
    (linker.load(translation.main!).main as () => void)();
  };
  const status = runProgram(start, { report: (error) => (failure ??= failureOf(error)) });
  return { ...output, status, failure };
}
