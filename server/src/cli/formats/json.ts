import type { FindingRecord } from "../checking/records.js";
import { displayPath } from "../display-path.js";

export function formatJson(findings: readonly FindingRecord[]): string {
  const entries = findings.map(({ path, line, column, endLine, endColumn, rule, severity, message, fixable }) => {
    return { file: displayPath(path), line, column, endLine, endColumn, rule, severity, message, fixable };
  });
  return `${JSON.stringify(entries, undefined, 2)}\n`;
}
