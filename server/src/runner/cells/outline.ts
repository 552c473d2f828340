// Sorts the statements of a cell, which need not be a program unit, by where Fortran wants them.
import type { Source, Span } from "../../source/source.js";

export interface CellOutline {
  /** The cell holds a main program, and so is a whole file. */
  hasProgram: boolean;
  /** Whole modules, submodules and block data units. */
  modules: Span[];
  uses: Span[];
  implicit: Span[];
  declarations: Span[];
  statements: Span[];
  procedures: Span[];
}

type Part = Exclude<keyof CellOutline, "hasProgram">;

const TYPE = String.raw`(?:integer|real|complex|logical|character|byte|double ?precision|double ?complex|(?:type|class)(?= ?\())`;
const PREFIX = String.raw`(?:pure|impure|elemental|recursive|non_recursive|module|${TYPE}(?: ?\* ?\d+| ?\*? ?\(\))?)`;
const ATTRIBUTE =
  "allocatable|asynchronous|bind|codimension|common|contiguous|data|dimension|enumerator|equivalence|external|intent|" +
  "intrinsic|namelist|optional|parameter|pointer|private|procedure|protected|public|save|target|value|volatile";

const ASSIGNMENT = /^\w+(?: ?\(\)| ?\[\]| ?% ?\w+)* ?=/;
const PROGRAM = /^program \w+$|^end ?(?:program\b.*)?$/;
const MODULE = /^(?:module \w+|submodule ?\(\) ?\w+|block ?data\b.*)$/;
const PROCEDURE = new RegExp(String.raw`^(?:${PREFIX} ?)*(?:subroutine \w+|function \w+ ?\()`);
const INTERFACE = /^(?:abstract )?interface\b/;
const DEFINITION = /^(?:type(?: ?,.*| ?::.*| (?!is ?\()\w+(?: ?\(\))?)|enum\b.*)$/;
const BLOCK = /^(?:\w+ ?: ?)?block$/;
const END = /^end ?(?:$|(?:subroutine|function|procedure|module|submodule|block ?data|interface|type|enum|block)\b)/;
const DECLARATION = new RegExp(String.raw`^(?:${TYPE}|${ATTRIBUTE})\b`);

/** A statement in lower case, without its label, its strings and what stands in its brackets. */
export function skeletonOf(source: Source, { start, end }: Span): string {
  const text = source.text.slice(start, end).replace(/'[^']*'|"[^"]*"/g, "''");
  let [skeleton, depth] = ["", 0];
  for (const character of text.replace(/^\s*\d+\s+(?=[a-z])/i, "")) {
    if (")]".includes(character)) depth--;
    if (depth <= 0) skeleton += character;
    if ("([".includes(character)) depth++;
  }
  return skeleton.toLowerCase().replace(/\s+/g, " ").trim();
}

/** The part that a statement starts, if it is one that an `end` closes. */
function openedBy(skeleton: string, inInterface: boolean): Part | undefined {
  if (MODULE.test(skeleton)) return "modules";
  if (PROCEDURE.test(skeleton) || (!inInterface && /^module procedure \w+$/.test(skeleton))) return "procedures";
  if (INTERFACE.test(skeleton) || DEFINITION.test(skeleton)) return "declarations";
  return BLOCK.test(skeleton) ? "statements" : undefined;
}

function partOf(skeleton: string): Part {
  if (/^use\b/.test(skeleton)) return "uses";
  if (/^implicit\b/.test(skeleton)) return "implicit";
  return DECLARATION.test(skeleton) ? "declarations" : "statements";
}

export function outlineCell(source: Source, statements: readonly Span[] = source.statements): CellOutline {
  const outline: CellOutline = {
    hasProgram: false,
    modules: [],
    uses: [],
    implicit: [],
    declarations: [],
    statements: [],
    procedures: [],
  };
  const open: string[] = [];
  let part: Part = "statements";
  for (const statement of statements) {
    const spelled = skeletonOf(source, statement);
    const skeleton = ASSIGNMENT.test(spelled) ? "assignment" : spelled;
    const opened = openedBy(skeleton, INTERFACE.test(open.at(-1) ?? ""));
    if (open.length === 0) {
      if (skeleton === "contains") continue;
      outline.hasProgram ||= PROGRAM.test(skeleton);
      part = opened ?? partOf(skeleton);
    }
    outline[part].push(statement);
    if (opened) open.push(skeleton);
    else if (END.test(skeleton)) open.pop();
  }
  return outline;
}

/** The names in some Fortran, in lower case. */
export function namesIn(text: string): Set<string> {
  return new Set(
    text
      .replace(/'[^']*'|"[^"]*"/g, " ")
      .replace(/%\s*\w+/g, " ")
      .toLowerCase()
      .match(/[a-z][\w$]*|(?<=\d_|\._)[a-z]\w*/g),
  );
}
