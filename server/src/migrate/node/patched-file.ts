// Applies the optimiser's patches to one file, with a source map in which each piece of text keeps its place.
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Patch } from "../../optimise/index.js";
import type { ProjectSources } from "./sources.js";

export function patchedFile(sources: ProjectSources, path: string, patches: readonly Patch[]): string {
  const text = sources.files.get(path)?.text ?? "";
  const map = new GenMapping();
  const toProject = "../".repeat(path.split("/").length - 1);
  // Fortran is shown by lines, and TypeScript with its columns too.
  const mapsWords = !sources.hasFortranLines(path);
  const parts: string[] = [];
  let [line, column, done] = [0, 0, 0];
  /** `offset` is where the piece starts in `module`. */
  const write = (piece: string, module: string | undefined, offset: number, isOwn: boolean): void => {
    for (const { 0: part, index } of piece.matchAll(isOwn && mapsWords ? /\n|[\w$]+|[^\w$\n]+/g : /\n|.+/g)) {
      const shown = module === undefined ? undefined : sources.shownFor(module, offset + (isOwn ? index : 0));
      const source = shown && toProject + shown.path;
      if (shown && source) {
        addSegment(map, line, column, source, shown.line - 1, shown.column);
        setSourceContent(map, source, shown.text);
      } else addSegment(map, line, column);
      [line, column] = part === "\n" ? [line + 1, 0] : [line, column + part.length];
    }
    parts.push(piece);
  };
  for (const { offset, pieces } of [...patches, { offset: Infinity, pieces: [] }]) {
    const end = Math.min(offset, text.length);
    write(text.slice(done, end), path, done, true);
    done = end;
    for (const { text: piece, place } of pieces) write(piece, place?.module, place?.offset ?? 0, false);
  }
  const encoded = Buffer.from(JSON.stringify(toEncodedMap(map))).toString("base64");
  return `${parts.join("")}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
