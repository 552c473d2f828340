// For `migrate --tests`: translates each test program of a library, and runs it to see what it gives now.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromUtf8 } from "../../../runtime/src/host/bytes.js";
import { fileChangedBy, varyingWords, type ExpectedRun, type TestProgram } from "../migrate/tests.js";
import { isWarning } from "../runner/refusals.js";
import type { TranslateOptions, Translation } from "../translate/translation.js";
import { Capturer, type Captured } from "../verify/node/capture.js";
import { copyInputs, listInputs } from "../verify/node/sandbox.js";
import { folderOf, isWithin, relativePath } from "../workspace/paths.js";
import { targetsIn } from "../workspace/targets/choice.js";
import type { Target, TestRun } from "../workspace/targets/target.js";
import { loadInto, openWorkspace, workspaceRequest } from "./load.js";
import { Progress } from "./progress.js";
import { runCommand } from "./run-again.js";
import { SOURCE_OPTIONS, type SourceValues } from "./source-options.js";
import { translateShowingProgress } from "./translating.js";

export interface Migrated {
  paths: string[];
  values: SourceValues;
  library: Translation;
  /** The paths of the library's sources. */
  sources: string[];
  options: TranslateOptions;
  /** The folder of the new project. */
  folder: string;
}

const MOST_SECONDS = 600;

/** Runs in a copy of the project, which the test may write to. */
async function runInCopy({ paths, values }: Migrated, { name }: Target, run: TestRun, root: string): Promise<Captured> {
  const scratch = mkdtempSync(join(tmpdir(), "farport-verify-"));
  const way = relativePath(root, run.folder);
  try {
    copyInputs(listInputs(root, [way]), scratch);
    const shared = Object.entries(values).filter(([key]) => key in SOURCE_OPTIONS || key === "stub");
    const command = runCommand(paths, { ...Object.fromEntries(shared), target: name, "run-in": join(scratch, way) });
    return await new Capturer().run([...command, "--", ...run.args], ".", MOST_SECONDS);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Gives the reason where the run cannot be a test. It is made twice, to see what in its output varies. */
async function expectedRun(
  migrated: Migrated,
  target: Target,
  run: TestRun,
  root: string,
): Promise<ExpectedRun | string> {
  const first = await runInCopy(migrated, target, run, root);
  if (first.wasStopped) return `it did not end within ${MOST_SECONDS} s`;
  const failure = /^.*run-time error: .*/m.exec(first.stderr)?.[0];
  if (failure) return `it fails now: ${failure}`;
  const second = await runInCopy(migrated, target, run, root);
  const [lines, again] = [first, second].map(({ stdout }) => stdout.split("\n"));
  if (first.status !== second.status || lines.length !== again.length)
    return "two runs of it do not print the same number of lines";
  return {
    args: run.args,
    folder: relativePath(migrated.folder, run.folder),
    status: first.status,
    output: fromUtf8(first.stdout),
    varying: varyingWords(lines, again),
  };
}

/** The tests that can be written, and a sentence for each that cannot. */
export async function testsOf(migrated: Migrated): Promise<{ tests: TestProgram[]; leftOut: string[] }> {
  const request = workspaceRequest(migrated.paths, migrated.values, "translate");
  const workspace = await openWorkspace(request, true);
  const targets = targetsIn(workspace.reader, request.paths).filter(
    ({ kind, main }) => kind === "test" && main !== undefined,
  );
  const [tests, leftOut]: [TestProgram[], string[]] = [[], []];
  const progress = new Progress();
  const testOf = async (target: Target): Promise<TestProgram | string> => {
    const { program, files, explain } = loadInto(workspace, target, request, { also: migrated.sources });
    const translation = translateShowingProgress(program, files, migrated.options);
    const refusal = explain(translation.problems).find((problem) => !isWarning(problem));
    if (refusal) return refusal.message;
    const changed = fileChangedBy(translation, migrated.library);
    if (changed !== undefined) return `it needs src/${changed} in another form than the library has`;
    const root =
      target.build?.root ??
      request.paths.find((path) => isWithin(folderOf(target.main ?? ""), path)) ??
      folderOf(target.main ?? "");
    const declared = target.build?.testRunsOf(target) ?? [];
    const runs: ExpectedRun[] = [];
    for (const run of declared.length > 0 ? declared : [{ args: [], folder: root }]) {
      const expected = await expectedRun(migrated, target, run, isWithin(run.folder, root) ? root : run.folder);
      if (typeof expected === "string") return expected;
      runs.push(expected);
    }
    return { name: target.name, translation, runs };
  };
  for (const [done, target] of targets.entries()) {
    progress.show("Running", done, targets.length, "tests");
    const test = await testOf(target);
    if (typeof test === "string") leftOut.push(`The test ${target.name} is left out: ${test.replace(/\.$/, "")}.`);
    else tests.push(test);
  }
  progress.clear();
  return { tests, leftOut };
}
