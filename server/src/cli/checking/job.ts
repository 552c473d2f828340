// What `check` and `fix` do to one file, in the main thread or in a worker.
import { PROBLEM_RULES, type ModuleName } from "../../rules/index.js";
import type { Encoding } from "../../source/source.js";
import { InputError } from "../../workspace/file-system.js";
import { findingsOf, fixedText, rulesFor } from "../../workspace/findings.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { WorkspaceRequest } from "../load.js";
import { recordOf, type FindingRecord } from "./records.js";

export interface Job {
  workspace: WorkspaceRequest;
  select?: string[];
  fix?: boolean;
}

export interface Change {
  before: string;
  after: string;
  encoding: Encoding;
  count: number;
  /** Farport's modules that the fixed code uses and the project lacks. */
  lackingModules: ModuleName[];
}

export interface FileResult {
  path: string;
  findings: FindingRecord[];
  change?: Change;
  /** Why the file could not be checked. */
  failure?: string;
}

/** How much source text a thread keeps parsed. Trees take some tens of bytes for each character. */
const HELD_CHARACTERS = 2_500_000;

export function isRefusal({ rule }: { rule: string }): boolean {
  return rule === PROBLEM_RULES.syntax.name || rule === PROBLEM_RULES.limit.name;
}

export function pastLimit(path: string, message: string): FileResult {
  const place = { path, line: 1, column: 1, endLine: 1, endColumn: 1, lineText: "" };
  const rest = { severity: "error" as const, related: [], fixable: false, fixes: [] };
  return { path, findings: [{ ...place, rule: PROBLEM_RULES.limit.name, message, ...rest }] };
}

/** Never throws: one bad file must not stop a folder. */
export function runJob(workspace: Workspace, job: Job, path: string): FileResult {
  try {
    // A copy, because slices of a file's text would keep all of it alive.
    return structuredClone(job.fix ? fixFile(workspace, job, path) : checkOne(workspace, job, path));
  } catch (error) {
    if (error instanceof InputError) return { path: error.path, findings: [], failure: error.reason };
    workspace.restartProgram();
    if (error instanceof RangeError && error.message.includes("call stack")) {
      return pastLimit(path, "The file is past the nesting limit: it is nested too deeply to be checked.");
    }
    const detail = error instanceof Error ? (process.env.FARPORT_DEBUG ? error.stack : error.message) : error;
    return { path, findings: [], failure: `could not be checked, through a fault in Farport: ${detail}` };
  } finally {
    // What is let go at once costs the garbage collector far less.
    if (!workspace.units.wanted.has(path)) workspace.release(path);
    workspace.trim(HELD_CHARACTERS);
  }
}

function checkOne(workspace: Workspace, { select }: Job, path: string): FileResult {
  const findings = findingsOf(workspace, path, rulesFor(workspace, path, select));
  return { path, findings: findings.map((finding) => recordOf(finding, path)) };
}

function fixFile(workspace: Workspace, job: Job, path: string): FileResult {
  const checked = checkOne(workspace, job, path);
  // A statement that was not understood may use what a fix would take away.
  if (checked.findings.some(isRefusal) || !checked.findings.some(({ fixable }) => fixable)) return checked;
  const { text: before, encoding } = workspace.reader.reading(path).source.file;
  const {
    text: after,
    applied,
    modules,
    remaining,
  } = fixedText(workspace, path, rulesFor(workspace, path, job.select));
  const lackingModules = modules.filter((name) => !workspace.units.pathOf("module", name.toLowerCase(), path));
  return {
    path,
    findings: remaining.map((finding) => recordOf(finding, path)),
    change: after === before ? undefined : { before, after, encoding, count: applied.length, lackingModules },
  };
}
