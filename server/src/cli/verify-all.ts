// `verify --all`: every program of a project, each started as the project's own test driver starts it.
import { BuildError } from "../verify/node/compile.js";
import { disk } from "../workspace/node/disk.js";
import { folderOf, isWithin } from "../workspace/paths.js";
import { targetsIn } from "../workspace/targets/choice.js";
import type { Target } from "../workspace/targets/target.js";
import { isWarning } from "../runner/refusals.js";
import { inListingOrder } from "./choices.js";
import { CommandError, EXIT } from "./exit.js";
import { formatProblems } from "./formats/text.js";
import { loadInto, openWorkspace, workspaceRequest, type LoadedProgram } from "./load.js";
import { formatTable } from "./table.js";
import type { Verifier, VerifyArguments } from "./verifier.js";

const RESULTS = {
  agree: "agrees",
  differ: "differs",
  refused: "refused",
  unfinished: "unfinished",
  unbuilt: "not built",
};
const WIDEST_SUMMARY = 110;

interface Outcome {
  kind: keyof typeof RESULTS;
  summary: string;
  report: string;
  /** The arguments with which the program ran. */
  args?: string[];
}

async function* outcomesOf(
  loaded: LoadedProgram,
  verifier: Verifier,
  project: string,
  rest: string[],
): AsyncGenerator<Outcome> {
  const { target, files, explain } = loaded;
  const problems = explain(files.flatMap((file) => file.problems.filter(({ kind }) => kind === "missing")));
  const [lacking] = problems.filter((problem) => !isWarning(problem));
  let compiled: string;
  try {
    compiled = await verifier.build(loaded);
  } catch (error) {
    if (!(error instanceof BuildError) || error.isAbsent) throw error;
    const summary = lacking?.message ?? /Error: .*/.exec(error.message)?.[0] ?? "gfortran cannot build it";
    return yield { kind: "unbuilt", summary, report: lacking ? formatProblems([lacking]).trimEnd() : error.message };
  }
  const root = target.build?.root ?? project;
  const declared = target.build?.testRunsOf(target) ?? [];
  for (const { args, folder } of declared.length > 0 ? declared : [{ args: [], folder: root }]) {
    const run = { args: [...args, ...rest], folder };
    const verdict = await verifier.compare(loaded, compiled, run, isWithin(folder, root) ? root : folder);
    yield { ...verdict, args: declared.length > 1 ? args : undefined };
  }
}

function statusOf(kinds: Outcome["kind"][]): number {
  if (kinds.includes("differ")) return EXIT.findings;
  if (kinds.includes("unbuilt") || kinds.includes("unfinished")) return EXIT.failure;
  return kinds.includes("refused") ? EXIT.refused : EXIT.success;
}

function rowOf({ name, kind }: Target, { args = [], summary, kind: result }: Outcome): string[] {
  const shown = summary.length > WIDEST_SUMMARY ? `${summary.slice(0, WIDEST_SUMMARY - 3)}...` : summary;
  return [[name, ...args].join(" "), kind, RESULTS[result], shown];
}

export async function verifyAll({ positionals, values, rest }: VerifyArguments, verifier: Verifier): Promise<number> {
  const request = workspaceRequest(positionals, values, "translate");
  const workspace = await openWorkspace(request);
  const targets = inListingOrder(targetsIn(workspace.reader, request.paths).filter(({ main }) => main !== undefined));
  if (targets.length === 0) throw new CommandError("there is no main program in these files.");
  const [first] = request.paths;
  const project = disk.status(first)?.isFolder ? first : folderOf(first);
  const rows: string[][] = [];
  const kinds: Outcome["kind"][] = [];
  for (const [index, target] of targets.entries()) {
    for await (const outcome of outcomesOf(loadInto(workspace, target, request), verifier, project, rest)) {
      const row = rowOf(target, outcome);
      const report = outcome.kind === "agree" ? "" : `${outcome.report}\n\n`;
      process.stdout.write(`[${index + 1}/${targets.length}] ${row[0]}: ${row[2]}\n${report}`);
      rows.push(row);
      kinds.push(outcome.kind);
    }
  }
  const agreeing = kinds.filter((kind) => kind === "agree").length;
  const table = formatTable([["TARGET", "KIND", "RESULT", "DETAIL"], ...rows]);
  process.stdout.write(`\n${table}${agreeing} of ${rows.length} agree with gfortran.\n`);
  return statusOf(kinds);
}
