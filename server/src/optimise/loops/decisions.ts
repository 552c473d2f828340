// How each variable of a loop is held. A first pass, the survey, holds every number as a double and notes where an
// integer or a single would help. Later passes use those forms, and widen whatever proves too narrow.
import type { Hope } from "./values.js";

export type Representation = "i32" | "i64" | "f32" | "f64";

/** A subscript needs an integer however large it is. A bit operation only gains from one that fits in 32 bits. */
export type Demand = "subscript" | "bits" | "single";

type Form = "integer" | "single";

export function bothHopes(a: Hope, b: Hope): Hope {
  return a && b && (a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])]);
}

/** For one form: on which others each variable's having it depends. Null marks a variable that cannot have it. */
class Dependencies {
  private readonly edges = new Map<string, Set<string> | null>();

  note(id: string, hope: Hope): void {
    const known = this.edges.has(id) ? this.edges.get(id) : new Set<string>();
    this.edges.set(id, known && hope ? new Set([...known, ...hope]) : null);
  }

  /** The variables of each demand that can be met, and all on which those depend. */
  granted(demands: readonly (readonly string[])[]): Set<string> {
    const verdicts = new Map<string, Set<string> | undefined>();
    const closureOf = (id: string): Set<string> | undefined => {
      const reached = new Set([id]);
      for (const each of reached) {
        const next = this.edges.get(each);
        if (next === null) return undefined;
        for (const other of next ?? []) reached.add(other);
      }
      return reached;
    };
    const granted = new Set<string>();
    for (const demand of demands) {
      for (const id of demand) if (!verdicts.has(id)) verdicts.set(id, closureOf(id));
      if (demand.every((id) => verdicts.get(id)))
        for (const id of demand) verdicts.get(id)?.forEach((each) => granted.add(each));
    }
    return granted;
  }
}

export class Decisions {
  isSurvey = true;
  /** A decision was changed in this pass, so its code must be thrown away. */
  hasChanged = false;
  /** The bytes of the record of each element, by the id of an array of objects. */
  readonly recordBytes = new Map<string, number>();
  private readonly dependencies: Record<Form, Dependencies> = {
    integer: new Dependencies(),
    single: new Dependencies(),
  };
  private readonly demands: Record<Demand, (readonly string[])[]> = { subscript: [], bits: [], single: [] };
  private readonly representations = new Map<string, Representation>();
  private subscripts = new Set<string>();
  private readonly givenUp = new Set<string>();

  /** Without `takesSingles`, no value from outside the loop is expected to be exact in single precision. */
  constructor(readonly takesSingles: boolean) {}

  noteAssignment(id: string, hopes: { integer?: Hope; single?: Hope }): void {
    if (this.isSurvey) for (const form of ["integer", "single"] as const) this.dependencies[form].note(id, hopes[form]);
  }

  demand(demand: Demand, hope: Hope): void {
    if (this.isSurvey && hope?.length) this.demands[demand].push(hope);
  }

  endSurvey(): void {
    const { dependencies, demands } = this;
    this.subscripts = dependencies.integer.granted(demands.subscript);
    for (const id of dependencies.single.granted(demands.single)) this.representations.set(id, "f32");
    for (const id of [...this.subscripts, ...dependencies.integer.granted(demands.bits)])
      this.representations.set(id, "i32");
    this.isSurvey = false;
  }

  representationOf(id: string): Representation {
    return this.representations.get(id) ?? "f64";
  }

  /** A variable was given a value that it cannot hold. `isInteger` tells whether 64 bits would hold that value. */
  widen(id: string, isInteger: boolean): void {
    const staysInteger = isInteger && this.subscripts.has(id) && this.representationOf(id) === "i32";
    this.representations.set(id, staysInteger ? "i64" : "f64");
    this.hasChanged = true;
  }

  /** Whether a faster way of compiling something, such as a counted loop, is still to be tried. */
  tries(id: string): boolean {
    return !this.givenUp.has(id);
  }

  giveUp(id: string): void {
    this.hasChanged ||= this.tries(id);
    this.givenUp.add(id);
  }
}
