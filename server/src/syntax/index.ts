import type { Source } from "../source/source.js";
import type { ParsedFile } from "./ast/index.js";

/** The bytes of dist/web-tree-sitter.wasm and dist/tree-sitter-fortran.wasm. */
export interface ParserBinaries {
  runtime: Uint8Array;
  grammar: Uint8Array;
}

export interface Parser {
  /** Never throws on bad input. Keep one parser: it remembers the statements that it has seen. */
  parse(source: Source): ParsedFile;
}

export declare function createParser(binaries: ParserBinaries): Promise<Parser>;

/** What a file defines and needs. All names are in lower case. */
export interface Outline {
  modules: string[];
  /** As "ancestor:name". */
  submodules: string[];
  /** External procedures and their entries. */
  procedures: string[];
  /** The modules that it uses, and the ancestors of its submodules. */
  uses: string[];
  hasProgram: boolean;
}

/** Much cheaper than a parse, and needs no parser. */
export declare function outlineOf(source: Source): Outline;
