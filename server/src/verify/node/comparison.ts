// Runs a program as gfortran has built it and under Farport, and tells how the two runs differ.
import { constants, copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { fromUtf8 } from "../../../../runtime/src/host/bytes.js";
import { counted } from "../../../../runtime/src/profiler/format.js";
import type { Difference, Tolerance } from "../difference.js";
import { TextComparer } from "../text-comparer.js";
import type { Captured, Capturer } from "./capture.js";
import { copyInputs, listInputs, writtenFiles } from "./sandbox.js";

export interface Trial {
  /** The path of gfortran's build. */
  compiled: string;
  /** The program's argument 0 under Farport. gfortran's build gets the same, since a program may print or start it. */
  name: string;
  /** The command line that runs the program under Farport in a folder. The program's own arguments follow it. */
  farportCommand(folder: string): string[];
  args: string[];
  /** The folder in which the program runs. */
  folder: string;
  /** The folder that is copied for each run, and which holds `folder`. Without one, both runs are made in place. */
  copied?: string;
  scratch: string;
  capturer: Capturer;
  tolerance?: Tolerance;
  /** The time limit of gfortran's build. Farport's run may take ten times as long. */
  mostSeconds?: number;
}

export interface Verdict {
  kind: "agree" | "differ" | "refused" | "unfinished";
  /** A few words, for a table. */
  summary: string;
  report: string;
}

const SHOWN_COLUMNS = 160;
const FARPORT_PATIENCE = 10;
/** With this status Farport says that it cannot run the program, or a procedure that the program calls. */
const REFUSED = 3;

function describe(what: string, { line, column, expected, actual, relativeError }: Difference): string {
  const skip = Math.max(0, column - SHOWN_COLUMNS / 2);
  const shown = (text: string | undefined): string =>
    text === undefined ? "(nothing more)" : fromUtf8(text.slice(skip, skip + SHOWN_COLUMNS)).replace(/\p{Cc}/gu, "?");
  const error = relativeError ? ` relative difference ${relativeError.toExponential(1)}` : "";
  const mark = `${" ".repeat(column - skip - 1)}^${error}`;
  return `${what} differs at line ${line}:\n  gfortran: ${shown(expected)}\n  farport:  ${shown(actual)}\n            ${mark}`;
}

function compareFile(path: string, [own, other, again]: string[], comparer: TextComparer): string | undefined {
  const folders = [own, other];
  const lacking = folders.findIndex((folder) => !existsSync(join(folder, path)));
  if (lacking >= 0) return `Only ${lacking === 0 ? "Farport" : "gfortran"} leaves the file ${path}.`;
  const [expected, actual] = folders.map((folder) => readFileSync(join(folder, path)));
  if (expected.equals(actual)) return undefined;
  if (expected.includes(0)) {
    const at = expected.findIndex((byte, index) => byte !== actual[index]);
    return `The file ${path} differs at byte ${(at < 0 ? expected.length : at) + 1}.`;
  }
  const repeated = existsSync(join(again, path)) ? readFileSync(join(again, path), "latin1") : undefined;
  const difference = comparer.compare(expected.toString("latin1"), actual.toString("latin1"), repeated);
  return difference && describe(`The file ${path}`, difference);
}

function compareRuns([expected, actual, again]: Captured[], comparer: TextComparer): string[] {
  const difference = comparer.compare(expected.stdout, actual.stdout, again?.stdout);
  const faults = difference ? [describe("The output", difference)] : [];
  if (expected.status === actual.status) return faults;
  const errors = [expected, actual].flatMap(({ status, stderr }) => (status === 0 ? [] : stderr.trimEnd() || []));
  return [
    ...faults,
    `The exit status is ${expected.status} with gfortran, and ${actual.status} with Farport.`,
    ...errors,
  ];
}

/** The way from `root` to a path that lies in it. */
function wayWithin(root: string, path: string): string | undefined {
  const way = isAbsolute(path) ? relative(root, path) : "..";
  return way.startsWith("..") || isAbsolute(way) ? undefined : way;
}

function unfinished(who: string, mostSeconds: number | undefined): Verdict {
  const limit = mostSeconds === undefined ? "" : `ran for over ${mostSeconds} s, or `;
  return {
    kind: "unfinished",
    summary: `${who} did not end`,
    report: `${who} was stopped: it ${limit}printed without end.`,
  };
}

function verdictOf(
  runs: Captured[],
  faults: string[],
  written: number,
  varying: number,
  isCopyWhole: boolean,
): Verdict {
  const [{ status, stdout, stderr }, actual] = runs;
  const lines = counted(stdout.match(/\n|[^\n]$/g)?.length ?? 0, "line");
  const skipped =
    varying > 0 ? `; not compared: ${counted(varying, "line")} on which two runs of gfortran's build differ` : "";
  const compared = `${lines} of output, ${counted(written, "written file")}, exit status ${status}${skipped}`;
  const report = faults.length > 0 ? [...faults] : [`gfortran and Farport agree: ${compared}.`];
  if (status !== 0 && faults.length === 0) report.push(`Both runs failed. gfortran's says:\n${stderr.trimEnd()}`);
  if (status !== 0 && !isCopyWhole) report.push("This folder is too large to copy whole: try --in-place.");
  const kind = faults.length === 0 ? "agree" : actual.status === REFUSED && status !== REFUSED ? "refused" : "differ";
  const cause = kind === "refused" ? actual.stderr.split("\n").find((line) => /\berror\b/.test(line)) : undefined;
  return {
    kind,
    summary: kind === "agree" ? compared : (cause ?? faults[0].split(/[:.]?(?:\n|$)/)[0]),
    report: report.join("\n"),
  };
}

export async function runBoth(trial: Trial): Promise<Verdict> {
  const { copied, capturer, tolerance, mostSeconds } = trial;
  const wanted =
    copied === undefined ? [] : [trial.folder, ...trial.args].flatMap((path) => wayWithin(copied, path) ?? []);
  const inputs = copied === undefined ? undefined : listInputs(copied, wanted);
  const scratch = mkdtempSync(join(trial.scratch, "runs-"));
  // Both runs see the same path, which a program may print.
  const place = join(scratch, "run");
  const inCopy = (path: string): string => {
    const way = copied === undefined ? undefined : wayWithin(copied, path);
    return way === undefined ? path : join(place, way);
  };
  const [folder, ...args] = [trial.folder, ...trial.args].map(inCopy);
  const copies = ["gfortran", "farport", "again"].map((name) => join(scratch, name));
  const alias = { name: trial.name, folder: join(scratch, "commands") };
  const sides = [
    { who: "gfortran's build", command: [trial.compiled], cwd: folder, limit: mostSeconds, alias },
    // Farport finds the project from the user's own folder, and only then enters that of the run.
    {
      who: "Farport's run",
      command: trial.farportCommand(folder),
      cwd: ".",
      limit: mostSeconds && FARPORT_PATIENCE * mostSeconds,
    },
  ];
  try {
    mkdirSync(alias.folder);
    copyFileSync(trial.compiled, join(alias.folder, alias.name), constants.COPYFILE_FICLONE);
    const runs: Captured[] = [];
    for (let index = 0; ; index++) {
      const { who, command, cwd, limit, alias: ownAlias } = sides[index % 2];
      if (inputs) copyInputs(inputs, place);
      runs.push(await capturer.run([...command, ...args], cwd, limit, ownAlias));
      if (runs[index].wasStopped) return unfinished(who, limit);
      if (inputs) renameSync(place, copies[index]);
      if (index === 0) continue;
      const comparer = new TextComparer(tolerance);
      const written = inputs ? [...new Set(copies.slice(0, 2).flatMap(writtenFiles))].sort() : [];
      const faults = [
        ...compareRuns(runs, comparer),
        ...written.flatMap((path) => compareFile(path, copies, comparer) ?? []),
      ];
      // A second run of gfortran's build shows which differences come from a clock or from random numbers.
      const mayVary = faults.length > 0 && index === 1 && inputs && runs[0].status === runs[1].status;
      if (!mayVary) return verdictOf(runs, faults, written.length, comparer.varyingLines, inputs?.complete !== false);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
