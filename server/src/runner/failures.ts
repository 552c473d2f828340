// From a JavaScript stack to lines of the user's source.
import { describeFullStack, isFullStack } from "../../../runtime/src/errors.js";
import { describeFailure } from "../../../runtime/src/io/program.js";
import type { RunMessage, SourceLine } from "./session-protocol.js";

const MOST_FRAMES = 40;
const SCRIPT_NAME = "farport-script-";
const FRAME = new RegExp(
  `^\\s*(?:at )?(?:async |new )?(?:([^\\s(@]+)[^(@\\n]*[(@])?${SCRIPT_NAME}(\\d+):(\\d+):\\d+`,
  "gm",
);

const scripts: ((line: number) => SourceLine | undefined)[] = [];

/** Evaluates an expression in the global scope. `originOf` tells where each of its lines, from 1, came from. */
export function evaluateScript(code: string, originOf: (line: number) => SourceLine | undefined): unknown {
  Error.stackTraceLimit = MOST_FRAMES;
  return (0, eval)(`${code}\n//# sourceURL=${SCRIPT_NAME}${scripts.push(originOf) - 1}`);
}

type Frame = NonNullable<RunMessage["stack"]>[number];

const isSameLine = (a: Frame, b: Frame | undefined): boolean => a.path === b?.path && a.line === b.line;

function framesOf(error: unknown): Frame[] {
  const text = error instanceof Error ? (error.stack ?? "") : "";
  return [...text.matchAll(FRAME)].flatMap(([, callee, script, line]) => {
    const origin = scripts[Number(script)]?.(Number(line));
    return origin ? { ...origin, name: callee?.replace(/^.*\.|^eval$|^<anonymous>$/g, "") || undefined } : [];
  });
}

/** A callback, as for an implied do, stands on the line of the statement that it belongs to. */
function merged(frames: readonly Frame[]): Frame[] {
  const stack: Frame[] = [];
  for (const frame of frames) {
    const last = stack.at(-1);
    if (last && isSameLine(frame, last)) last.name = frame.name ?? last.name;
    else stack.push({ ...frame });
  }
  return stack;
}

/** One turn of the calls that repeat. The statement at which the stack happened to run out says nothing. */
function cycleOf(frames: readonly Frame[]): Frame[] | undefined {
  const named = frames.filter(({ name }) => name);
  const repeated = named.filter((frame, index) => named.some((other, at) => at > index && isSameLine(frame, other)));
  const cycle = repeated.filter((frame, index) => repeated.findIndex((other) => isSameLine(frame, other)) === index);
  return cycle.length > 0 ? cycle : undefined;
}

/** A run-time error with its line and its callers. */
export function failureOf(error: unknown): RunMessage {
  const frames = framesOf(error);
  const cycle = isFullStack(error) ? cycleOf(frames) : undefined;
  const stack = cycle ?? merged(frames);
  const at = stack[0] && { path: stack[0].path, line: stack[0].line, column: stack[0].column };
  return { severity: "error", message: cycle ? describeFullStack(cycle[0].name) : describeFailure(error), at, stack };
}
