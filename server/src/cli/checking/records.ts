// Findings as plain data, which can leave a worker thread and holds on to no file.
import type { Finding, Severity } from "../../rules/index.js";
import type { Location } from "../../source/source.js";
import { lineTextAt } from "../../workspace/baseline.js";

/** Counted from 1; the end is exclusive. */
export interface Region {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface FileRegion extends Region {
  path: string;
  lineText: string;
}

export interface FindingRecord extends FileRegion {
  rule: string;
  severity: Severity;
  message: string;
  related: (FileRegion & { message: string })[];
  /** `farport fix` mends it. */
  fixable: boolean;
  fixes: { title: string; edits: (Region & { text: string })[] }[];
}

const LONGEST_LINE = 2000;

function regionOf({ file, start, end }: Omit<Location, "inMacro">): Region {
  const last = file.positionAt(end);
  return { ...file.positionAt(start), endLine: last.line, endColumn: last.column };
}

export function placeOf(location: Location): FileRegion {
  return { path: location.file.path, ...regionOf(location), lineText: lineTextAt(location).slice(0, LONGEST_LINE) };
}

/** `checked` is the file that was checked; the finding may lie in one that it includes. */
export function recordOf(
  { rule, severity, message, location, related, fixes }: Finding,
  checked: string,
): FindingRecord {
  return {
    ...placeOf(location),
    rule,
    severity,
    message,
    related: related.map((other) => ({ ...placeOf(other.location), message: other.message })),
    fixable: location.file.path === checked && fixes.some(({ safe }) => safe),
    fixes: fixes.map(({ title, edits }) => ({
      title,
      edits: edits.map((edit) => ({ ...regionOf({ file: location.file, ...edit }), text: edit.text })),
    })),
  };
}
