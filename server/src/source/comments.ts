import type { Comment } from "./source.js";

const DIRECTIVE = /^.(\$(omp|acc|\s|&|$)|(dir|dec|gcc|ibm)\$)/i;
const SENTINEL = /^\$(omp|acc)/i;
const LONGEST_DIRECTIVE = 50_000;

/** `written` starts with its marker: `!`, or in fixed form `C` or `*`. */
export function commentOf(written: string, start: number): Comment {
  const end = start + written.length;
  const second = written.charAt(1);
  if (second === ">" || second === "|") return { start, end, text: written.slice(2), style: "doc" };
  if (second === "<" || (second === "!" && written[2] !== "!")) {
    return { start, end, text: written.slice(2), style: "postdoc" };
  }
  const directive = (second === "$" || written.charAt(4) === "$") && DIRECTIVE.test(written);
  return { start, end, text: written.slice(1), style: directive ? "directive" : "plain" };
}

/** Joins `next` to the directive before it, if it is a continuation line. */
export function continueDirective(directive: Comment, next: Comment, fixed: boolean): boolean {
  if (directive.style !== "directive" || next.style !== "directive") return false;
  if (directive.text.length > LONGEST_DIRECTIVE) return false;
  if (!SENTINEL.test(directive.text) || !SENTINEL.test(next.text)) return false;
  const rest = next.text.slice("$omp".length);
  const marked = fixed && /^[^\s0]/.test(rest);
  if (!marked && !directive.text.endsWith("&")) return false;
  const continued = marked ? rest.slice(1) : rest.replace(/^\s*&/, "");
  directive.text = `${directive.text.replace(/&$/, "").trimEnd()} ${continued.trim()}`;
  directive.end = next.end;
  return true;
}
