import type { Source } from "../source/source.js";

/** What a file defines and needs. All names are in lower case. */
export interface Outline {
  modules: string[];
  /** As "ancestor:name". */
  submodules: string[];
  /** External procedures and their entries. */
  procedures: string[];
  /** The modules that it uses, and the ancestors of its submodules. */
  uses: string[];
  hasProgram: boolean;
}

// These match a statement in lower case, without its label and its blanks.
const NAME = "([a-z][\\w$]*)";
const PREFIX = "(?:pure|impure|elemental|recursive|non_recursive|module)";
const TYPE =
  "(?:integer|real|complex|logical|character|double(?:precision|complex)|byte|type|class)(?:\\*\\d+|\\*?\\(.*\\))?";
const SUBROUTINE = new RegExp(`^${PREFIX}*subroutine${NAME}(?:\\([^=]*|.*bind\\(.*\\))?$`);
const FUNCTION = new RegExp(
  `^${PREFIX}*(?:${TYPE})?${PREFIX}*function${NAME}(?:\\*\\d+)?\\([\\w$,]*(?:\\)(?:result|bind).*|\\))?$`,
);
const USE = new RegExp(`^use(?:,non_intrinsic)?(?:::)?${NAME}(?:,|$)`);
const SUBMODULE = new RegExp(`^submodule\\(${NAME}(?::[\\w$]+)?\\)${NAME}$`);
const NAMED = new RegExp(`^(module|program|entry)${NAME}(?:$|\\([^=]*$)`);
const UNIT_END = /^end(?:(?:subroutine|function|module|submodule|program|procedure|blockdata)[\w$]*)?$/;
/** Enough for any head; a long list of dummies may be cut. */
const HEAD_LENGTH = 400;

/** The first letters of the statements that matter inside a unit. */
const RELEVANT = /[\d\s]*(?:u\s*s|e\s*n|c\s*o\s*n\s*t\s*a|i\s*n\s*t\s*e\s*r|a\s*b)/iy;
const INTERFACE = /^(?:abstract)?interface(?:[\w$]*|\w+\([^)]*\))$/;

/** Much cheaper than a parse, and needs no parser. */
export function outlineOf(source: Source): Outline {
  const outline: Outline = { modules: [], submodules: [], procedures: [], uses: [], hasProgram: false };
  const open: ("body" | "procedures" | "interface")[] = [];
  let external = false;
  for (const { start, end } of source.statements) {
    const place = open.at(-1);
    RELEVANT.lastIndex = start;
    if (place === "body" && !RELEVANT.test(source.text)) continue;
    const text = source.text
      .slice(start, Math.min(end, start + HEAD_LENGTH))
      .replace(/^[\d\s]+|\s+/g, "")
      .toLowerCase();
    const procedure = place === "body" ? undefined : (SUBROUTINE.exec(text) ?? FUNCTION.exec(text))?.[1];
    const [, keyword, name] = NAMED.exec(text) ?? [];
    const [, ancestor, submodule] = SUBMODULE.exec(text) ?? [];
    if (!place) {
      if (text.startsWith('include"')) continue;
      external = procedure !== undefined && keyword !== "module";
      if (external) outline.procedures.push(procedure as string);
      else if (keyword === "module") outline.modules.push(name);
      else if (submodule) outline.submodules.push(`${ancestor}:${submodule}`);
      else if (!text.startsWith("blockdata")) outline.hasProgram = !source.fragment;
      open.push("body");
    } else if (procedure || (place === "procedures" && text.startsWith("moduleprocedure"))) open.push("body");
    if (keyword === "entry" && external && open.length === 1) outline.procedures.push(name);
    const used = ancestor ?? USE.exec(text)?.[1];
    if (used && !outline.uses.includes(used)) outline.uses.push(used);
    if (UNIT_END.test(text) || (place === "interface" && text.startsWith("endinterface"))) open.pop();
    else if (INTERFACE.test(text)) open.push("interface");
    // A type has a `contains` of its own.
    else if (text === "contains" || text.startsWith("endtype"))
      open[open.length - 1] = text === "contains" ? "procedures" : "body";
  }
  return outline;
}
