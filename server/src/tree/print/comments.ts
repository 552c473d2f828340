import type { Commented, Placed } from "../nodes.js";
import type { Output } from "./output.js";

export function hasComments({ leading, trailing }: Commented): boolean {
  return leading !== undefined || trailing !== undefined;
}

export function printTrailing(out: Output, comment: string | undefined): void {
  if (comment !== undefined && out.withTypes) out.write(` ${comment}`);
}

/** Prints statements, members or clauses one level deeper, each under its comments and with its own origin. */
export function printIndented<T extends Placed & Commented>(
  out: Output,
  items: readonly T[],
  print: (out: Output, item: T) => void,
  indent = "  ",
): void {
  const outer = { origin: out.origin, indent: out.indent };
  out.indent += indent;
  for (const item of items) {
    out.origin = item.origin ?? outer.origin;
    if (out.withTypes) printLeading(out, item);
    print(out, item);
  }
  out.origin = outer.origin;
  out.indent = outer.indent;
}

function printLeading(out: Output, { blankBefore, leading }: Commented): void {
  if (blankBefore) out.blankLine();
  for (const comment of leading ?? []) {
    if (comment === "") out.blankLine();
    else
      for (const line of comment.split("\n")) {
        out.startLine();
        out.write(line);
      }
  }
}
