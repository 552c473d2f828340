import { readFileSync, rmSync } from "node:fs";
import { counted } from "../../../../runtime/src/profiler/format.js";
import { migrate, migrationOptions, planUpdate, REPORT, type Update } from "../../migrate/index.js";
import { suppliedProcedures } from "../../migrate/supplied.js";
import { TEST_LIST } from "../../migrate/tests.js";
import type { Translation } from "../../translate/translation.js";
import { disk, workspacePath } from "../../workspace/node/disk.js";
import { writeFileAtomically } from "../../workspace/node/write-file.js";
import { childPath } from "../../workspace/paths.js";
import { TARGET_OPTION } from "../build-options.js";
import { defineCommand } from "../command.js";
import { displayPath } from "../display-path.js";
import { CommandError, EXIT, UsageError } from "../exit.js";
import { distFile } from "../installation.js";
import { loadProgram, SOURCE_OPTIONS } from "../load.js";
import { testsOf } from "../migrated-tests.js";
import { Progress } from "../progress.js";
import { STUB_OPTION, stubPatternOf } from "../stub-option.js";
import { translateShowingProgress } from "../translating.js";
import { reportProblems } from "../translation-problems.js";

function summary({ files, skipped, outside, main }: Translation, { kept }: Update, folder: string): string {
  const shown = (path: string): string => displayPath(childPath(folder, path));
  const namesOf = (list: { name: string }[]): string => list.map(({ name }) => name).join(", ");
  const lines = [
    `Translated ${counted(files.flatMap(({ units }) => units).length, "program unit")} into ${shown("src")}.`,
  ];
  if (skipped.length > 0) lines.push(`Not translated, so that a call throws: ${namesOf(skipped)}.`);
  if (outside.length > 0) lines.push(`For you to supply in ${shown("src/outside.ts")}: ${namesOf(outside)}.`);
  for (const { path, offered } of kept) {
    lines.push(`Kept your edited ${shown(path)}${offered ? `; the new version is ${shown(offered)}` : ""}.`);
  }
  const next = `npm install, then npm ${main ? "start" : "run build"}`;
  return `${lines.join("\n")}\nThe report is ${shown(REPORT)}. Next, in that folder: ${next}\n`;
}

export default defineCommand({
  usage: "migrate PATH... --out DIR [OPTION...]",
  description:
    "Writes a program or a library as a stand-alone TypeScript project.\nFiles that you have edited there are never overwritten.",
  options: {
    out: { short: "o", value: "DIR", help: "The project's folder" },
    ...TARGET_OPTION,
    "no-checks": { help: "Let the project's build leave the checks of subscripts out of its compiled loops" },
    "keep-going": { help: "Let a procedure that cannot be translated throw when it is called" },
    tests: { help: "For a library: write its test programs as tests of the project, with what they print now" },
    ...STUB_OPTION,
    ...SOURCE_OPTIONS,
  },
  async run({ values, positionals }) {
    if (values.out === undefined) throw new UsageError("--out DIR is needed.");
    const folder = workspacePath(values.out);
    if (disk.status(folder)?.isFolder === false) throw new CommandError(`${displayPath(folder)} is not a folder.`);
    const read = (path: string): string | undefined => {
      const full = childPath(folder, path);
      return disk.status(full) && new TextDecoder().decode(disk.read(full));
    };
    const wanted = { whole: values.target === undefined, supplied: await suppliedProcedures(read) };
    const { program, files, explain } = await loadProgram(positionals, values, disk, wanted);
    const isLibrary = !files.some(({ units }) => units.some(({ kind }) => kind === "program"));
    if (values.tests && !isLibrary)
      throw new CommandError("--tests is for a library, and this is a program. Choose the library with --target.");
    // A project that has such tests keeps them up to date.
    const withTests = isLibrary && (values.tests || read(TEST_LIST) !== undefined);
    const options = { ...migrationOptions(values["keep-going"]), stubs: stubPatternOf(values.stub), withTests };
    const translation = translateShowingProgress(program, files, options);
    if (reportProblems(explain(translation.problems))) {
      const hint = values["keep-going"]
        ? ""
        : " With --keep-going, a procedure that cannot be translated throws when it is called.";
      throw new CommandError(`nothing was written.${hint}`, EXIT.refused);
    }

    const sources = files.map(({ source }) => source.file.path);
    const { tests = [], leftOut = [] } = withTests
      ? await testsOf({ paths: positionals, values, library: translation, sources, options, folder })
      : {};

    const progress = new Progress();
    const project = await migrate(translation, {
      folder,
      tests,
      checks: !values["no-checks"],
      runtime: JSON.parse(readFileSync(distFile("runtime-files.json"), "utf8")),
      onProgress: (done, total) => progress.show("Formatting", done, total),
    });
    progress.clear();
    const update = await planUpdate(project.files, read);
    for (const path of update.remove) rmSync(childPath(folder, path));
    for (const { path, text } of update.write) writeFileAtomically(childPath(folder, path), text);
    if (withTests)
      process.stdout.write([...leftOut, `Wrote ${counted(tests.length, "test program")} for npm test.\n`].join("\n"));
    process.stdout.write(summary(translation, update, folder));
    return EXIT.success;
  },
});
