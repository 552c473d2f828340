// TypeScript expressions are plain text with a blank on each side of every binary operator, so the precedence of a
// piece can be read back from it, and parentheses added only where they are needed.

const LEVELS = [
  ["=>", "=", "as"],
  ["?"],
  ["??"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["===", "!=="],
  ["<", "<=", ">", ">=", "instanceof"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const UNARY = LEVELS.length;
const PRIMARY = UNARY + 1;

function precedenceOf(code: string): number {
  let lowest = /^[-+!~]/.test(code) ? UNARY : PRIMARY;
  let depth = 0;
  for (let at = 0; at < code.length; at++) {
    const char = code[at];
    if (char === '"') {
      for (at++; at < code.length && code[at] !== '"'; at++) if (code[at] === "\\") at++;
    } else if (char === "(" || char === "[" || char === "{") depth++;
    else if (char === ")" || char === "]" || char === "}") depth--;
    else if (char === " " && depth === 0) {
      const word = code.slice(at + 1, code.indexOf(" ", at + 1));
      lowest = Math.min(lowest, PRECEDENCE.get(word) ?? PRIMARY);
    }
  }
  return lowest;
}

function atLeast(level: number, code: string): string {
  return precedenceOf(code) < level ? `(${code})` : code;
}

/** Fit to stand before a `.` or beside any operator. */
export function operand(code: string): string {
  return atLeast(PRIMARY, code);
}

export function binary(left: string, operator: string, right: string): string {
  const level = PRECEDENCE.get(operator) as number;
  // These are easy to misread, and `??` may not be mixed with its neighbours at all.
  const floor = ["|", "&", "^", "??"].includes(operator) ? UNARY : level;
  return `${atLeast(floor, left)} ${operator} ${atLeast(Math.max(floor, level + 1), right)}`;
}

export function unary(operator: "-" | "!", code: string): string {
  if (operator === "!" && code.startsWith("!") && precedenceOf(code) === UNARY) return code.slice(1);
  const tested = operator === "!" ? /^(.*) !== (null|undefined)$/.exec(code) : null;
  if (tested && precedenceOf(tested[1]) === PRIMARY) return `${tested[1]} === ${tested[2]}`;
  return operator + operand(code);
}

export function conditional(test: string, yes: string, no: string): string {
  return `${atLeast(2, test)} ? ${atLeast(2, yes)} : ${atLeast(1, no)}`;
}

export function member(object: string, name: string): string {
  return `${operand(object)}.${name}`;
}

/** Trailing arguments that are `undefined` are left out. */
export function call(callee: string, ...args: string[]): string {
  return `${callee}(${args.slice(0, args.findLastIndex((arg) => arg !== "undefined") + 1).join(", ")})`;
}

export function method(object: string, name: string, ...args: string[]): string {
  return call(member(object, name), ...args);
}

export function list(items: string[]): string {
  return `[${items.join(", ")}]`;
}

export function record(fields: [string, string][]): string {
  if (fields.length === 0) return "{}";
  return `{ ${fields.map(([key, value]) => (key === value ? key : `${key}: ${value}`)).join(", ")} }`;
}

/** A name, a number or a chain of fields: cheap to evaluate again, and without effects. */
export function isSimple(code: string): boolean {
  return /^-?[\w$.!]+$/.test(code);
}

/** A string literal that holds only printable ASCII, or the characters allowed by `keep`. */
export function quote(text: string, keep?: RegExp): string {
  const escape = (char: string): string => {
    if (keep?.test(char)) return char;
    const hex = char.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : `\\u${hex.padStart(4, "0")}`;
  };
  return JSON.stringify(text).replace(/[^ -~]/g, escape);
}
