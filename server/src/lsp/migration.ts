import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type WorkDoneProgressReporter,
} from "vscode-languageserver";
import { migrate, migrationOptions, REPORT } from "../migrate/index.js";
import { suppliedProcedures } from "../migrate/supplied.js";
import { isWarning } from "../runner/refusals.js";
import type { CheckedFile } from "../semantics/model/index.js";
import type { Problem } from "../source/source.js";
import { translate } from "../translate/index.js";
import { childPath, relativePath } from "../workspace/paths.js";
import { loadTarget } from "../workspace/selection.js";
import { chooseTarget, targetsIn } from "../workspace/targets/choice.js";
import { textIfAny } from "../workspace/targets/commands/command.js";
import { ChoiceNeeded, type Target } from "../workspace/targets/target.js";
import type { Workspace } from "../workspace/workspace.js";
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

/** `main` is the file that the user chose, or null for the library. Gives nothing where the user has yet to choose. */
function targetMeant({ reader }: Workspace, targets: Target[], main: string | null | undefined): Target | undefined {
  if (main !== undefined)
    return targets.find((target) => (main === null ? target.kind === "library" : target.main === main));
  // The places of a plain folder's programs only suggest which is the product, and an editor can ask.
  if (targets.filter((target) => !target.build && target.main !== undefined).length > 1) return undefined;
  try {
    return chooseTarget(reader, targets, { takesLibrary: true });
  } catch (error) {
    if (error instanceof ChoiceNeeded) return undefined;
    throw error;
  }
}

/** A workspace that no build describes is migrated whole, but for its other main programs. */
function restOf(targets: readonly Target[], chosen: Target): string[] {
  return chosen.build ? [] : targets.flatMap(({ main, product }) => (main === undefined ? product : []));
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
    const out = outUri ? context.pathOf(outUri) : childPath(folder, "typescript");
    const read = (path: string): string | undefined => textIfAny(context.host.files, childPath(out, path));
    const outsideText = await context.withFiles(() => read("src/outside.ts"));
    const options = { paths: [folder], whole: true, supplied: await suppliedProcedures(() => outsideText) };
    const { workspace, targets, chosen } = await context.withFiles(() => {
      const snapshot = context.snapshot();
      const all = targetsIn(snapshot.reader, [folder]);
      const target = targetMeant(snapshot, all, program && context.pathOf(program));
      // Where files arrive late, all that the project may need is asked for now.
      if (target && context.host.fetchMissed) loadTarget(snapshot, target, { ...options, also: restOf(all, target) });
      return { workspace: snapshot, targets: all, chosen: target };
    });
    const programs = [...new Set(targets.flatMap(({ main }) => main ?? []))];
    if (!chosen) {
      const surplus = surplusPrograms(programs.map((path) => workspace.check(path)));
      const choices = programs.map((path) => context.uriOf(path));
      const refusal = { report: refusalReport(folder, surplus), problems: documentProblems(context, surplus) };
      return { files: [], programs: choices, ...refusal };
    }
    workspace.reader.useSettingsOf(chosen);
    const also = restOf(targets, chosen);
    const paths = [...new Set([...chosen.product, ...also])];
    for (const [done, path] of paths.entries()) {
      await step(`Reading ${relativePath(folder, path)}`, (40 * done) / paths.length);
      workspace.reader.parse(path);
    }
    await step("Translating", 40);
    const leftOut = programs.filter((path) => path !== chosen.main);
    const { files, explain } = loadTarget(workspace, chosen, { ...options, also });
    const translation = translate(workspace.program, files, migrationOptions(keepGoing));
    const found = explain(translation.problems);
    const problems = documentProblems(context, found);
    if (!found.every(isWarning)) return { files: [], report: refusalReport(folder, found), problems };

    const { host, client } = context;
    const runtime = new TextDecoder().decode(await host.load(host.installed("runtime-files.json", client.options)));
    const migration = await migrate(translation, {
      folder: out,
      checks,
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
