import type { Dialect } from "./dialect.js";
import type { Memo } from "./memo.js";

/** A half-open range of offsets into the `text` of a `Source`. */
export interface Span {
  start: number;
  end: number;
}

export type SourceForm = "free" | "fixed";

export type Encoding =
  "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be" | "utf-16le-no-bom" | "utf-16be-no-bom" | "windows-1252";

/** A line and a column in UTF-16 units, both counted from 1. */
export interface Position {
  line: number;
  column: number;
}

/** A file as its owner sees it: decoded, without its byte-order mark, and with its own line ends. */
export interface TextFile {
  readonly path: string;
  readonly text: string;
  readonly encoding: Encoding;
  /** The line end that new lines should have. */
  readonly lineEnd: string;
  readonly memo: Memo<TextFile>;
  positionAt(offset: number): Position;
  offsetAt(position: Position): number;
}

/** A range of a file that the user can open. */
export interface Location {
  file: TextFile;
  start: number;
  end: number;
  /** The range is a macro's use, and what was asked for lies in its expansion: it must not be edited. */
  inMacro: boolean;
}

/** One statement of a `Source`, with its label. */
export interface SourceStatement extends Span, Trivia {}

/**
 * One file with its includes and macros expanded, and with one statement or comment on each line. In fixed form the
 * blanks stay as they were written, also inside a name.
 */
export interface Source {
  readonly file: TextFile;
  readonly form: SourceForm;
  /** The last column that holds code in fixed form. */
  readonly lineLength: number;
  /** The first line that has more than a comment past that column. */
  readonly firstCut?: Location;
  readonly dialect: Dialect;
  /** What every `Span` of this source's trees points into. */
  readonly text: string;
  /** For a template, the Fortran that fypp makes of it. */
  readonly expansion?: string;
  /** The files that were included, directly or not. */
  readonly includes: readonly TextFile[];
  readonly statements: readonly SourceStatement[];
  /** Every comment, in order. */
  readonly comments: readonly Comment[];
  /** From reading. A parse repeats them. */
  readonly problems: readonly Problem[];
  /** The file is meant to be included, so it need not be complete. */
  readonly fragment: boolean;
  /** Where a span came from: the file itself, an included file, or the use of a macro. */
  locate(span: Span): Location;
}

/** A comment, without its marker. */
export interface Comment extends Span {
  text: string;
  /** `doc` is `!>` or `!|`; `postdoc` is `!!` or `!<`; `directive` is `!$omp`, `!$acc` and the like, joined over its continuations, with text such as "$omp parallel do". */
  style: "plain" | "doc" | "postdoc" | "directive";
}

/** The comments and spacing around a statement. */
export interface Trivia {
  /** Comment lines above it, and those between its continued lines. */
  leading?: Comment[];
  /** The comment at the end of its line. */
  trailing?: Comment;
  /** An empty line stands above it and its leading comments. */
  blankBefore?: boolean;
}

/** Why some source could not be read, understood or translated. */
export interface Problem {
  /**
   * `syntax`, `limit`, `semantic` and `unsupported` stop a translation. `missing` is a module or an include file
   * that was not found, and `warning` never stops anything.
   */
  kind: "syntax" | "limit" | "semantic" | "unsupported" | "missing" | "warning";
  message: string;
  location: Location;
}
