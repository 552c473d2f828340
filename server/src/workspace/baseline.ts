// The findings that a project has accepted for now. They are known by their line's text, so they survive edits elsewhere.
import type { Location } from "../source/source.js";
import { readTextFile } from "./configuration/configuration.js";
import { JsonValue } from "./configuration/json-reader.js";
import type { FileSystem } from "./file-system.js";
import { remembered } from "./memo.js";
import { comparePaths, folderOf, relativePath, resolvePath } from "./paths.js";

const VERSION = 1;
const LONGEST_CODE = 200;

export interface Identity {
  path: string;
  rule: string;
  /** The line that the finding starts on. */
  lineText: string;
}

export function lineTextAt({ file, start }: Pick<Location, "file" | "start">): string {
  const { line } = file.positionAt(start);
  return file.text.slice(file.offsetAt({ line, column: 1 }), file.offsetAt({ line, column: Infinity }));
}

function codeOf(lineText: string): string {
  return lineText.replace(/\s+/g, "").toLowerCase().slice(0, LONGEST_CODE);
}

function keyOf({ path, rule, lineText }: Identity): string {
  return [path, rule, codeOf(lineText)].join("\n");
}

export class Baseline {
  private constructor(private readonly counts: ReadonlyMap<string, number>) {}

  /** Throws an `InputError`. */
  static read(files: FileSystem, path: string): Baseline {
    const root = JsonValue.parse(readTextFile(files, path));
    root?.requireVersion(VERSION);
    const { version, findings } = root?.fields(["version", "findings"]) ?? {};
    if (root && !(version && findings)) root.refuse('is not a baseline: it needs "version" and "findings".');
    const counts = new Map<string, number>();
    for (const entry of findings?.items() ?? []) {
      const { file, rule, code, count } = entry.fields(["file", "rule", "code", "count"]);
      if (!file || !rule || typeof code?.raw !== "string") return entry.refuse('needs "file", "rule" and "code".');
      const key = keyOf({ path: resolvePath(folderOf(path), file.string()), rule: rule.string(), lineText: code.raw });
      counts.set(key, (counts.get(key) ?? 0) + (count?.integer(1, Number.MAX_SAFE_INTEGER) ?? 1));
    }
    return new Baseline(counts);
  }

  /** The text of a baseline at `path`, with one line for each entry so that it merges well. */
  static format(path: string, findings: readonly Identity[]): string {
    const entries = new Map<string, { file: string; rule: string; code: string; count: number }>();
    for (const finding of findings) {
      const file = relativePath(folderOf(path), finding.path);
      const { rule, lineText } = finding;
      remembered(entries, keyOf(finding), () => ({ file, rule, code: codeOf(lineText), count: 0 })).count++;
    }
    const lines = [...entries]
      .sort(([a], [b]) => comparePaths(a, b))
      .map(([, entry]) => `\n    ${JSON.stringify(entry)}`);
    return `{\n  "version": ${VERSION},\n  "findings": [${lines.join(",")}\n  ]\n}\n`;
  }

  /** A test for one pass over findings in order. It accepts each entry as often as it was counted. */
  acceptor(): (finding: Identity) => boolean {
    const used = new Map<string, number>();
    return (finding) => {
      const key = keyOf(finding);
      used.set(key, (used.get(key) ?? 0) + 1);
      return (used.get(key) ?? 0) <= (this.counts.get(key) ?? 0);
    };
  }
}
