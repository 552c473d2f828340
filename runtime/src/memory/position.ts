// Where a translated program is. Traced code keeps this up to date.

/** @internal A statement of the source. */
export interface Site {
  readonly file: string;
  readonly line: number;
  readonly routine: string;
  readonly module: string;
}

/** The site of code that is not traced. */
export const UNTRACED = 0;
export const sites: Site[] = [{ file: "", line: 0, routine: "", module: "" }];

/** The running statement and the number of calls in progress. Those up to `unchanged` are as the profiler saw them. */
export const position = { site: UNTRACED, depth: 0, unchanged: 0 };

export function formatPlace({ file, line }: { file: string; line: number }): string {
  return line > 0 ? `${file}:${line}` : "(not traced)";
}
