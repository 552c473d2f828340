// Verifies the targets of one project, for `verify`.
import { resolve } from "node:path";
import type { Tolerance } from "../verify/difference.js";
import type { Capturer } from "../verify/node/capture.js";
import { runBoth, type Verdict } from "../verify/node/comparison.js";
import { Compiler } from "../verify/node/compile.js";
import { argumentsOf, uninterpretedArguments } from "../workspace/configuration/flags.js";
import { stemOf } from "../workspace/paths.js";
import type { TestRun } from "../workspace/targets/target.js";
import type { Arguments, Options } from "./command.js";
import { UsageError } from "./exit.js";
import { SOURCE_OPTIONS, type LoadedProgram } from "./load.js";
import { TARGET_OPTION } from "./build-options.js";
import { Progress } from "./progress.js";
import { runCommand } from "./run-again.js";
import { STUB_OPTION, stubPatternOf } from "./stub-option.js";

export const VERIFY_OPTIONS = {
  ...TARGET_OPTION,
  all: { help: "Verify every program, test and example of the project, and end with a table" },
  tolerance: { value: "X", help: "Let real numbers differ by this fraction, such as 1e-6, and ignore spacing" },
  "absolute-tolerance": { value: "X", help: "Let real numbers differ by this amount, for those near zero" },
  compiler: { value: "COMMAND", help: "The gfortran to build with" },
  timeout: {
    value: "SECONDS",
    help: "Stop gfortran's build after this time, and Farport after ten times that (with --all, 120)",
  },
  "in-place": { help: "Run in this folder, and not in copies of it; written files are then not compared" },
  "no-checks": { help: "Run Farport without subscript checks" },
  strict: { help: "Do not start a program that can reach a procedure which no file defines" },
  ...STUB_OPTION,
  ...SOURCE_OPTIONS,
} as const satisfies Options;

export type VerifyArguments = Arguments<typeof VERIFY_OPTIONS>;

const SECONDS_FOR_EACH_OF_ALL = 120;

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

function timeLimitOf({ values: { timeout, all } }: VerifyArguments): number | undefined {
  if (timeout === undefined) return all ? SECONDS_FOR_EACH_OF_ALL : undefined;
  if (Number(timeout) > 0) return Number(timeout);
  throw new UsageError(`--timeout must be a number of seconds, not "${timeout}".`);
}

function optionsSharedWithRun({ values }: VerifyArguments): Partial<VerifyArguments["values"]> {
  const names = [...Object.keys(SOURCE_OPTIONS), "no-checks", "strict", "stub"];
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
}

export class Verifier {
  private readonly compiler: Compiler;
  private readonly tolerance: Tolerance | undefined;
  private readonly mostSeconds: number | undefined;

  constructor(
    private readonly args: VerifyArguments,
    private readonly scratch: string,
    private readonly capturer: Capturer,
  ) {
    const { compiler = "gfortran", flag = [] } = args.values;
    const command = /[\\/]/.test(compiler) ? resolve(compiler) : compiler;
    this.compiler = new Compiler({
      stubs: stubPatternOf(args.values.stub),
      command,
      flags: uninterpretedArguments(argumentsOf(flag)),
      folder: scratch,
    });
    this.tolerance = toleranceOf(args);
    this.mostSeconds = timeLimitOf(args);
  }

  /** Gives the path of gfortran's build. Throws a `BuildError`. */
  build({ files, settingsFor }: LoadedProgram): Promise<string> {
    const progress = new Progress();
    const built = this.compiler.build(files, settingsFor, (done, total) => progress.show("Compiling", done, total));
    return built.finally(() => progress.clear());
  }

  /** `copied` is the folder of which each side gets a copy. */
  compare({ target }: LoadedProgram, compiled: string, run: TestRun, copied: string): Promise<Verdict> {
    const { args, scratch, capturer, tolerance, mostSeconds } = this;
    const farportCommand = (folder: string): string[] => [
      ...runCommand(args.positionals, { ...optionsSharedWithRun(args), target: target.name, "run-in": folder }),
      "--",
    ];
    const name = stemOf(target.main ?? target.name);
    const trial = { ...run, compiled, name, farportCommand, scratch, capturer, tolerance, mostSeconds };
    return runBoth({ ...trial, copied: args.values["in-place"] ? undefined : copied });
  }
}
