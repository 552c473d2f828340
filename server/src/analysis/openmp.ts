import type { Block, Scope, Statement } from "../semantics/model/index.js";
import { blocksOf } from "../semantics/walk.js";
import type { Comment, Problem } from "../source/source.js";
import { accessesTo } from "./accesses.js";
import { contains } from "./designators.js";

/** An OpenMP construct that gives each thread its own copy of some variables. */
export interface PrivateRegion {
  directive: Comment;
  /** In lower case. */
  names: string[];
  statements: Statement[];
}

const CONSTRUCT =
  /^\$omp\s+(end\s*)?((?:(?:parallel|do|simd|sections|single|taskloop|task|target|teams|distribute|workshare|loop|master|masked)\b\s*)+)/i;
const PRIVATE_CLAUSE = /\b(?:first|last)?private\s*\(([^)]*)\)/gi;

function constructOf({ style, text }: Comment): { ends: boolean; name: string } | undefined {
  const match = style === "directive" ? CONSTRUCT.exec(text.trim()) : null;
  return match ? { ends: match[1] !== undefined, name: match[2].replace(/\s/g, "").toLowerCase() } : undefined;
}

function collect(block: Block, regions: PrivateRegion[]): void {
  const open: (PrivateRegion & { name: string })[] = [];
  for (const statement of block.statements) {
    for (const directive of statement.leading ?? []) {
      const construct = constructOf(directive);
      if (!construct) continue;
      if (construct.ends) {
        const index = open.findLastIndex(({ name }) => name === construct.name);
        if (index >= 0) open.length = index;
        continue;
      }
      const names = [...directive.text.matchAll(PRIVATE_CLAUSE)].flatMap(
        (clause) => clause[1].toLowerCase().match(/\w+/g) ?? [],
      );
      const isLoop = /(?:do|simd|loop|distribute)$/.test(construct.name);
      const region = { directive, names, name: construct.name, statements: isLoop ? [statement] : [] };
      if (names.length > 0) regions.push(region);
      if (!isLoop) open.push(region);
    }
    for (const { statements } of open) statements.push(statement);
    for (const inner of blocksOf(statement)) collect(inner, regions);
  }
}

export function privateRegionsOf(scope: Scope): PrivateRegion[] {
  const regions: PrivateRegion[] = [];
  collect(scope.body, regions);
  return regions;
}

/**
 * With one thread there are no copies, so a region leaves its values in the variables themselves. This finds the
 * statements that read such a value, where gfortran's build reads the one from before the region.
 */
export function readsOfPrivateValues(scope: Scope): Problem[] {
  if (!scope.source.dialect.openMp) return [];
  const regions = privateRegionsOf(scope);
  const problems = new Map<string, Problem>();
  for (const region of regions) {
    const handedOn = /\blastprivate\s*\(([^)]*)\)/.exec(region.directive.text.toLowerCase())?.[1].match(/\w+/g);
    for (const name of region.names.filter((each) => !handedOn?.includes(each))) {
      const variable = scope.lookup(name);
      if (variable?.kind !== "variable") continue;
      const accesses = accessesTo(variable, scope).filter(({ mode }) => mode !== "inquire");
      const isIn = ({ statements }: PrivateRegion, statement: Statement): boolean =>
        statements.some((outer) => contains(outer, statement));
      const change = accesses.find(({ mode, statement }) => mode !== "read" && isIn(region, statement));
      const next = accesses.find(
        ({ statement }) =>
          statement.start > (change?.statement.start ?? Infinity) &&
          !regions.some((other) => other.names.includes(name) && isIn(other, statement)),
      )?.statement;
      const modes = accesses.flatMap(({ mode, statement }) => (statement === next ? mode : []));
      const isRead = next?.kind === "assignment" ? modes.includes("read") : modes.every((mode) => mode === "read");
      if (!next || !isRead) continue;
      const message = `'${variable.name}' is private in an OpenMP region above. Farport makes no copies, so here it has the value that the region gave it`;
      problems.set(name, { kind: "warning", message, location: scope.source.locate(next) });
    }
  }
  return [...problems.values()];
}

/** A directive's text without one name in its private clauses. */
export function withoutPrivate(text: string, key: string): string {
  return text.replace(new RegExp(`[\\s,]*${PRIVATE_CLAUSE.source}`, "gi"), (clause, list: string) => {
    const kept = list.split(",").filter((name) => name.trim().toLowerCase() !== key);
    return kept.length === 0 ? "" : clause.replace(`(${list})`, `(${kept.join(",").trim()})`);
  });
}
