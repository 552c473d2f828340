// Findings and problems for a person to read, each with an excerpt of the source.
import type { Severity } from "../../rules/rule.js";
import type { Problem } from "../../source/source.js";
import { placeOf, type FindingRecord, type FileRegion } from "../checking/records.js";
import { displayPath } from "../display-path.js";
import { printable } from "../wording.js";

const STYLES = { error: "1;31", warning: "1;33", note: "1;36", hint: "1;32", strong: "1", faint: "2" };
const WIDEST_EXCERPT = 160;

type Paint = (style: keyof typeof STYLES, text: string) => string;

export function isColoured(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : Boolean(stream.isTTY) && TERM !== "dumb");
}

function painterFor(stream: NodeJS.WriteStream): Paint {
  return isColoured(stream) ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m` : (_, text) => text;
}

function address({ path, line, column }: FileRegion): string {
  return `${printable(displayPath(path))}:${line}:${column}`;
}

function excerpt(place: FileRegion, severity: Severity, paint: Paint): string {
  const { line, column, endLine, endColumn, lineText } = place;
  if (lineText.trim() === "" || column > lineText.length + 1) return "";
  const skipped = column > WIDEST_EXCERPT - 20 ? column - 40 : 0;
  const shown = printable(lineText.slice(skipped, skipped + WIDEST_EXCERPT)).trimEnd();
  const start = column - 1 - skipped;
  const end = Math.min(endLine === line ? endColumn - 1 - skipped : Infinity, shown.length);
  const indent = shown.slice(0, start).replace(/[^\t]/gu, " ").padEnd(start);
  const marks = paint(severity, "^".repeat(Math.max(1, end - start)));
  const gutter = (label: string): string => paint("faint", `${label.padStart(6)} |`);
  return `${gutter(String(line))} ${shown}\n${gutter("")} ${indent}${marks}\n`;
}

function block(place: FileRegion, severity: Severity, message: string, paint: Paint, suffix = ""): string {
  const heading = `${paint("strong", `${address(place)}:`)} ${paint(severity, `${severity}:`)} ${printable(message)}`;
  return `${heading}${suffix}\n${excerpt(place, severity, paint)}`;
}

export function formatText(findings: readonly FindingRecord[], stream: NodeJS.WriteStream = process.stdout): string {
  const paint = painterFor(stream);
  const blocks = findings.map((finding) => {
    const { rule, severity, message, related, fixes, fixable } = finding;
    const places = related.map(
      (other) => `  ${address(other)}: ${printable(other.message)}\n${excerpt(other, "note", paint)}`,
    );
    const fix = fixes.slice(0, 1).map(({ title }) => `  ${fixable ? "safe fix" : "quick fix"}: ${printable(title)}\n`);
    return `${block(finding, severity, message, paint, paint("faint", ` [${rule}]`))}${[...places, ...fix].join("")}\n`;
  });
  return blocks.join("");
}

/** Why a program was not translated, or what to know about it, for standard error. */
export function formatProblems(problems: readonly Problem[]): string {
  const paint = painterFor(process.stderr);
  const blocks = problems.map(({ kind, message, location }) =>
    block(placeOf(location), kind === "warning" ? "warning" : "error", message, paint),
  );
  return [...new Set(blocks)].join("");
}
