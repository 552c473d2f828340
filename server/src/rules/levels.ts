import type { Problem } from "../source/source.js";
import { RULES } from "./registry.js";
import type { Level, Severity } from "./rule.js";

/** The opt-in rules that each preset turns on. */
export const PRESETS: Readonly<Record<string, readonly string[]>> = {
  "explicit-memory": ["missing-stat", "missing-deallocate", "deallocate-order", "automatic-array", "assumed-size"],
};

export interface ProblemRule {
  name: string;
  level: Level;
  summary: string;
}

/** How the problems of reading a source are reported. Compilers report invalid code, so that is opt-in. */
export const PROBLEM_RULES: Readonly<Record<Problem["kind"], ProblemRule>> = {
  syntax: { name: "syntax-error", level: "error", summary: "A statement cannot be parsed." },
  limit: { name: "limit-exceeded", level: "error", summary: "A file is binary, or past one of Farport's limits." },
  missing: {
    name: "missing-dependency",
    level: "note",
    summary: "A module or an include file was not found, so whatever depends on it is not checked.",
  },
  semantic: { name: "semantic-error", level: "off", summary: "A statement parses, but is not valid Fortran." },
  unsupported: { name: "unsupported", level: "off", summary: "Valid Fortran that Farport cannot run or translate." },
  warning: {
    name: "portability",
    level: "off",
    summary: "Code that Farport reads or runs differently from a compiler.",
  },
};

/** Every name that `--select`, a level or `allow` may give. */
export const RULE_NAMES: readonly string[] = [...RULES, ...Object.values(PROBLEM_RULES)].map(({ name }) => name);

export interface RuleSettings {
  preset?: string;
  /** These win over the preset. */
  levels?: Readonly<Record<string, Level>>;
  /** Just these rules, also where they are off. Syntax errors and exceeded limits are still reported. */
  select?: readonly string[];
}

/** The severity of each rule that is on. */
export type ActiveRules = ReadonlyMap<string, Severity>;

const ALWAYS = [PROBLEM_RULES.syntax.name, PROBLEM_RULES.limit.name];

/** An opt-in rule that is turned on without a level is a warning. Unknown names are ignored. */
export function activeRules({ preset, levels = {}, select }: RuleSettings = {}): ActiveRules {
  const active = new Map<string, Severity>();
  const inPreset = preset !== undefined && Object.hasOwn(PRESETS, preset) ? PRESETS[preset] : [];
  for (const { name, level: byDefault } of [...RULES, ...Object.values(PROBLEM_RULES)]) {
    const whenOn = byDefault === "off" ? "warning" : byDefault;
    const level = levels[name] ?? (inPreset.includes(name) ? whenOn : byDefault);
    if (select?.includes(name)) active.set(name, level === "off" ? whenOn : level);
    else if (level !== "off" && (!select || ALWAYS.includes(name))) active.set(name, level);
  }
  return active;
}
