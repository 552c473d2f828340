// Finds the blocks and loops that stand for the `goto`s of a statement list.
import type { Block, Statement } from "../../semantics/model/index.js";
import { branchTargetsOf, walkStatements } from "../../semantics/walk.js";
import type { Plan } from "../plan/plan.js";

/** A range of statements, from `start` up to `end`. A jump leaves a block, repeats a loop, or restarts a machine at a label. */
export interface Region {
  kind: "block" | "loop" | "machine";
  start: number;
  end: number;
  labels: Set<number>;
}

const noTargets = (): Map<Statement, number[]> => new Map();

/** The labels that a statement, or one inside it, can branch to; once for each branch. */
export function targetsWithin(plan: Plan, statement: Statement): number[] {
  const knownTargets = plan.memo.get(noTargets);
  let targets = knownTargets.get(statement);
  if (!targets) {
    const found: number[] = (targets = []);
    walkStatements({ statements: [statement] }, (inner) => found.push(...branchTargetsOf(inner)));
    knownTargets.set(statement, targets);
  }
  return targets;
}

/** The labels that mean the place before a statement: its own, and through `continue` those that follow. */
export function labelsAt(statements: readonly Statement[], index: number, atEnd: ReadonlySet<number>): Set<number> {
  const labels = new Set<number>();
  for (; index < statements.length; index++) {
    const { label, kind } = statements[index];
    if (label !== undefined) labels.add(label);
    if (kind !== "continue") return labels;
  }
  return new Set([...labels, ...atEnd]);
}

/** Jumps that need no region: out of a loop to just after it, or on to the next statement. */
function isLocal(statement: Statement): boolean {
  return statement.kind === "do" || statement.kind === "goto" || statement.kind === "arithmetic-if";
}

function neededRegions(plan: Plan, statements: readonly Statement[], handled: ReadonlySet<number>): Region[] {
  const places = new Map(
    statements.flatMap(({ label }, index) => (label === undefined || handled.has(label) ? [] : [[label, index]])),
  );
  const regions = new Map<string, Region>();
  if (places.size === 0) return [];
  statements.forEach((statement, from) => {
    for (const label of targetsWithin(plan, statement)) {
      const to = places.get(label);
      if (to === undefined || (to > from && isLocal(statement) && labelsAt(statements, from + 1, new Set()).has(label)))
        continue;
      const kind = to > from ? "block" : "loop";
      const region = regions.get(kind + to) ?? { kind, start: Math.min(from, to), end: to, labels: new Set([label]) };
      if (kind === "loop") region.end = from + 1;
      regions.set(kind + to, region);
    }
  });
  return [...regions.values()];
}

function crosses(a: Region, b: Region): boolean {
  return a.start < b.start && b.start < a.end && a.end < b.end;
}

/** Widens one of two regions that overlap; a jump into the middle of a loop makes the two a machine. */
function untangle(regions: Region[], first: Region, second: Region): void {
  if (first.kind === "loop" || (first.kind === "machine" && second.kind !== "machine" && second.kind !== "block")) {
    if (first.kind === "loop" && second.kind === "block") second.start = first.start;
    else if (first.kind === "loop") first.end = second.end;
    else merge(regions, first, second);
  } else if (second.kind === "block") second.start = first.start;
  else merge(regions, first, second);
}

function merge(regions: Region[], machine: Region, other: Region): void {
  Object.assign(machine, {
    kind: "machine",
    start: Math.min(machine.start, other.start),
    end: Math.max(machine.end, other.end),
  });
  for (const label of other.labels) machine.labels.add(label);
  regions.splice(regions.indexOf(other), 1);
}

/** Properly nested, outermost first. `handled` are labels that the enclosing construct sees to. */
export function regionsOf(plan: Plan, statements: readonly Statement[], handled: ReadonlySet<number>): Region[] {
  const regions = neededRegions(plan, statements, handled);
  const placeOf = (label: number): number => statements.findIndex((statement) => statement.label === label);
  /** A machine's labels must stand directly in it. */
  const hides = (region: Region, machine: Region): boolean =>
    machine.kind === "machine" &&
    region !== machine &&
    region.start >= machine.start &&
    region.end <= machine.end &&
    [...machine.labels].some((label) => region.start < placeOf(label) && placeOf(label) < region.end);
  for (let changed = true; changed;) {
    changed = false;
    for (const a of regions) {
      const b = regions.find((other) => crosses(a, other) || hides(other, a));
      if (!b) continue;
      if (crosses(a, b)) untangle(regions, a, b);
      else merge(regions, a, b);
      changed = true;
      break;
    }
  }
  const order = ["block", "machine", "loop"];
  return regions.sort((a, b) => a.start - b.start || b.end - a.end || order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** The labels of the `continue` statements that end a block. */
export function closingLabels({ statements }: Block): Set<number> {
  return labelsAt(statements, statements.findLastIndex(({ kind }) => kind !== "continue") + 1, new Set());
}
