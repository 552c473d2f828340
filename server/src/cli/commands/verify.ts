import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fromUtf8 } from "../../../../runtime/src/host/bytes.js";
import { counted } from "../../../../runtime/src/profiler/format.js";
import { problemsOfRun } from "../../runner/refusals.js";
import { type Difference, firstDifference, type Tolerance } from "../../verify/difference.js";
import { type Captured, Capturer } from "../../verify/node/capture.js";
import { BuildError, compile } from "../../verify/node/compile.js";
import { copyInputs, listInputs, writtenFiles } from "../../verify/node/sandbox.js";
import { type Arguments, defineCommand, type Options } from "../command.js";
import { CommandError, EXIT, UsageError } from "../exit.js";
import { distFile } from "../installation.js";
import { loadProgram, SOURCE_OPTIONS } from "../load.js";
import { requireMainProgram } from "../main-program.js";
import { Progress } from "../progress.js";
import { translateShowingProgress } from "../translating.js";
import { reportProblems } from "../translation-problems.js";

const OPTIONS = {
  tolerance: { value: "X", help: "Let real numbers differ by this fraction, such as 1e-6, and ignore spacing" },
  "absolute-tolerance": { value: "X", help: "Let real numbers differ by this amount, for those near zero" },
  compiler: { value: "COMMAND", help: "The gfortran to build with" },
  "in-place": { help: "Run in this folder, and not in copies of it; written files are then not compared" },
  "no-checks": { help: "Run Farport without subscript checks" },
  strict: { help: "Do not start a program that can reach a procedure which no file defines" },
  ...SOURCE_OPTIONS,
} as const satisfies Options;
type VerifyArguments = Arguments<typeof OPTIONS>;

const SHOWN_COLUMNS = 160;

function toleranceOf({ values }: VerifyArguments): Tolerance | undefined {
  const given = [values.tolerance, values["absolute-tolerance"]];
  const [relative, absolute] = given.map((text = "0") => {
    const bound = Number(text.replace(/d/i, "e"));
    if (!Number.isFinite(bound) || bound < 0)
      throw new UsageError(`a tolerance is a number such as 1e-6, not "${text}".`);
    return bound;
  });
  return given.some((text) => text !== undefined) ? { relative, absolute } : undefined;
}

function farportCommand({ values, positionals, rest }: VerifyArguments): string[] {
  return [
    ...[process.execPath, distFile("farport.cjs"), "run", ...positionals.map((path) => resolve(path))],
    ...(values.include ?? []).map((folder) => `--include=${resolve(folder)}`),
    ...(values.define ?? []).map((definition) => `--define=${definition}`),
    ...(["form", "line-length"] as const).flatMap((name) => (values[name] ? `--${name}=${values[name]}` : [])),
    ...(values["no-checks"] ? ["--no-checks"] : []),
    ...["--", ...rest],
  ];
}

function describe(what: string, { line, column, expected, actual, relativeError }: Difference): string {
  const skip = Math.max(0, column - SHOWN_COLUMNS / 2);
  const shown = (text: string | undefined): string =>
    text === undefined ? "(nothing more)" : fromUtf8(text.slice(skip, skip + SHOWN_COLUMNS)).replace(/\p{Cc}/gu, "?");
  const error = relativeError ? ` relative difference ${relativeError.toExponential(1)}` : "";
  const mark = `${" ".repeat(column - skip - 1)}^${error}`;
  return `${what} differs at line ${line}:\n  gfortran: ${shown(expected)}\n  farport:  ${shown(actual)}\n            ${mark}`;
}

function compareFile(path: string, folders: string[], tolerance: Tolerance | undefined): string | undefined {
  const lacking = folders.findIndex((folder) => !existsSync(join(folder, path)));
  if (lacking >= 0) return `Only ${lacking === 0 ? "Farport" : "gfortran"} leaves the file ${path}.`;
  const [expected, actual] = folders.map((folder) => readFileSync(join(folder, path)));
  if (expected.equals(actual)) return undefined;
  if (expected.includes(0)) {
    const at = expected.findIndex((byte, index) => byte !== actual[index]);
    return `The file ${path} differs at byte ${(at < 0 ? expected.length : at) + 1}.`;
  }
  const difference = firstDifference(expected.toString("latin1"), actual.toString("latin1"), tolerance);
  return difference && describe(`The file ${path}`, difference);
}

