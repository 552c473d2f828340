import { fail, IOSTAT } from "./status.js";

const ROUNDINGS = ["up", "down", "zero", "nearest", "compatible", "processor_defined"] as const;

export type Rounding = (typeof ROUNDINGS)[number];

/** The modes of a connection, which a statement and its format may change for a while. */
export interface Modes {
  blank: "null" | "zero";
  decimal: "point" | "comma";
  /** Undefined until one is chosen: a namelist then quotes its strings, and a list does not. */
  delim: "apostrophe" | "quote" | "none" | undefined;
  pad: "yes" | "no";
  round: Rounding;
  sign: "plus" | "suppress" | "processor_defined";
  /** The factor of the last P descriptor. */
  scale: number;
}

export interface ModeSpecifiers {
  blank?: string;
  decimal?: string;
  delim?: string;
  pad?: string;
  round?: string;
  sign?: string;
}

export const DEFAULT_MODES: Readonly<Modes> = {
  blank: "null",
  decimal: "point",
  delim: undefined,
  pad: "yes",
  round: "processor_defined",
  sign: "processor_defined",
  scale: 0,
};

/** The choice that a specifier names, whatever its case and trailing blanks. */
export function choice<T extends string>(
  value: string | undefined,
  choices: readonly T[],
  keyword: string,
  statement: string,
): T | undefined {
  if (value === undefined) return undefined;
  const word = value.trimEnd().toLowerCase() as T;
  return choices.includes(word) ? word : fail(IOSTAT.badOption, `Bad ${keyword} parameter in ${statement} statement`);
}

/** A copy of the modes with what the specifiers change. */
export function changedModes(modes: Readonly<Modes>, given: ModeSpecifiers, statement: string): Modes {
  return {
    blank: choice(given.blank, ["null", "zero"], "BLANK", statement) ?? modes.blank,
    decimal: choice(given.decimal, ["point", "comma"], "DECIMAL", statement) ?? modes.decimal,
    delim: choice(given.delim, ["apostrophe", "quote", "none"], "DELIM", statement) ?? modes.delim,
    pad: choice(given.pad, ["yes", "no"], "PAD", statement) ?? modes.pad,
    round: choice(given.round, ROUNDINGS, "ROUND", statement) ?? modes.round,
    sign: choice(given.sign, ["plus", "suppress", "processor_defined"], "SIGN", statement) ?? modes.sign,
    scale: 0,
  };
}

/** What stands between values in a list. */
export function separatorOf(modes: Modes): string {
  return modes.decimal === "comma" ? ";" : ",";
}
