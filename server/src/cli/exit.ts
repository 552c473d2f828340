/** The exit statuses of every command. */
export const EXIT = {
  success: 0,
  /** `check` found an error or a warning, or `verify` a difference. */
  findings: 1,
  /** Bad usage, an unreadable file or a run-time error. */
  failure: 2,
  /** The source has a syntax error, is past a limit or uses something unsupported. */
  refused: 3,
} as const;

/** Ends the command with "farport: message" on standard error. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitStatus: number = EXIT.failure,
  ) {
    super(message);
  }
}

/** A fault in the arguments; the command's usage line follows the message. */
export class UsageError extends CommandError {}
