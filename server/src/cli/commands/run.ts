import { formatProfile } from "../../../../runtime/src/profiler/format.js";
import type { Profile } from "../../../../runtime/src/profiler/profile.js";
import { executablesOf } from "../../runner/executable.js";
import { ProgramProcess } from "../../runner/node/program-process.js";
import { problemsOfRun } from "../../runner/refusals.js";
import type { RunMessage } from "../../runner/session-protocol.js";
import { textFile } from "../../source/index.js";
import type { TextFile } from "../../source/source.js";
import { scopesReachedFrom } from "../../translate/index.js";
import type { FileSystem } from "../../workspace/file-system.js";
import { remembered } from "../../workspace/memo.js";
import { disk, workspacePath } from "../../workspace/node/disk.js";
import { resolvePath, stemOf } from "../../workspace/paths.js";
import { TARGET_OPTION } from "../build-options.js";
import { defineCommand, type Options, type Values } from "../command.js";
import { displayPath } from "../display-path.js";
import { EXIT } from "../exit.js";
import { distFile } from "../installation.js";
import { loadProgram, SOURCE_OPTIONS } from "../load.js";
import { requireMainProgram } from "../main-program.js";
import { cachedProgram, type Preparation, type PreparedProgram } from "../program-cache.js";
import { runCommand } from "../run-again.js";
import { checkProfilePath, saveProfile } from "../save-profile.js";
import { STUB_OPTION, stubPatternOf } from "../stub-option.js";
import { translateShowingProgress } from "../translating.js";
import { reportProblems } from "../translation-problems.js";

const MOST_CALLERS = 12;

const TRANSLATION_OPTIONS = {
  ...TARGET_OPTION,
  "no-checks": { help: "Do not check subscripts, for speed" },
  "no-kernels": { help: "Run no loop as WebAssembly: slower, but with no limit of 2 GB on a loop's arrays" },
  strict: { help: "Do not start a program that can reach a procedure which no file defines" },
  ...STUB_OPTION,
} as const satisfies Options;

type TranslationValues = Values<typeof TRANSLATION_OPTIONS & typeof SOURCE_OPTIONS> & { trace: boolean };

/** Reports the problems, and gives nothing if one is an error. The result is cached: see `cachedProgram`. */
async function prepare(
  paths: string[],
  values: TranslationValues,
  fileSystem: FileSystem,
): Promise<PreparedProgram | undefined> {
  const { program, files, explain } = await loadProgram(paths, values, fileSystem, { reach: scopesReachedFrom });
  const checks = !values["no-checks"];
  const translation = translateShowingProgress(program, files, {
    checks,
    kernels: !values["no-kernels"],
    history: checks,
    trace: values.trace,
    stubs: stubPatternOf(values.stub),
    onlyReachable: true,
  });
  if (reportProblems(problemsOfRun(translation, { strict: values.strict, explain }))) return undefined;
  const texts = files.flatMap(({ source }) => [source.file, ...source.includes]);
  return {
    name: stemOf(requireMainProgram(files).source.file.path),
    files: executablesOf(translation.files.map(({ tree }) => tree)),
    main: translation.main as string,
    texts: new Map(texts.map(({ path, text }) => [path, text])),
    hasTemplates: files.some(({ source }) => source.expansion !== undefined),
  };
}

function sourceLineFinder({ texts }: PreparedProgram): (path: string, line: number) => string | undefined {
  const files = new Map<string, TextFile>();
  return (path, line) => {
    const full = resolvePath(workspacePath("."), path);
    const text = texts.get(full);
    if (text === undefined) return undefined;
    const file = remembered(files, full, () => textFile(full, text));
    return text.slice(file.offsetAt({ line, column: 1 })).match(/.*/)?.[0];
  };
}

function describeFailure({ message, at, stack = [] }: RunMessage, program: PreparedProgram): string {
  if (!at) return `farport: run-time error: ${message}\n`;
  const callers = stack.slice(1, MOST_CALLERS + 1).map(({ path, line, name }) => {
    return `  called from ${name ? `${name} at ` : ""}${displayPath(path)}:${line}\n`;
  });
  const excerpt = `  ${at.line} | ${sourceLineFinder(program)(at.path, at.line)?.trim() ?? ""}\n`;
  return `${displayPath(at.path)}:${at.line}: run-time error: ${message}\n${excerpt}${callers.join("")}`;
}

/** Paths from the caller's folder are shorter, and are the same on another machine. */
function withDisplayPaths(profile: Profile): Profile {
  return JSON.parse(JSON.stringify(profile), (key, value) => (key === "file" && value ? displayPath(value) : value));
}

export default defineCommand({
  usage: "run PATH... [OPTION...] [-- ARG...]",
  description:
    "Translates a program to TypeScript and runs it, with this folder and these standard streams.\n" +
    "The files may be in any order. What follows -- is the program's own arguments.",
  options: {
    ...TRANSLATION_OPTIONS,
    // `verify` runs the program in a copy of the folder from which its sources are named.
    "run-in": { value: "DIR" },
    profile: { value: "FILE", help: "Record every allocation, and write FILE.json or FILE.html" },
    "fail-on-leak": { help: "End with status 1 if storage is lost" },
    ...SOURCE_OPTIONS,
  },
  passesArguments: true,
  async run({ values, positionals, rest }) {
    if (values.profile) checkProfilePath(values.profile);
    const { profile: profileFile, "fail-on-leak": failsOnLeak, "run-in": workingFolder, ...others } = values;
    const runner = new ProgramProcess(distFile("program-host.cjs"), rest, workingFolder);
    const options = { ...others, trace: Boolean(profileFile || failsOnLeak) };
    const translateFrom = (files: FileSystem): Promise<PreparedProgram | undefined> =>
      prepare(positionals, options, files);
    const { program, keep }: Preparation = values["no-cache"]
      ? { program: await translateFrom(disk) }
      : await cachedProgram(positionals, options, translateFrom);
    if (!program) return EXIT.refused;

    const { name, files, main } = program;
    const restart = { words: runCommand(positionals, others), folder: process.cwd() };
    const job = { files, main, commandLine: [name, ...rest], restart, profile: options.trace };
    const { status, failure, profile: recorded } = await runner.run(job, keep);
    if (failure) process.stderr.write(describeFailure(failure, program));
    const missing = status === EXIT.refused && /'(.*)'/.exec(failure?.message ?? "")?.[1];
    if (missing)
      process.stderr.write(
        `Name a file that defines it. If it is a subroutine that may do nothing, pass --stub ${missing}\n`,
      );
    if (!recorded) return status;
    const profile = withDisplayPaths(recorded);
    const leaks = values["fail-on-leak"] && profile.lost.length > 0;
    if (values.profile || leaks) process.stderr.write(`${formatProfile(profile).trimEnd()}\n`);
    if (values.profile) {
      saveProfile(values.profile, profile, {
        title: name,
        sourceLine: sourceLineFinder(program),
      });
    }
    return status || (leaks ? EXIT.findings : EXIT.success);
  },
});
