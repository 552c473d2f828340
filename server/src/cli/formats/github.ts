// Workflow commands, which GitHub Actions shows as annotations.
import type { FindingRecord } from "../checking/records.js";
import { displayPath } from "../display-path.js";

const COMMANDS = { error: "error", warning: "warning", note: "notice", hint: "notice" };

const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

export function formatGithub(findings: readonly FindingRecord[]): string {
  const lines = findings.map(({ path, line, column, endLine, endColumn, rule, severity, message, related }) => {
    // GitHub takes columns only within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file: displayPath(path), line, endLine, ...columns, title: `farport (${rule})` };
    const list = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const places = related.map((other) => `${displayPath(other.path)}:${other.line}: ${other.message}`);
    return `::${COMMANDS[severity]} ${list.join(",")}::${escapeMessage([message, ...places].join("\n"))}\n`;
  });
  return lines.join("");
}
