import { mkdirSync, readFileSync, statSync } from "node:fs";
import { shippedGrammar, slimGrammar } from "../../scripts/bundles/grammar.mjs";
import { dist, parserBinaries } from "../../scripts/paths.mjs";
import { readSource, textFile, type SourceOptions } from "../../server/src/source/index.js";
import { createParser } from "../../server/src/syntax/index.js";

// So that one test file can be run without a whole build.
const slimmed = statSync(new URL("../../scripts/grammar/slim.mjs", import.meta.url)).mtimeMs;
if ((statSync(shippedGrammar, { throwIfNoEntry: false })?.mtimeMs ?? 0) < slimmed) {
  mkdirSync(dist, { recursive: true });
  slimGrammar();
}

export const parser = await createParser({
  runtime: readFileSync(parserBinaries.runtime),
  grammar: readFileSync(shippedGrammar),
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
