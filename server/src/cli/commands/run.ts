import { formatProfile } from "../../../../runtime/src/profiler/format.js";
import type { Profile } from "../../../../runtime/src/profiler/profile.js";
import { executableOf } from "../../runner/executable.js";
import { ProgramThread } from "../../runner/node/program-thread.js";
import { problemsOfRun } from "../../runner/refusals.js";
import type { RunMessage } from "../../runner/session-protocol.js";
import type { CheckedFile } from "../../semantics/model/index.js";
import { translate } from "../../translate/index.js";
import { workspacePath } from "../../workspace/node/disk.js";
import { resolvePath, stemOf } from "../../workspace/paths.js";
import { defineCommand } from "../command.js";
import { displayPath } from "../display-path.js";
import { EXIT } from "../exit.js";
import { distFile } from "../installation.js";
import { loadProgram, SOURCE_OPTIONS } from "../load.js";
import { requireMainProgram } from "../main-program.js";
import { profileFormatOf, saveProfile } from "../save-profile.js";
import { reportProblems } from "../translation-problems.js";

const MOST_CALLERS = 12;

function sourceLine(files: CheckedFile[], path: string, line: number): string | undefined {
  const full = resolvePath(workspacePath("."), path);
  const file = files.flatMap(({ source }) => [source.file, ...source.includes]).find((each) => each.path === full);
  return file?.text.slice(file.offsetAt({ line, column: 1 })).match(/.*/)?.[0];
}

function describeFailure({ message, at, stack = [] }: RunMessage, files: CheckedFile[]): string {
  if (!at) return `farport: run-time error: ${message}\n`;
  const callers = stack.slice(1, MOST_CALLERS + 1).map(({ path, line, name }) => {
    return `  called from ${name ? `${name} at ` : ""}${displayPath(path)}:${line}\n`;
  });
  const excerpt = `  ${at.line} | ${sourceLine(files, at.path, at.line)?.trim() ?? ""}\n`;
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
    "no-checks": { help: "Do not check subscripts, for speed" },
    "no-kernels": { help: "Run no loop as WebAssembly: slower, but with no limit of 2 GB on a loop's arrays" },
    profile: { value: "FILE", help: "Record every allocation, and write FILE.json or FILE.html" },
    "fail-on-leak": { help: "End with status 1 if storage is lost" },
    ...SOURCE_OPTIONS,
  },
  passesArguments: true,
  async run({ values, positionals, rest }) {
    if (values.profile) profileFormatOf(values.profile);
    const thread = new ProgramThread(distFile("program-worker.cjs"));
    const { program, files, explain } = await loadProgram(positionals, values);
    const trace = Boolean(values.profile || values["fail-on-leak"]);
    const checks = !values["no-checks"];
    const translation = translate(program, files, {
      checks,
      kernels: !values["no-kernels"],
      history: checks,
      trace,
      onlyReachable: true,
    });
    if (reportProblems(explain(problemsOfRun(translation)))) return EXIT.refused;
    const name = stemOf(requireMainProgram(files).source.file.path);

    const {
      status,
      failure,
      profile: recorded,
    } = await thread.run({
      files: translation.files.map(executableOf),
      main: translation.main as string,
      commandLine: [name, ...rest],
      profile: trace,
    });
    if (failure) process.stderr.write(describeFailure(failure, files));
    if (!recorded) return status;
    const profile = withDisplayPaths(recorded);
    const leaks = values["fail-on-leak"] && profile.lost.length > 0;
    if (values.profile || leaks) process.stderr.write(`${formatProfile(profile).trimEnd()}\n`);
    if (values.profile) {
      saveProfile(values.profile, profile, {
        title: name,
        sourceLine: (path, line) => sourceLine(files, path, line),
      });
    }
    return status || (leaks ? EXIT.findings : EXIT.success);
  },
});
