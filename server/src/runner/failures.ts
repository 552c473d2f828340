// From a JavaScript stack to lines of the user's source.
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

/** A run-time error with its line and its callers. */
export function failureOf(error: unknown): RunMessage {
  const stack: NonNullable<RunMessage["stack"]> = [];
  for (const [, callee, script, line] of (error instanceof Error ? (error.stack ?? "") : "").matchAll(FRAME)) {
    const origin = scripts[Number(script)]?.(Number(line));
    if (!origin) continue;
    const name = callee?.replace(/^.*\.|^eval$|^<anonymous>$/g, "") || undefined;
    const last = stack.at(-1);
    // A callback, as for an implied do, stands on the line of the statement that it belongs to.
    if (last?.path === origin.path && last.line === origin.line) last.name = name ?? last.name;
    else stack.push({ ...origin, name });
  }
  const at = stack[0] && { path: stack[0].path, line: stack[0].line, column: stack[0].column };
  return { severity: "error", message: describeFailure(error), at, stack };
}