function compareRuns([expected, actual]: Captured[], tolerance: Tolerance | undefined): string[] {
  const difference = firstDifference(expected.stdout, actual.stdout, tolerance);
  const faults = difference ? [describe("The output", difference)] : [];
  if (expected.status === actual.status) return faults;
  const errors = [expected, actual].flatMap(({ status, stderr }) => (status === 0 ? [] : stderr.trimEnd() || []));
  return [
    ...faults,
    `The exit status is ${expected.status} with gfortran, and ${actual.status} with Farport.`,
    ...errors,
  ];
}

async function runBoth(
  args: VerifyArguments,
  compiled: string,
  scratch: string,
  tolerance: Tolerance | undefined,
): Promise<number> {
  const inputs = args.values["in-place"] ? undefined : listInputs(process.cwd());
  const folders = ["gfortran", "farport"].map((name) => (inputs ? join(scratch, name, "run") : process.cwd()));
  const capturer = new Capturer();
  const runs: Captured[] = [];
  for (const [index, command] of [[compiled, ...args.rest], farportCommand(args)].entries()) {
    if (inputs) copyInputs(inputs, folders[index]);
    runs.push(await capturer.run(command, folders[index]));
  }
  const written = inputs ? [...new Set(folders.flatMap(writtenFiles))].sort() : [];
  const faults = [
    ...compareRuns(runs, tolerance),
    ...written.flatMap((path) => compareFile(path, folders, tolerance) ?? []),
  ];
  const [{ status, stdout, stderr }] = runs;
  const compared = `${counted(stdout.match(/\n|[^\n]$/g)?.length ?? 0, "line")} of output, ${counted(written.length, "written file")}`;
  const lines = faults.length > 0 ? faults : [`gfortran and Farport agree: ${compared}, exit status ${status}.`];
  if (status !== 0 && faults.length === 0) lines.push(`Both runs failed. gfortran's says:\n${stderr.trimEnd()}`);
  if (status !== 0 && inputs?.complete === false) lines.push("This folder is too large to copy whole: try --in-place.");
  process.stdout.write(`${lines.join("\n")}\n`);
  return faults.length > 0 ? EXIT.findings : EXIT.success;
}

export default defineCommand({
  usage: "verify PATH... [OPTION...] [-- ARG...]",
  description:
    "Runs a program through gfortran and through Farport, each in a copy of this folder and with the same input.\n" +
    "Shows the first difference in the output, the exit status and each file that is written.",
  options: OPTIONS,
  passesArguments: true,
  async run(args) {
    const tolerance = toleranceOf(args);
    const { program, files, explain, settingsFor } = await loadProgram(args.positionals, args.values);
    const translation = translateShowingProgress(program, files, { checks: true, onlyReachable: true });
    if (reportProblems(problemsOfRun(translation, { strict: args.values.strict, explain }))) return EXIT.refused;
    requireMainProgram(files);

    const scratch = mkdtempSync(join(tmpdir(), "farport-verify-"));
    const progress = new Progress();
    try {
      const folder = join(scratch, "build");
      mkdirSync(folder);
      const { compiler = "gfortran", flag: flags = [] } = args.values;
      const compiled = compile(files, {
        ...{ compiler: /[\\/]/.test(compiler) ? resolve(compiler) : compiler, flags, folder, settingsFor },
        lacksProcedures: translation.outside.length > 0,
        onProgress: (done, total) => progress.show("Compiling", done, total),
      });
      progress.clear();
      return await runBoth(args, compiled, scratch, tolerance);
    } catch (error) {
      progress.clear();
      throw error instanceof BuildError ? new CommandError(error.message) : error;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  },
});
