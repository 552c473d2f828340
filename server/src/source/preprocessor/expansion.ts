// Macro expansion in cpp's traditional mode, which gfortran uses: arguments are replaced inside strings too, a C
// comment joins what stands beside it, and `#` and `##` mean nothing.
import { LIMITS, LimitError } from "../limits.js";
import { skipBlanks } from "../line.js";
import type { Macro } from "./macros.js";

/** Stands for a comment in a macro's body until its arguments are in place. */
export const JOINT = "\uffff";

/** Text from `from` to `to` that is to be replaced. */
export interface Replacement {
  from: number;
  to: number;
  text: string;
}

/** A macro's arguments, or a C comment, go on past the end of the text. */
export const UNFINISHED = Symbol("unfinished");

export class MacroError extends Error {}

export class Expander {
  private readonly active: string[] = [];
  private produced = 0;

  constructor(
    private readonly macros: ReadonlyMap<string, Macro>,
    private readonly dynamic: (name: string) => string | undefined,
  ) {}

  /** The uses of macros in a line of code, from `from` on. A Fortran comment is left as it was written. */
  replacements(text: string, from: number): Replacement[] | typeof UNFINISHED {
    this.produced = 0;
    this.active.length = 0;
    return this.scan(text, from, true);
  }

  /** For the text of a directive. */
  expandAll(text: string): string {
    this.produced = 0;
    this.active.length = 0;
    return this.expand(text);
  }

  private expand(text: string): string {
    const found = this.scan(text, 0, false);
    if (found === UNFINISHED) throw new MacroError("The arguments of a macro have no closing parenthesis");
    let result = "";
    let done = 0;
    for (const { from, to, text: replacement } of found) {
      result += text.slice(done, from) + replacement;
      done = to;
    }
    return result + text.slice(done);
  }

  private scan(text: string, index: number, isCode: boolean): Replacement[] | typeof UNFINISHED {
    const found: Replacement[] = [];
    while (index < text.length) {
      const code = text.charCodeAt(index);
      if (isNameStart(code)) {
        const from = index;
        while (isNamePart(text.charCodeAt(++index)));
        const use = this.use(text.slice(from, index), text, index);
        if (use === UNFINISHED) return use;
        if (!use) continue;
        found.push({ from, to: use.to, text: use.text });
        index = use.to;
      } else if (code === 34 || code === 39) index = endOfQuote(text, index);
      else if (code === 33 && isCode) break;
      else if (code === 47 && text[index + 1] === "*") {
        const close = text.indexOf("*/", index + 2);
        if (close < 0) return isCode ? UNFINISHED : found;
        found.push({ from: index, to: close + 2, text: "" });
        index = close + 2;
      } else index++;
    }
    return found;
  }

  /** Expands `name`, which ends at `to`, if it is a macro. */
  private use(name: string, text: string, to: number): { to: number; text: string } | typeof UNFINISHED | undefined {
    const macro = this.macros.get(name);
    if (!macro || this.active.includes(name)) return undefined;
    let body = macro.body || (this.dynamic(name) ?? "");
    if (macro.parameters) {
      const open = skipBlanks(text, to);
      if (text[open] !== "(") return undefined;
      const call = splitArguments(text, open);
      if (!call) return UNFINISHED;
      body = this.substitute(name, macro, call.args);
      to = call.end;
    }
    this.spend(name, body.length + 1);
    const expanded = this.nested(name, body.replaceAll(JOINT, ""));
    // An object-like macro may stand for the name of a function-like one, whose arguments follow it.
    const further = this.macros.get(expanded)?.parameters && !macro.parameters && this.use(expanded, text, to);
    return further || { to, text: expanded };
  }

  private substitute(name: string, { parameters = [], body }: Macro, args: string[]): string {
    if (args.length !== parameters.length) {
      throw new MacroError(`The macro ${name} takes ${parameters.length} arguments, not ${args.length}`);
    }
    return body.replace(/[A-Za-z_]\w*/g, (word, offset: number) => {
      const argument = args[parameters.indexOf(word)];
      if (argument === undefined) return word;
      this.spend(name, argument.length);
      if (body[offset - 1] === JOINT || body[offset + word.length] === JOINT || isQuoted(body, offset)) return argument;
      // Expanded now, it may use this macro again. Its commas must not split the arguments of a macro in the body.
      const expanded = this.nested("", argument);
      return expanded.split(",").length > argument.split(",").length && !argument.includes(name) ? argument : expanded;
    });
  }

  private nested(name: string, text: string): string {
    if (this.active.length >= LIMITS.macroDepth) {
      throw new LimitError(`Macros are nested past the limit of ${LIMITS.macroDepth}`);
    }
    this.active.push(name);
    const expanded = this.expand(text);
    this.active.pop();
    return expanded;
  }

  private spend(name: string, characters: number): void {
    this.produced += characters;
    if (this.produced > LIMITS.macroCharacters) {
      const outermost = this.active[0] || name;
      throw new LimitError(`The macro ${outermost} expands past the limit of ${LIMITS.macroCharacters} characters`);
    }
  }
}

function isNameStart(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
}

function isNamePart(code: number): boolean {
  return isNameStart(code) || (code >= 48 && code <= 57);
}

/** Past the closing quote; a string that has none ends with its line. */
export function endOfQuote(text: string, open: number): number {
  for (let index = open + 1; index < text.length; index++) {
    if (text[index] === "\\") index++;
    else if (text[index] === text[open]) return index + 1;
  }
  return text.length;
}

function isQuoted(text: string, offset: number): boolean {
  let index = 0;
  while (index < offset) index = text[index] === '"' || text[index] === "'" ? endOfQuote(text, index) : index + 1;
  return index > offset;
}

/** Blanks around an argument are kept, as they are by cpp. */
function splitArguments(text: string, open: number): { args: string[]; end: number } | undefined {
  const args: string[] = [];
  let start = open + 1;
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === '"' || character === "'") index = endOfQuote(text, index) - 1;
    else if (character === "(") depth++;
    else if (character === ")" && depth > 0) depth--;
    else if (character === ")" || (character === "," && depth === 0)) {
      args.push(text.slice(start, index).replace(/\\\r?\n|&\s*[\r\n]\s*&?|[\r\n]+(?: {5}\S)?/g, " "));
      start = index + 1;
      if (character === ")") return { args, end: start };
    }
  }
  return undefined;
}
