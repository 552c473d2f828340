// The conditions under which a statement is reached, newest first.
import { MAX_DERIVED_CONDITION_SIZE, MAX_PATH_FACTS } from "../limits.js";
import { combined, conjunctsOf, everyUnknown, type Fact, not, sameFact, TRUE } from "./facts.js";
import { tick } from "./quantities.js";

/**
 * `test` is a branch of the program, `stat` one on the outcome of an allocation, and `loop` the entry into a counted
 * loop. `given` says nothing about the data. After `doubt` the path may not be feasible: it has passed a call that
 * may not return, or no branch of a choice that looks complete.
 */
export type StepKind = "test" | "stat" | "loop" | "given" | "doubt";

export class Path {
  readonly time = tick();
  readonly depth: number;
  /** The newest step that is a test, which may be this one. */
  readonly lastTest: Path | undefined;
  /** The newest facts, oldest first. */
  readonly facts: readonly Fact[];

  constructor(
    readonly parent?: Path,
    readonly kind: StepKind = "given",
    readonly fact: Fact = TRUE,
  ) {
    const own = conjunctsOf(fact);
    const older = parent?.facts ?? [];
    this.facts =
      own.length === 0 ? older : older.slice(Math.max(0, older.length + own.length - MAX_PATH_FACTS)).concat(own);
    this.depth = parent ? parent.depth + 1 : 0;
    this.lastTest = kind === "test" ? this : parent?.lastTest;
  }

  and(kind: StepKind, fact: Fact): Path {
    if (kind === "doubt" && this.kind === "doubt") return this;
    return new Path(this, kind === "test" && everyUnknown(fact, ({ isStat }) => isStat) ? "stat" : kind, fact);
  }

  /** The steps after a time, newest first: `MAX_PATH_FACTS` of them stand for any number. */
  since(time: number): Path[] {
    return stepsOf(this, (step) => step.time > time);
  }

  startsWith(other: Path): boolean {
    return commonStart(this, other) === other;
  }
}

function stepsOf(path: Path, wanted: (step: Path) => boolean): Path[] {
  const steps: Path[] = [];
  for (let step = path; step.parent && wanted(step) && steps.length < MAX_PATH_FACTS; step = step.parent)
    steps.push(step);
  return steps;
}

function commonStart(a: Path, b: Path): Path {
  while (a !== b) {
    if (a.depth >= b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

/** What tells one of two paths that meet from the other. */
export interface Side {
  facts: readonly Fact[];
  doubtful: boolean;
}

function sideOf(steps: Path[]): Side {
  const facts: Fact[] = [];
  for (const { fact } of steps) facts.push(...conjunctsOf(fact));
  return { facts, doubtful: steps.length === MAX_PATH_FACTS || steps.some(({ kind }) => kind === "doubt") };
}

const branchesOf = (steps: Path[]): Fact =>
  combined(
    "all",
    steps.filter(({ kind }) => kind === "test" || kind === "loop").map(({ fact }) => fact),
  );

export function meet(a: Path, b: Path): { path: Path; sides: [Side, Side] } {
  const common = commonStart(a, b);
  const isOwn = ({ depth }: Path): boolean => depth > common.depth;
  const [ofA, ofB] = [stepsOf(a, isOwn), stepsOf(b, isOwn)];
  const sides: [Side, Side] = [sideOf(ofA), sideOf(ofB)];
  // Where an earlier branch has left, the two no longer cover all that their common start does.
  const [left, right] = [branchesOf(ofA), branchesOf(ofB)];
  const complete = left === TRUE || right === TRUE || sameFact(not(left), right);
  const path = complete ? common : common.and("test", combined("any", [left, right], MAX_DERIVED_CONDITION_SIZE));
  return { path: sides[0].doubtful && sides[1].doubtful ? path.and("doubt", TRUE) : path, sides };
}
