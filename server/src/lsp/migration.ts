import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type WorkDoneProgressReporter,
} from "vscode-languageserver";
import { migrate, migrationOptions, REPORT } from "../migrate/index.js";
import { isWarning } from "../runner/refusals.js";
import type { CheckedFile } from "../semantics/model/index.js";
import type { Problem } from "../source/source.js";
import { translate } from "../translate/index.js";
import { childPath, relativePath } from "../workspace/paths.js";
import { selectProgram } from "../workspace/selection.js";
import type { Context } from "./context.js";
import type { MigrateParams, MigrateResult } from "./protocol.js";
import { pause, within } from "./slices.js";
import { documentProblems } from "./translation.js";

const MOST_LISTED = 200;

function refusalReport(folder: string, problems: readonly Problem[]): string {
  const errors = problems.filter((problem) => !isWarning(problem));
  const lines = errors.slice(0, MOST_LISTED).map(({ location: { file, start }, message }) => {
    return `    ${relativePath(folder, file.path)}:${file.positionAt(start).line}: ${message}`.replace(/[\r\n]/g, " ");
  });
  if (errors.length > MOST_LISTED) lines.push(`    and ${errors.length - MOST_LISTED} more`);
  const advice = 'Mend these, or leave their files out with "sources" or "exclude" in farport.json:';
  return `# Nothing was migrated\n\n${advice}\n\n${lines.join("\n")}\n`;
}

function leftOutReport(folder: string, paths: readonly string[]): string {
  const lines = paths.map((path) => `    ${relativePath(folder, path).replace(/[\r\n]/g, " ")}\n`);
  return lines.length > 0 ? `\n## Left out\n\nThese files hold other main programs.\n\n${lines.join("")}` : "";
}

function surplusPrograms(files: readonly CheckedFile[]): Problem[] {
  const programs = files.flatMap(({ units }) => units.filter(({ kind }) => kind === "program"));
  const message = `This is one of ${programs.length} main programs, and a migrated project has at most one.`;
  return programs.length < 2
    ? []
    : programs.map((unit) => ({ kind: "unsupported", message, location: unit.source.locate(unit.header ?? unit) }));
}

export async function migrateFolder(
  context: Context,
  { folderUri, outUri, program, checks = true, keepGoing = true }: MigrateParams,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<MigrateResult> {
  const folder = context.pathOf(folderUri);
  let goOn = within();
  const step = async (message: string, percentage: number): Promise<void> => {
    if (goOn()) return;
    progress.report(Math.floor(percentage), message);
    await pause();
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    goOn = within();
  };

  progress.begin("Migrating", 0);
  try {
    const { workspace, all } = await context.withFiles(() => {
      const snapshot = context.snapshot();
      const selected = selectProgram(snapshot, [folder]);
      // Where files arrive late, all that the project may need is asked for now.
      if (context.host.fetchMissed) snapshot.withDependencies(selected);
      return { workspace: snapshot, all: selected };
    });
    for (const [done, path] of all.entries()) {
      await step(`Reading ${relativePath(folder, path)}`, (40 * done) / all.length);
      workspace.reader.parse(path);
    }
    const programs = all.filter((path) => workspace.reader.outline(path).hasProgram);
    const kept = program && context.pathOf(program);
    const leftOut = program === undefined ? [] : programs.filter((path) => path !== kept);
    const paths = all.filter((path) => !leftOut.includes(path));
    workspace.units.name(paths);
    await step("Translating", 40);
    const files = workspace.withDependencies(paths);
    const surplus = surplusPrograms(files);
    const translation =
      surplus.length > 0 ? undefined : translate(workspace.program, files, migrationOptions(checks, keepGoing));
    const found = workspace.explain(files, translation?.problems ?? surplus);
    const problems = documentProblems(context, found);
    if (surplus.length > 0 && programs.length > 1 && program === undefined) {
      const choices = programs.map((path) => context.uriOf(path));
      return { files: [], programs: choices, report: refusalReport(folder, found), problems };
    }
    if (!translation || !found.every(isWarning)) return { files: [], report: refusalReport(folder, found), problems };

    const { host, client } = context;
    const runtime = new TextDecoder().decode(await host.load(host.installed("runtime-files.json", client.options)));
    const migration = await migrate(translation, {
      folder: outUri ? context.pathOf(outUri) : childPath(folder, "typescript"),
      runtime: JSON.parse(runtime) as Record<string, string>,
      onProgress: (done, total) => step("Formatting", 50 + (50 * done) / total),
    });
    const report = migration.report + leftOutReport(folder, leftOut);
    return {
      files: migration.files.map((file) => (file.path === REPORT ? { ...file, text: report } : file)),
      report,
      problems,
    };
  } finally {
    progress.done();
  }
}
