/** Each is far above real use. docs/source-forms.md lists them. */
export const LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  /** Characters of one file once its includes and macros are expanded. */
  expandedCharacters: 32 * 1024 * 1024,
  /** Statements and comments of one file, with those of its includes. */
  lines: 500_000,
  fileTokens: 3_000_000,
  includeDepth: 64,
  /** Includes in one file, direct or not. */
  includeCount: 100_000,
  macroDepth: 100,
  /** Characters that the macros of one line expand to. */
  macroCharacters: 1024 * 1024,
  statementTokens: 200_000,
  /** Brackets inside one another. */
  bracketDepth: 200,
  /** Operations inside one another, as in a sum of that many terms. */
  expressionDepth: 1000,
  /** Constructs and program units inside one another. */
  constructDepth: 200,
  /** Each `else if` of one construct nests in the translation. */
  ifBranches: 2000,
  /** Syntax errors in one file. */
  syntaxErrors: 200,
} as const;

export const TOO_MANY_ERRORS = `The file has more syntax errors than the limit of ${LIMITS.syntaxErrors}`;

/** Ends the reading of a file. The message names the limit. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}
