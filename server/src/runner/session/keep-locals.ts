const MAIN = /^export function main\(\)(: void \{)$([^]*?)^\}$/m;

/**
 * Gives the translated main program a parameter, which it calls with the values of these variables however it ends.
 * A closure over them would be simpler, but would move them from registers to the heap. Lines keep their numbers.
 */
export function keepingLocals(code: string, names: readonly string[]): string {
  return code.replace(MAIN, (_, opening: string, body: string) => {
    const values = names.map((name) => `typeof ${name} === "undefined" ? undefined : ${name}`);
    const hoisted = body.replace(/^ {2}(?:const|let) /gm, "  var ");
    return `export function main($keep)${opening} try {${hoisted}} finally { $keep([${values}]); } }`;
  });
}
