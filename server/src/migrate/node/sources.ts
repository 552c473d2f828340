// The TypeScript of a migrated project as it is now, and where each of its lines came from.
import { originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { TextFile } from "../../source/source.js";
import { textFile } from "../../source/text-file.js";
import { MANIFEST } from "../manifest.js";

/** A place that an error or a debugger shows. Its path is from the project's folder, and its column counts from 0. */
export interface Shown {
  path: string;
  text: string;
  line: number;
  column: number;
}

/** The paths, from the project's folder, of all that lies in some of its folders. */
export function filesIn(folder: string, names: readonly string[]): string[] {
  const below = (name: string): string[] => readdirSync(join(folder, name), { recursive: true, encoding: "utf8" });
  return names.flatMap((name) => below(name).map((path) => `${name}/${path.replaceAll("\\", "/")}`)).sort();
}

export class ProjectSources {
  /** By the path from the project's folder. */
  readonly files = new Map<string, TextFile>();
  private readonly fortranLines = new Map<string, TraceMap>();

  constructor(folder: string, sourceFolders: readonly string[]) {
    const read = (path: string): string => readFileSync(join(folder, path), "utf8").replaceAll("\r\n", "\n");
    const migrated: Record<string, string> = existsSync(join(folder, MANIFEST)) ? JSON.parse(read(MANIFEST)).files : {};
    for (const path of filesIn(folder, sourceFolders)) {
      if (!path.endsWith(".ts") || path.endsWith(".d.ts")) continue;
      const [text, map] = [read(path), `maps/${path.replace(/^src\//, "")}.map`];
      this.files.set(path, textFile(path, text));
      const isUnedited = createHash("sha256").update(text).digest("hex") === migrated[path];
      if (isUnedited && existsSync(join(folder, map))) this.fortranLines.set(path, new TraceMap(read(map)));
    }
  }

  hasFortranLines(path: string): boolean {
    return this.fortranLines.has(path);
  }

  /** The Fortran for a file that is as it was migrated, and else the TypeScript itself. */
  shownFor(path: string, offset: number): Shown | undefined {
    const file = this.files.get(path) as TextFile;
    const { line, column } = file.positionAt(offset);
    const map = this.fortranLines.get(path);
    if (!map) return { path, text: file.text, line, column: column - 1 };
    const found = originalPositionFor(map, { line, column: 0 });
    if (found.source === null) return undefined;
    return {
      path: found.source.startsWith("../") ? found.source.slice(3) : `maps/${found.source}`,
      text: sourceContentFor(map, found.source) ?? "",
      line: found.line,
      column: found.column,
    };
  }
}
