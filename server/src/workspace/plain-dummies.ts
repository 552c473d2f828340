// Tells from a file's raw text that no procedure in it needs an explicit interface, which spares parsing it for that.
const FIXED_COMMENT = /^[c*].*/gim;
const COMMENT_OR_DIRECTIVE = /^#.*|!.*/gm;
const FIXED_CONTINUATION = /[\r\n](?: {5}[^\s0]|\t[1-9])/g;
const FREE_CONTINUATION = /&\s*&?/g;
const HEADER = /(?:subroutine|function|entry)\s*[\w$]+\s*\(([^)]*)\)/g;
const DESCRIPTOR = /allocatable|pointer|class|:\s*[,)]|\(\s*\.\./;
const EXECUTABLE = /^[\s\d]*(?:call\s|(?:else ?)?if ?\(|where ?\(|write ?\(|[\w%]+ ?(?:\([^=]*\))? ?=(?!.*::))/;
const WORD = /[a-z][\w$]*/g;

/** False wherever the text leaves a doubt, but for what an `#include` may declare. */
export function hasOnlyPlainDummies(raw: string, isFixed: boolean): boolean {
  if (/^(?:[ \t]*include\b|#\s*define)/im.test(raw)) return false;
  const text = (isFixed ? raw.replace(FIXED_COMMENT, "") : raw)
    .replace(COMMENT_OR_DIRECTIVE, "")
    .replace(/[\r\n]\s*[\r\n]/g, "\n")
    .replace(isFixed ? FIXED_CONTINUATION : FREE_CONTINUATION, "")
    .replace(/[ \t]+/g, " ")
    .toLowerCase();
  const headers = [...text.matchAll(HEADER)];
  const dummies = new Set(headers.flatMap(([, list]) => list.match(WORD) ?? []));
  const declaresDummy = (line: string): boolean =>
    DESCRIPTOR.test(line) && !EXECUTABLE.test(line) && (line.match(WORD) ?? []).some((word) => dummies.has(word));
  return headers.length > 0 && !text.split(/[\r\n;]/).some(declaresDummy);
}
