// What a caller needs to know of a procedure.
import type { Expr, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { everyUnknown, type Fact } from "./domain/facts.js";
import { captureTargets, type Holding } from "./domain/memory.js";
import { holdsStorage, type Place } from "./domain/places.js";
import type { State } from "./domain/state.js";
import { type Bound, type Case, Cell, isOriginal, type Site, UNKNOWN } from "./domain/values.js";
import type { Access } from "./faults.js";
import { MAX_EFFECTS } from "./limits.js";
import type { Run } from "./run.js";
import { declaredBounds } from "./queries/designators.js";
import { hasVariants } from "./variants.js";

/** A statement needs a status that only a caller can know. */
export interface Need {
  access: Access;
  object: Expr;
  site: Site;
  /** Under which the statement is reached. */
  conditions: { fact: Fact; isLoop: boolean }[];
  onlyIfCertain: boolean;
}

export interface Summary {
  /** A copy, since a body that is released and checked again has new dummies. */
  procedure: Pick<ProcedureSymbol, "dummies" | "result" | "origin">;
  returns: "always" | "maybe" | "never";
  /** It may change anything that is shared. */
  clobbers: boolean;
  /** It may run a procedure that sees its host's variables. */
  exposes: boolean;
  /** What it leaves in dummies, its result and variables that outlive it, outermost first. */
  effects: Holding[];
  /** Some effect is on an allocatable or a pointer. */
  changesStorage: boolean;
  /** The dummies and other variables whose targets it may keep or release in ways that the effects do not show. */
  captured: Place[];
  needs: [Place, Need][];
  /** The dummy arrays of which it reads every element. */
  readInFull: Set<Variable>;
  resultBounds?: Bound[];
}

/** Whether a caller has a name for it. */
const isVisible = (place: Place): boolean => !place.inElement && place.root.kind === "variable" && !place.root.local;

/** A caller can decide only what depends on its own values, or on a status that it gets back. */
const isCallers = (fact: Fact): boolean => everyUnknown(fact, ({ age, isStat }) => age === 0 || isStat);
const withCallersFacts = (own: Case): Case => ({ ...own, guard: own.guard.filter(isCallers) });

function effectOn(exit: State, place: Place): Holding | undefined {
  if (place.kind === "stat") return undefined;
  if (place.kind === "elements") return [place.parent!.note("contents"), Cell.of(UNKNOWN)];
  const cases = exit.casesOf(place);
  if (cases.length === 0 && place.kind !== "contents") return undefined;
  return cases.length > 0 && cases.every(({ value }) => isOriginal(value))
    ? undefined
    : [place, new Cell(cases.map(withCallersFacts))];
}

const orderOf = ([place]: Holding): number =>
  place.depth - (place.kind === "original" ? 1.5 : place.kind === "contents" ? 0.5 : 0);

export function summarise(run: Run, exit: State | undefined): Summary | undefined {
  const { scope, places } = run;
  const procedure = scope.procedure;
  if (!procedure || scope.entries.length > 0) return undefined;
  const effects = new Map<Place, Cell>();
  let clobbers = exit?.epoch !== undefined;
  for (const place of exit?.differences(undefined) ?? []) {
    const { root } = place;
    if (root.local) continue;
    if (root.entity?.common || (root.kind === "object" && !root.birth)) clobbers = true;
    if (!isVisible(place)) captureTargets(exit!, [[place, exit!.stored(place)!]]);
    const effect = isVisible(place) && !root.entity!.common ? effectOn(exit!, place) : undefined;
    if (effect && (place.kind === "elements" || !effects.has(effect[0]))) effects.set(...effect);
  }
  if (effects.size > MAX_EFFECTS) return undefined;
  // With other settings, such as a stub in place of a library call, it would give other numbers.
  for (const [place, cell] of effects.size > 0 && hasVariants(scope) ? effects : []) {
    if (cell.only?.kind === "number" || cell.only?.kind === "truth") effects.set(place, Cell.of(UNKNOWN));
  }
  const { result } = procedure;
  const returned = result && holdsStorage(result) ? exit?.casesOf(places.of(result)) : undefined;
  const [only] = returned?.length === 1 ? returned : [];
  return {
    procedure: { dummies: [...procedure.dummies], result, origin: procedure.origin },
    returns: !exit ? "never" : run.mayStop ? "maybe" : "always",
    clobbers,
    exposes: places.exposed,
    readInFull: run.readInFull,
    effects: [...effects].sort((a, b) => orderOf(a) - orderOf(b)),
    changesStorage: [...effects.keys()].some(({ entity, root }) => holdsStorage(entity) && root.entity !== result),
    captured: [...places.captured].filter(isVisible),
    needs: [...run.needs].flatMap(([place, needs]) => needs.map((need): [Place, Need] => [place, need])),
    resultBounds: only
      ? only.value.kind === "allocated"
        ? only.value.bounds
        : undefined
      : result && declaredBounds(run, result),
  };
}
