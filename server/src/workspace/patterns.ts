import ignore, { type Ignore } from "ignore";
import { childPath } from "./paths.js";

/** Patterns in the syntax of .gitignore, which apply below one folder. */
export class Patterns {
  private readonly matcher: Ignore;
  private readonly prefix: string;

  constructor(folder: string, patterns: string | readonly string[]) {
    // Case matters: many projects ignore the generated *.f and keep the *.F that it is made from.
    this.matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
    this.prefix = childPath(folder, "");
  }

  /** True where a pattern matches, false where a `!` pattern takes that back, and nothing where none applies. */
  verdict(path: string, isFolder = false): boolean | undefined {
    if (!path.startsWith(this.prefix) || path === this.prefix) return undefined;
    const { ignored, unignored } = this.matcher.test(path.slice(this.prefix.length) + (isFolder ? "/" : ""));
    return ignored ? true : unignored ? false : undefined;
  }
}
