import type { Commented, Statement } from "../nodes.js";
import { sparse, type ReadContext } from "./context.js";

/** The comments on the lines between `from`, the end of what comes before, and the next token. */
export function commentsAfter({ api, file: { text } }: ReadContext, from: number): Commented {
  const ranges = api.getLeadingCommentRanges(text, from) ?? [];
  const unindented = (comment: string): string => comment.replace(/\r?\n[ \t]*(?=\*)/g, "\n ");
  const isBlankAfter = (end: number): boolean => /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(end, end + 200));
  const leading = ranges.flatMap(({ pos, end }) => [
    unindented(text.slice(pos, end)),
    ...(isBlankAfter(end) ? [""] : []),
  ]);
  const gap = /^[^\n]*\n\s*/.exec(text.slice(from, from + 2000))?.[0] ?? "";
  const isOnNextLine = (api.getTrailingCommentRanges(text, from) ?? []).length > 0 || /^[ \t]*\r?\n/.test(gap);
  const blankBefore = from > 0 && isOnNextLine && /\n\s*\n/.test(gap);
  return sparse({ blankBefore, leading: leading.length > 0 ? leading : undefined });
}

/** The comment that ends the line at one of these offsets. */
export function trailingComment({ api, file: { text } }: ReadContext, offsets: readonly number[]): Commented {
  const [range] = offsets.flatMap((offset) => api.getTrailingCommentRanges(text, offset) ?? []);
  return range ? { trailing: text.slice(range.pos, range.end) } : {};
}

/** An empty statement for the comments that end a list, if there are any. */
export function closingComments(ctx: ReadContext, from: number): Statement[] {
  const comments = commentsAfter(ctx, from);
  if (comments.leading?.at(-1) === "") comments.leading.pop();
  return comments.leading ? [{ kind: "empty", ...comments }] : [];
}
