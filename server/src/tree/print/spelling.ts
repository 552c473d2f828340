// How strings and the names of fields are spelled.

/** A string literal that holds only printable ASCII, and the characters that `keep` allows. */
export function spellString(text: string, keep?: RegExp): string {
  const escape = (char: string): string => {
    if (keep?.test(char)) return char;
    const hex = char.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : `\\u${hex.padStart(4, "0")}`;
  };
  return JSON.stringify(text).replace(/[^ -~]/g, escape);
}

/** The name of a field where it is declared, in quotes unless it is an identifier or a small whole number. */
export function spellKey(name: string): string {
  return /^(?:[A-Za-z_$][\w$]*|0|[1-9]\d{0,8})$/.test(name) ? name : spellString(name);
}
