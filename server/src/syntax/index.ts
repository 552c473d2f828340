import type { Source } from "../source/source.js";
import type { ParsedFile } from "./ast/index.js";
import { Grammar, type ParserBinaries } from "./grammar.js";
import { parseSource } from "./parse.js";

export type { ParserBinaries };
export { readAtFittingLength } from "./line-length.js";
export { outlineOf, type Outline } from "./outline.js";

export interface Parser {
  /** Never throws on bad input. Keep one parser: it remembers the statements that it has seen. */
  parse(source: Source): ParsedFile;
}

export async function createParser(binaries: ParserBinaries): Promise<Parser> {
  const grammar = await Grammar.load(binaries);
  return { parse: (source) => parseSource(source, grammar) };
}
