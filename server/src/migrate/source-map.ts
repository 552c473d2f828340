import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { TranslatedFile } from "../translate/translation.js";
import { relativePath } from "../workspace/paths.js";

/** A source map from each line of a file to its Fortran, for a map that is kept in `folder`. */
export function sourceMapOf({ name, origins }: TranslatedFile, folder: string): string {
  const map = new GenMapping({ file: name });
  origins.forEach((origin, line) => {
    if (!origin) return addSegment(map, line, 0);
    const source = relativePath(folder, origin.file.path);
    const position = origin.file.positionAt(origin.start);
    setSourceContent(map, source, origin.file.text);
    addSegment(map, line, 0, source, position.line - 1, position.column - 1);
  });
  return `${JSON.stringify(toEncodedMap(map))}\n`;
}
