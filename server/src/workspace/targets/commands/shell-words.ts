const WORD_PART = /\s+|&&|\|\||[;|]|>>?|'([^']*)'|"((?:[^"\\]|\\.)*)"|((?:[^\s'"\\;|&>]|\\.|&(?!&))+)|./gsy;

/**
 * Splits a line of a build into its commands, and each of those into words. Nothing is expanded or run. In a build for
 * Windows a backslash separates folders, and so it escapes only a quotation mark.
 */
export function shellCommands(line: string, forWindows = false): string[][] {
  const commands: string[][] = [[]];
  let word: string | undefined;
  const endWord = (): void => {
    if (word !== undefined) commands[commands.length - 1].push(word);
    word = undefined;
  };
  for (const [part, singleQuoted, doubleQuoted, bare] of line.matchAll(WORD_PART)) {
    const escaped = forWindows ? /\\(")/g : bare === undefined ? /\\(["\\$`])/g : /\\(.)/gs;
    const text = singleQuoted ?? (doubleQuoted ?? bare)?.replace(escaped, "$1");
    if (text !== undefined) word = (word ?? "") + text;
    else {
      endWord();
      if (part.startsWith(">")) commands[commands.length - 1].push(">");
      else if (/^[&|;]/.test(part)) commands.push([]);
    }
  }
  endWord();
  return commands.filter((words) => words.length > 0);
}
