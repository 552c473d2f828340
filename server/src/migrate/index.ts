// A translation as a stand-alone project. Nothing here touches a disk, so the editor uses it too.
import type { TranslateOptions, Translation } from "../translate/translation.js";
import { childPath, nameOf } from "../workspace/paths.js";
import { indexFile, startFile } from "./entry-points.js";
import { formatCode, formatTranslatedFile } from "./format.js";
import type { ProjectFile } from "./manifest.js";
import { migrationReport } from "./report.js";
import { RUNTIME_FOLDER, scaffold } from "./scaffold.js";
import { sourceMapOf } from "./source-map.js";
import { testFiles, type TestProgram } from "./tests.js";

export { formatTranslatedFile } from "./format.js";
export { planUpdate, type ProjectFile, type ReadProjectFile, type Update } from "./manifest.js";

export const REPORT = "MIGRATION.md";

export interface MigrationOptions {
  /** The project's folder: its name is the project's, and the paths of Fortran files are given from there. */
  folder: string;
  /** What dist/runtime-files.json holds: the runtime's files, by their paths in its package. */
  runtime: Readonly<Record<string, string>>;
  /** False makes the project's build leave the checks of subscripts out of its compiled loops. */
  checks?: boolean;
  /** For a library: the test programs that `npm test` is to run. */
  tests?: readonly TestProgram[];
  /** Called before each file is formatted. It may throw to cancel. */
  onProgress?(done: number, total: number): void | Promise<void>;
}

export interface Migration {
  files: ProjectFile[];
  /** Markdown, which is also among the files. */
  report: string;
}

/** `src/` holds only what a person would write. The project's own build makes it fast, and leaves out checks if asked. */
export function migrationOptions(keepGoing: boolean | undefined): TranslateOptions {
  return { checks: true, keepGoing, kernels: false };
}

export async function migrate(
  translation: Translation,
  { folder, runtime, checks = true, tests = [], onProgress }: MigrationOptions,
): Promise<Migration> {
  const { main } = translation;
  const report = migrationReport(translation, nameOf(folder), folder);
  const texts: Record<string, string> = {
    ...scaffold({ name: nameOf(folder), isProgram: main !== undefined, checks, hasTests: tests.length > 0 }),
    ...(tests.length > 0 && (await testFiles(tests, translation))),
    [REPORT]: report,
  };
  for (const [done, raw] of translation.files.entries()) {
    await onProgress?.(done, translation.files.length);
    const file = await formatTranslatedFile(raw);
    texts[`src/${file.name}`] = file.code;
    if (file.origins.some(Boolean)) texts[`maps/${file.name}.map`] = sourceMapOf(file, childPath(folder, "maps"));
  }
  if (main === undefined) texts["src/index.ts"] = await formatCode(indexFile(translation));
  else texts["src/start.ts"] = await formatCode(startFile(translation, main));
  for (const [path, text] of Object.entries(runtime)) texts[`${RUNTIME_FOLDER}/${path}`] = text;
  return { files: Object.entries(texts).map(([path, text]) => ({ path, text })), report };
}
