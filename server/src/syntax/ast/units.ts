import type { Comment, Problem, Source, Span, Trivia } from "../../source/source.js";
import type { Attribute } from "./declarations.js";
import type { Name, Star, TypeSpec } from "./expressions.js";
import type { Block } from "./statements.js";

export interface Signature {
  dummies: (Name | Star)[];
  result?: Name;
  bind?: Attribute;
}

/** The span runs from its first statement to the end of its last. What a kind of unit cannot have is empty. */
export interface ProgramUnit extends Span, Trivia, Signature {
  /** `module-procedure` is the body that starts with `module procedure name`. */
  kind: "program" | "module" | "submodule" | "block-data" | "subroutine" | "function" | "module-procedure";
  /** Absent in a program with no `program` statement, and in an unnamed block data. */
  name?: Name;
  header?: Span;
  contains?: Span;
  /** The `end` statement; empty where it is missing. */
  footer: Span;
  /** `submodule (ancestor:parent) name`. */
  ancestor?: Name;
  parent?: Name;
  /** "pure", "impure", "elemental", "recursive", "non_recursive", "module". */
  prefixes: string[];
  /** The type before `function`. */
  typeSpec?: TypeSpec;
  /** Declarations and executable statements, in order. */
  body: Block;
  /** Those after `contains`. */
  procedures: ProgramUnit[];
  /**
   * It may have names that cannot be seen: its opening statement could not be read, or it only stands for the host of
   * a fragment, a file that is meant to be included.
   */
  incomplete: boolean;
}

export interface ParsedFile {
  source: Source;
  units: ProgramUnit[];
  /** Every comment, in order. */
  comments: Comment[];
  /** From reading and parsing. */
  problems: Problem[];
}
