import type { RunMessage, RunResult, SourceLine, Variable } from "../../../server/src/runner/session-protocol.js";

export { counted, formatBytes } from "../../../runtime/src/profiler/format.js";

export function formatBounds({ bounds, rank }: Variable): string {
  if (rank === 0) return "";
  const dimensions = bounds?.map((bound) => bound.join(":")) ?? Array<string>(rank).fill(":");
  return `(${dimensions.join(", ")})`;
}

export function formatPlace({ path, line }: SourceLine): string {
  return cellNumber(path) === undefined ? `${path}:${line}` : `${path}, line ${line}`;
}

/** The stack may start with the failing line itself. */
export function callersOf({ at, stack = [] }: RunMessage): SourceLine[] {
  return stack.slice(at && at.path === stack[0]?.path && at.line === stack[0].line ? 1 : 0);
}

export function cellName(number: number): string {
  return `cell ${number}`;
}

/** The inverse of `cellName`. */
export function cellNumber(path: string): number | undefined {
  const digits = /^cell (\d+)$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const ENDINGS: Partial<Record<RunResult["status"], string>> = {
  stopped: "The run was stopped.",
  "too-much-output": "The run was ended: it printed more than farport.runner.maxOutputMegabytes allows.",
  "out-of-memory": "The run was ended: it ran out of memory.",
};

/** Why a run ended before its time, and what that cost. */
export function describeEnding({ status, stateLost }: RunResult): string {
  const loss = stateLost ? "The variables were cleared; run the cells that made them again." : undefined;
  return [ENDINGS[status], loss].filter(Boolean).join(" ");
}
