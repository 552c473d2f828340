import { readFileSync } from "node:fs";
import { parserBinaries } from "../../scripts/paths.mjs";
import { readSource, textFile, type SourceOptions } from "../../server/src/source/index.js";
import { createParser } from "../../server/src/syntax/index.js";

export const parser = await createParser({
  runtime: readFileSync(parserBinaries.runtime),
  grammar: readFileSync(parserBinaries.grammar),
});

export interface TestOptions extends SourceOptions {
  /** Its extension gives the form. */
  path?: string;
  /** The text of each include file, by name. */
  includes?: Record<string, string>;
}

export function sourceOf(text: string, { path = "test.f90", includes = {}, ...options }: TestOptions = {}) {
  const files = new Map(Object.entries(includes).map(([name, content]) => [name, textFile(name, content)]));
  return readSource(textFile(path, text), { resolveInclude: ({ name }) => files.get(name), ...options });
}

export function parse(text: string, options?: TestOptions) {
  return parser.parse(sourceOf(text, options));
}
