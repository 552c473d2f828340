import { FortranError } from "../errors.js";
import { fromUtf8 } from "../host/bytes.js";
import { host } from "../host/current.js";
import { pathOf } from "../io/open.js";
import { flushAllUnits } from "../io/units/table.js";
import { utf8 } from "../values/strings.js";

/** @internal Text from the outside, with what the intrinsic's `length` and `status` receive. */
export interface Retrieved {
  value: string;
  length: number;
  /** 0; positive where there is no such text; -1 where it is longer than the variable that receives it. */
  status: number;
}

function retrieved(text: string | undefined, room: number, missing: number): Retrieved {
  const value = utf8(text ?? "");
  return { value, length: value.length, status: text === undefined ? missing : value.length > room ? -1 : 0 };
}

/** gfortran's status for an argument that does not exist. */
const NO_ARGUMENT = 42;

/** @internal */
export function commandArgumentCount(): number {
  return host().commandLine.length - 1;
}

/** @internal Argument 0 is the program's name. `room` is the length of the variable that receives the text. */
export function commandArgument(number: number, room = Infinity): Retrieved {
  return retrieved(room < 1 ? undefined : host().commandLine[number], room, NO_ARGUMENT);
}

/** @internal The whole command line. */
export function commandText(room = Infinity): Retrieved {
  return retrieved(host().commandLine.join(" "), room, NO_ARGUMENT);
}

/** @internal */
export function environmentVariable(name: string, room = Infinity, trimName = true): Retrieved {
  return retrieved(host().environment(trimName ? pathOf(name) : fromUtf8(name)), room, 1);
}

/** @internal What the arguments of `execute_command_line` receive. */
export interface CommandOutcome {
  /** Undefined where the command is not waited for, or cannot be run. */
  exitstat?: number;
  cmdstat: number;
  cmdmsg?: string;
}

/** @internal */
export interface CommandOptions {
  wait?: boolean | undefined;
  /** Report a command that cannot be run, instead of throwing. */
  report?: boolean;
}

/** The shell's statuses for a command that cannot be started or found. */
const NOT_RUNNABLE = [126, 127];

/** @internal */
export function executeCommandLine(command: string, { wait = true, report }: CommandOptions = {}): CommandOutcome {
  flushAllUnits();
  host().flushOutput();
  const exitstat = host().execute?.(pathOf(command), wait);
  let outcome: CommandOutcome = wait ? { exitstat, cmdstat: 0 } : { cmdstat: 0 };
  if (exitstat === undefined) outcome = { cmdstat: -1, cmdmsg: "There is no shell to run commands" };
  else if (NOT_RUNNABLE.includes(exitstat)) outcome = { exitstat, cmdstat: 3, cmdmsg: "Invalid command line" };
  if (outcome.cmdmsg && !report) throw new FortranError(`execute_command_line: ${outcome.cmdmsg}`);
  return outcome;
}

/** @internal Runs a command, and gives C's wait status: 256 times the exit status. */
export function system(command: string): number {
  const { exitstat } = executeCommandLine(command, { report: true });
  if (exitstat === undefined) throw new FortranError("system: there is no shell to run commands");
  return 256 * exitstat;
}

/** @internal */
export function currentDirectory(): string {
  return utf8(host().currentDirectory());
}

/** @internal */
export function hostName(): string {
  return utf8(host().hostName());
}

/** @internal */
export function processId(): number {
  return host().processId;
}
