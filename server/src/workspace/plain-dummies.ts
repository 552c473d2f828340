// Tells from a file's raw text which procedures in it need no explicit interface, which spares parsing it for that.
const FIXED_COMMENT = /^[c*].*/gim;
const COMMENT_OR_DIRECTIVE = /^#.*|!.*/gm;
const FIXED_CONTINUATION = /[\r\n](?: {5}[^\s0]|\t[1-9])/g;
const FREE_CONTINUATION = /&\s*&?/g;
const HEADER = /(?:subroutine|function|entry)\s*([\w$]+)\s*(?:\(([^)]*)\)|$)/g;
const END = /^[\s\d]*end ?(?:(?:subroutine|function)[\w$ ]*)?$/;
const INTERFACE = /^[\s\d]*(?:abstract ?)?interface/;
const DESCRIPTOR = /allocatable|pointer|class|:\s*[,)]|\(\s*\.\./;
const EXECUTABLE = /^[\s\d]*(?:call\s|(?:else ?)?if ?\(|where ?\(|write ?\(|[\w%]+ ?(?:\([^=]*\))? ?=(?!.*::))/;
const WORD = /[a-z][\w$]*/g;

/** Their names, in lower case. None of which the text leaves a doubt, but for what an `#include` may declare. */
export function proceduresWithPlainDummies(raw: string, isFixed: boolean): string[] {
  if (/^(?:[ \t]*include\b|#\s*define)/im.test(raw)) return [];
  const text = (isFixed ? raw.replace(FIXED_COMMENT, "") : raw)
    .replace(COMMENT_OR_DIRECTIVE, "")
    .replace(/[\r\n]\s*[\r\n]/g, "\n")
    .replace(isFixed ? FIXED_CONTINUATION : FREE_CONTINUATION, "")
    .replace(/[ \t]+/g, " ")
    .toLowerCase();
  const [named, doubted] = [new Set<string>(), new Set<string>()];
  // The procedures and entries of the program unit that is being read, and its words that may have a descriptor.
  let headers: { name: string; dummies: string[] }[] = [];
  let described = new Set<string>();
  let interfaces = 0;
  const closeUnit = (): void => {
    for (const { name, dummies } of headers) (dummies.some((own) => described.has(own)) ? doubted : named).add(name);
    [headers, described] = [[], new Set()];
  };
  for (const line of text.split(/[\r\n;]/)) {
    if (INTERFACE.test(line)) interfaces++;
    else if (/^[\s\d]*end ?interface/.test(line)) interfaces--;
    else if (interfaces === 0 && END.test(line)) closeUnit();
    else {
      for (const [, name, list = ""] of line.matchAll(HEADER)) headers.push({ name, dummies: list.match(WORD) ?? [] });
      if (DESCRIPTOR.test(line) && !EXECUTABLE.test(line)) line.match(WORD)?.forEach((word) => described.add(word));
    }
  }
  closeUnit();
  return structuredClone([...named].filter((name) => !doubted.has(name)));
}
