// Documentation that follows what it describes, as FORD's `!!` does, and the comments on a procedure's dummies.
import type { Scope, Variable } from "../../semantics/model/index.js";
import type { Comment, Span, Trivia } from "../../source/source.js";
import { isDoc } from "../emit/comments.js";
import type { Context } from "../emit/context.js";

/** Takes the `!!` lines that come straight after a statement. */
export function takeFollowingDocs(ctx: Context, scope: Scope, statement: Span): string[] {
  const comments = ctx.plan.program.fileOf(scope)?.comments ?? [];
  const { text } = scope.source;
  let [low, high] = [0, comments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (comments[middle].start < statement.end) low = middle + 1;
    else high = middle;
  }
  const taken: Comment[] = [];
  for (
    let end = statement.end;
    low < comments.length && comments[low].style === "postdoc" && !/[^\s!]/.test(text.slice(end, comments[low].start));
    low++
  ) {
    taken.push(comments[low]);
    end = comments[low].end;
  }
  return take(ctx, taken);
}

function take(ctx: Context, comments: readonly (Comment | undefined)[]): string[] {
  return comments.flatMap((comment) => {
    if (!comment || ctx.out.moved.has(comment)) return [];
    ctx.out.moved.add(comment);
    return comment.text;
  });
}

/** A statement's comments, with the documentation after it moved before it. */
export function withFollowingDocs(ctx: Context, scope: Scope, trivia: Trivia, statement: Span): Trivia {
  const following = takeFollowingDocs(ctx, scope, statement).map((text): Comment => ({
    text,
    style: "doc",
    ...statement,
  }));
  const trailing = trivia.trailing && !ctx.out.moved.has(trivia.trailing) ? trivia.trailing : undefined;
  return { blankBefore: trivia.blankBefore, leading: [...(trivia.leading ?? []), ...following], trailing };
}

/** `@param` and `@returns` lines from the comments on declarations. */
export function parameterDocs(ctx: Context, scope: Scope): string[] {
  const { dummies = [], result } = scope.procedure ?? {};
  const described = [...dummies, result].filter(
    (symbol) => symbol && symbol.kind !== "alternate-return" && symbol.declaration,
  ) as Variable[];
  const inOrder = described.toSorted((a, b) => a.span.start - b.span.start);
  const texts = new Map(
    inOrder.map((symbol) => {
      const declaration = symbol.declaration as NonNullable<Variable["declaration"]>;
      const before = (declaration.leading ?? []).filter((comment) => comment.style === "doc");
      const isShared = declaration.entities.length > 1 && declaration.trailing && !isDoc(declaration.trailing);
      const lines = [
        ...take(ctx, [...before, isShared ? undefined : declaration.trailing]),
        ...takeFollowingDocs(ctx, scope, declaration),
      ];
      return [symbol, lines.map((line) => line.trim())];
    }),
  );
  return described.flatMap((symbol) => {
    const [first, ...more] = texts.get(symbol) ?? [];
    if (first === undefined) return [];
    return [
      `${symbol === result ? "@returns" : `@param ${ctx.nameOf(symbol).name}`} ${first}`,
      ...more.map((line) => `  ${line}`),
    ];
  });
}
