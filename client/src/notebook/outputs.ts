import type { RunMessage } from "../../../server/src/runner/session-protocol.js";
import { ARRAY_MIME, type Outcome, PROFILE_MIME } from "../shared/messages.js";
import { callersOf, describeEnding, formatPlace } from "../shared/wording.js";
import { arrayHtml, profileHtml, profileText } from "./static-html.js";

/** An output as the .ipynb format has it. */
export type NotebookOutput =
  | { output_type: "stream"; name: "stdout" | "stderr"; text: string }
  | { output_type: "display_data"; data: Record<string, string | object>; metadata: object }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

function display(data: Record<string, string | object>): NotebookOutput {
  return { output_type: "display_data", data, metadata: {} };
}

function warning(text: string): NotebookOutput {
  return { output_type: "stream", name: "stderr", text: `${text}\n` };
}

function messageOutput(report: RunMessage): NotebookOutput {
  const { severity, message, at } = report;
  const text = at ? `${formatPlace(at)}: ${message}` : message;
  if (severity === "warning") return warning(text);
  const callers = callersOf(report).map((frame) => `  called from ${formatPlace(frame)}`);
  return { output_type: "error", ename: "Error", evalue: text, traceback: [text, ...callers] };
}

/** All that a run gave besides what it printed. Rich outputs carry HTML and plain text for other viewers. */
export function outputsOf(outcome: Outcome): NotebookOutput[] {
  const { value, array, messages, logs, profile } = outcome;
  const ending = describeEnding(outcome);
  const rich = array && { [ARRAY_MIME]: array, "text/html": arrayHtml(array) };
  return [
    ...(value ? [display({ ...rich, "text/plain": value.text })] : []),
    ...messages.map(messageOutput),
    ...(ending ? [warning(ending)] : []),
    ...logs.map(({ name, text }) => display({ "text/plain": `Profiler log: ${name}\n${text}` })),
    ...(profile
      ? [display({ [PROFILE_MIME]: profile, "text/html": profileHtml(profile), "text/plain": profileText(profile) })]
      : []),
  ];
}
