// How a program starts and ends.
import { allowFlatSubscripts } from "../arrays/layout.js";
import { describeFullStack, FortranError, isFullStack, MissingProcedureError } from "../errors.js";
import { host } from "../host/current.js";
import { HostError } from "../host/host.js";
import { utf8 } from "../values/strings.js";
import { read } from "./statements.js";
import { setFileDefaults } from "./units/defaults.js";
import { closeAllUnits } from "./units/table.js";

const RUN_TIME_ERROR = 2;
const MISSING_PROCEDURE = 3;
/** What a shell reports for a program that wrote to a pipe whose reader has gone. */
const BROKEN_PIPE = 141;

/** Thrown by `stop`, `error stop` and `exit`. `runProgram` catches it, and so must other code that calls Fortran. */
export class ProgramExit extends Error {
  override name = "ProgramExit";

  constructor(
    /** From 0 to 255. */
    readonly status: number,
    message = `the program ended with status ${status}`,
  ) {
    super(message);
  }
}

/** @internal */
export type StopCode = number | bigint | string;

function end(words: string, code: StopCode | undefined, quiet: boolean, statusOfText: number): never {
  if (!quiet) host().writeOutput("stderr", `${words} ${code ?? ""}\n`);
  const status = code === undefined || typeof code === "string" ? statusOfText : Number(code) & 0xff;
  throw new ProgramExit(status, `${words} ${code ?? ""}`.trimEnd());
}

/** The `stop` statement. */
export function stop(code?: StopCode, quiet = false): never {
  return end("STOP", code, quiet || code === undefined, 0);
}

/** @internal The `error stop` statement. */
export function errorStop(code?: StopCode, quiet = false): never {
  return end("ERROR STOP", code, quiet, 1);
}

/** @internal The GNU procedure `exit`. */
export function exitProgram(status = 0): never {
  throw new ProgramExit(status & 0xff);
}

/** @internal The `pause` statement: the program goes on if the next line of input is "go". */
export function pause(code?: StopCode): void {
  host().writeOutput(
    "stderr",
    `PAUSE ${code ?? ""}\nTo resume execution, type go.  Other input will terminate the job.\n`,
  );
  let answer = "   ";
  read({ format: "(a)", catches: "all" }, (input) => (answer = input.text(answer)));
  if (answer !== "go ") stop();
  host().writeOutput("stderr", "RESUMED\n");
}

/** What went wrong, in Fortran's terms where the engine's own would mislead. */
export function describeFailure(error: unknown): string {
  if (error instanceof FortranError || error instanceof HostError) return error.message;
  if (!(error instanceof Error)) return String(error);
  if (isFullStack(error)) return describeFullStack();
  if (error instanceof RangeError && /division by zero/i.test(error.message)) return "integer division by zero";
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) return "out of memory";
  return `${error.name}: ${error.message}`;
}

function writeWithStack(heading: string, error: unknown): void {
  const frames = error instanceof Error ? (error.stack?.match(/^\s+at .*$/gm) ?? []) : [];
  const own = frames.filter((frame) => !/\bnode:|farport[\\/]dist[\\/]runtime/.test(frame));
  host().writeOutput("stderr", utf8([heading, ...own, ""].join("\n")));
}

function reportWithStack(error: unknown): void {
  writeWithStack(`Fortran runtime error: ${describeFailure(error)}`, error);
}

/** @internal The GNU procedure `backtrace`. */
export function backtrace(): void {
  writeWithStack("Backtrace:", new Error());
}

export interface ProgramOptions {
  /** Shows a run-time error. By default it goes to standard error, with its stack. */
  report?(error: unknown): void;
}

function statusOfPart(part: () => void, report: (error: unknown) => void): number {
  try {
    part();
    return 0;
  } catch (error) {
    if (error instanceof ProgramExit) return error.status;
    if (error instanceof Error && error.message.startsWith(new HostError("EPIPE").message)) return BROKEN_PIPE;
    report(error);
    return error instanceof MissingProcedureError ? MISSING_PROCEDURE : RUN_TIME_ERROR;
  }
}

/** Runs a main program, closes its files, and returns its exit status. Under Node that becomes the process's. */
export function runProgram(main: () => void, { report = reportWithStack }: ProgramOptions = {}): number {
  const statuses = [main, closeAllUnits].map((part) => statusOfPart(part, report));
  setFileDefaults({});
  allowFlatSubscripts(false);
  const status = statuses[0] || statuses[1];
  host().setExitStatus?.(status);
  return status;
}
