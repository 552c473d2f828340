import type { Scope } from "../../semantics/model/index.js";

/** How the code around a fix is written. */
export interface Style {
  upperCase: boolean;
  /** `endif` rather than `end if`. */
  joinedEnds: boolean;
  /** One level of indentation. */
  step: string;
}

/** Enough text to tell a style by. */
const SAMPLE = 20_000;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function stepOf(text: string): string {
  const opener = /^([ \t]*)(?:do\b.*|if\b.*then *|(?:subroutine|program)\b.*)\r?\n\1([ \t]+)[a-z]/gim;
  const steps = [...text.matchAll(opener)];
  return (steps.find((match) => /^\s*(do|if)/i.test(match[0])) ?? steps[0])?.[2] ?? "  ";
}

export function styleOf(scope: Scope): Style {
  return scope.memo.get(sampleStyle);
}

function sampleStyle(scope: Scope): Style {
  const { file, start, end } = scope.source.locate(scope);
  const written = file.text.slice(file.text.lastIndexOf("\n", start) + 1, Math.min(end, start + SAMPLE));
  const code = scope.source.text.slice(scope.start, Math.min(scope.end, scope.start + SAMPLE)).replace(/!.*/g, "");
  return {
    upperCase:
      count(code, /\b(CALL|DO|IF|END|ALLOCATE|INTEGER)\b/g) > count(code, /\b(call|do|if|end|allocate|integer)\b/g),
    joinedEnds: count(code, /\bend(if|do)\b/gi) > count(code, /\bend (if|do)\b/gi),
    step: stepOf(written),
  };
}

/** Fills a template. Its own words take the style's case, but not what is in quotes or is put into it. */
export function styled(style: Style, parts: readonly string[], values: readonly (string | number)[]): string {
  let quoted = false;
  const spell = (piece: string): string => {
    if (piece === "'") quoted = !quoted;
    if (quoted) return piece;
    const words = style.joinedEnds ? piece.replace(/\bend (if|do)\b/g, "end$1") : piece;
    return style.upperCase ? words.toUpperCase() : words;
  };
  return parts.map((part, index) => part.split(/(')/).map(spell).join("") + (values[index] ?? "")).join("");
}
