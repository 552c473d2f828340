// The part that `check` and `fix` share: from the command line to the results of all files.
import { PROBLEM_RULES, RULE_NAMES } from "../../rules/index.js";
import { InputError } from "../../workspace/file-system.js";
import { KNOWN_RULES } from "../../workspace/findings.js";
import { disk } from "../../workspace/node/disk.js";
import { comparePaths } from "../../workspace/paths.js";
import { selectFiles } from "../../workspace/selection.js";
import { didYouMean } from "../../workspace/spelling.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Options, Values } from "../command.js";
import { describeInputError, displayPath } from "../display-path.js";
import { UsageError } from "../exit.js";
import { openWorkspace, workspaceRequest } from "../load.js";
import { Progress } from "../progress.js";
import { SOURCE_OPTIONS, warnOfUnknownFlags } from "../source-options.js";
import { runJob, type FileResult, type Job } from "./job.js";
import { workOrder } from "./order.js";
import { runInThreads, usualThreadCount, type Work } from "./pool.js";
import type { FindingRecord } from "./records.js";

export const SURVEY_OPTIONS = {
  select: { value: "RULE,...", repeatable: true, help: "Run just these rules, opt-in ones too" },
  preset: { choices: KNOWN_RULES.presets, help: "Turn on a set of opt-in rules" },
  ...SOURCE_OPTIONS,
  jobs: { short: "j", value: "N", help: "The most threads to use" },
} as const satisfies Options;

export interface Survey {
  workspace: Workspace;
  results: FileResult[];
  /** Of all files, in order, each once. */
  findings: FindingRecord[];
  /** Something could not be read or checked; that has been said on standard error. */
  failed: boolean;
}

/** Each thread has to warm up, which pays only with this much to do. */
const BYTES_PER_THREAD = 2_000_000;

function readSelection(lists: string[] | undefined): string[] | undefined {
  const names = lists?.flatMap((list) => list.split(/[\s,]+/)).filter((name) => name !== "");
  if (names?.length === 0) throw new UsageError("--select needs the name of a rule.");
  for (const name of names ?? []) {
    if (RULE_NAMES.includes(name)) continue;
    throw new UsageError(`unknown rule "${name}".${didYouMean(name, RULE_NAMES) || ' "farport explain" lists them.'}`);
  }
  return names;
}

function readThreadCount(text: string | undefined): number {
  if (text === undefined) return usualThreadCount();
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new UsageError(`--jobs must be a whole number from 1 to 999, not "${text}".`);
}

export async function survey(paths: string[], values: Values<typeof SURVEY_OPTIONS>, fix: boolean): Promise<Survey> {
  const select = readSelection(values.select);
  const mostThreads = readThreadCount(values.jobs);
  const request = { ...workspaceRequest(paths, values, "check"), ruleNames: KNOWN_RULES };
  request.settings.preset = values.preset;
  const job: Job = { workspace: request, select, fix };
  const workspace = await openWorkspace(request);
  const errors: InputError[] = [];
  const files = selectFiles(workspace, request.paths, (error) => errors.push(error));
  // A bad farport.json ends the command here, before any work is done.
  for (const path of files) warnOfUnknownFlags(workspace.reader.projects.settingsFor(path));

  const progress = new Progress();
  const results: FileResult[] = [];
  const collect = (result: FileResult): void => progress.show("Checked", results.push(result), files.length);
  const bytes = files.reduce((sum, path) => sum + (disk.status(path)?.size ?? 0), 0);
  const threads = Math.min(mostThreads, files.length, Math.floor(bytes / BYTES_PER_THREAD));
  try {
    if (threads === 0) for (const path of workOrder(workspace, files)) collect(runJob(workspace, job, path));
    else await runInThreads(threads, () => prepare(workspace, job, files, progress), collect);
  } finally {
    progress.clear();
  }

  results.sort((a, b) => comparePaths(a.path, b.path));
  errors.push(...results.flatMap(({ path, failure }) => (failure ? new InputError(path, failure) : [])));
  for (const message of new Set(errors.map(describeInputError))) process.stderr.write(`farport: ${message}\n`);
  if (files.length === 0 && errors.length === 0) {
    process.stderr.write(`farport: warning: no Fortran source files in ${request.paths.map(displayPath).join(", ")}\n`);
  }
  const checked = results.filter(({ failure }) => failure === undefined);
  return { workspace, results: checked, findings: merge(checked), failed: errors.length > 0 };
}

/** Scans the projects once, for all threads. */
function prepare({ reader }: Workspace, job: Job, files: string[], progress: Progress): Work {
  for (const index of new Set(files.flatMap((path) => reader.projects.indexesFor(path)))) {
    index.scan(() => {
      progress.show("Indexed", index.progress.done, index.progress.total);
      return true;
    });
  }
  return { job, files, scans: reader.scans };
}

function merge(results: FileResult[]): FindingRecord[] {
  const seen = new Set<string>();
  return results
    .flatMap(({ findings }) => findings)
    .sort((a, b) => comparePaths(a.path, b.path) || a.line - b.line || a.column - b.column)
    .filter(({ path, line, column, rule, message }) => {
      // An included file is checked with each of its users, and a missing module is one note however many need it.
      const isNote = rule === PROBLEM_RULES.missing.name;
      const key = isNote ? message.toLowerCase() : [path, line, column, rule, message].join("\n");
      return !seen.has(key) && seen.add(key);
    });
}
