import { fstatSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { problemsOfRun } from "../../runner/refusals.js";
import { Capturer } from "../../verify/node/capture.js";
import { BuildError } from "../../verify/node/compile.js";
import { defineCommand } from "../command.js";
import { CommandError, EXIT, UsageError } from "../exit.js";
import { loadProgram } from "../load.js";
import { requireMainProgram } from "../main-program.js";
import { stubPatternOf } from "../stub-option.js";
import { translateShowingProgress } from "../translating.js";
import { reportProblems } from "../translation-problems.js";
import { Verifier, VERIFY_OPTIONS, type VerifyArguments } from "../verifier.js";
import { verifyAll } from "../verify-all.js";

async function verifyOne({ positionals, values, rest }: VerifyArguments, verifier: Verifier): Promise<number> {
  const loaded = await loadProgram(positionals, values);
  const { program, files, explain } = loaded;
  const translation = translateShowingProgress(program, files, {
    checks: true,
    stubs: stubPatternOf(values.stub),
    onlyReachable: true,
  });
  if (reportProblems(problemsOfRun(translation, { strict: values.strict, explain }))) return EXIT.refused;
  requireMainProgram(files);
  const folder = process.cwd();
  const { kind, report } = await verifier.compare(loaded, await verifier.build(loaded), { args: rest, folder }, folder);
  process.stdout.write(`${report}\n`);
  return kind === "agree" ? EXIT.success : kind === "unfinished" ? EXIT.failure : EXIT.findings;
}

export default defineCommand({
  usage: "verify PATH... [OPTION...] [-- ARG...]",
  description:
    "Runs a program through gfortran and through Farport, each in a copy of this folder and with the same input.\n" +
    "Shows the first difference in the output, the exit status and each file that is written.",
  options: VERIFY_OPTIONS,
  passesArguments: true,
  async run(args) {
    const { all, target } = args.values;
    if (all && target !== undefined) throw new UsageError("give --all or --target, not both.");
    // Among many programs, one that waits for a terminal would hold up the rest.
    const capturer = new Capturer(!all || fstatSync(0).isFile() ? process.stdin : undefined);
    const scratch = mkdtempSync(join(tmpdir(), "farport-verify-"));
    try {
      return await (all ? verifyAll : verifyOne)(args, new Verifier(args, scratch, capturer));
    } catch (error) {
      throw error instanceof BuildError ? new CommandError(error.message) : error;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  },
});
