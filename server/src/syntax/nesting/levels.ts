import type { Comment, Span, Trivia } from "../../source/source.js";
import type * as ast from "../ast/index.js";
import type { Container, Section } from "../parts.js";

/** Something that is open while its statements are read. */
export interface Level {
  /** The word after its `end`. */
  closer: string;
  header: Span;
  name?: ast.Name;
  /** Neither is set where the opening statement could not be read: the statements then go to the level outside. */
  unit?: ast.ProgramUnit;
  node?: Container;
  /** Where statements go. A `select` has none before its first clause, and a definition has none. */
  block?: ast.Block;
  /** In a structure or a map: where its components and unions go. */
  items?: ast.StructureItem<ast.Name>[];
  /** In a union. */
  maps?: ast.StructureItem<ast.Name>[][];
  endLabel?: number;
  /** An `else` or a `contains` has been seen. */
  inLastPart?: boolean;
}

const CLOSERS: Readonly<Record<string, string | undefined>> = {
  "do-concurrent": "do",
  "select-case": "select",
  "select-type": "select",
  "select-rank": "select",
  "change team": "team",
  "type-definition": "type",
  "block-data": "block data",
  "module-procedure": "procedure",
};

/** The word after the `end` of a kind of node, or of a form of `block`. */
export function closerOf(kind: string): string {
  return CLOSERS[kind] ?? kind;
}

export function placeOf(level: Level | undefined): Section {
  if (!level) return "file";
  if (level.unit) return level.inLastPart ? "procedures" : "body";
  if (level.closer === "type") return level.inLastPart ? "bindings" : "type";
  if (level.closer === "structure" || level.closer === "map") return "type";
  if (level.closer === "interface") return "interface";
  return level.closer === "select" ? "select-type" : "body";
}

export function copyTrivia(from: Trivia, to: Trivia): void {
  if (from.leading) to.leading = from.leading;
  if (from.trailing) to.trailing = from.trailing;
  if (from.blankBefore) to.blankBefore = true;
}

/** The comments of the statement that ends a block stay in the block. */
export function keepComments(block: ast.Block | undefined, { leading = [], trailing }: Trivia): void {
  const comments: Comment[] = trailing ? [...leading, trailing] : leading;
  if (block && comments.length > 0) block.closingComments = comments;
}
