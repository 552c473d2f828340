// From the terms of a procedure's summary into those of one call, before the call has had any effect.
import type { Expr, FunctionCall, Invocation, Variable } from "../../../semantics/model/index.js";
import { anyFact, canRecur, combined, type Fact, FALSE, mapFact, not, TRUE } from "../domain/facts.js";
import { cellOf } from "../domain/join.js";
import { anyNumber, type Quantity, substituted, tick, type Unknown, unknownNumber } from "../domain/quantities.js";
import { capture, dereference, foreignObject, resetParts } from "../domain/memory.js";
import { holdsStorage, type Note, type Place } from "../domain/places.js";
import {
  type Bound,
  type Case,
  Cell,
  ENTRY,
  extentOf,
  isLive,
  isOriginal,
  isStatus,
  UNKNOWN,
  type Value,
} from "../domain/values.js";
import type { Run } from "../run.js";
import { containerOf, currentBounds, hasStatus, placeOf, storageOf } from "./designators.js";
import { factOf, followedPlace, isLiveAt, numberAt, numberOf, truthAt } from "./numbers.js";
import { shapeOf } from "./shapes.js";
import { calleeOf } from "./callee.js";
import type { Summary } from "../summary.js";

export class Translation {
  private readonly unknowns = new Map<Unknown, Quantity>();
  private readonly facts = new Map<Fact, Fact>();
  private readonly objects = new Map<Place, Place>();

  constructor(
    private readonly run: Run,
    private readonly call: Invocation,
    private readonly summary: Summary,
  ) {}

  private indexOf(variable: Variable | undefined): number {
    return variable?.role === "dummy" ? this.summary.procedure.dummies.indexOf(variable) : -1;
  }

  /** The actual argument for a dummy of the procedure. */
  actualOf(place: Place): Expr | undefined {
    return place.kind === "variable" ? this.call.args[this.indexOf(place.entity)]?.value : undefined;
  }

  place(place: Place): Place | undefined {
    const { run } = this;
    const { entity, kind } = place;
    if (kind === "variable") {
      if (place.global) return entity!.common ? undefined : run.places.of(entity!);
      const actual = this.actualOf(place);
      if (actual?.rank !== entity!.rank || actual.type.category !== entity!.type.category) return undefined;
      if (holdsStorage(entity))
        return hasStatus(actual) && placeOf(run, actual)?.entity?.pointer === entity!.pointer
          ? placeOf(run, actual)
          : undefined;
      return actual.type.category === "derived" ? storageOf(run, actual) : followedPlace(run, actual);
    }
    const parent = kind === "object" || kind === "element" ? undefined : this.place(place.parent!);
    if (!parent) return undefined;
    if (kind === "original") return parent.entity?.pointer ? dereference(run.state, parent) : parent;
    return kind === "component" ? parent.component(entity!) : parent.note(kind as Note);
  }

  private originalNumber({ place, aspect, dimension }: NonNullable<Unknown["origin"]>): Quantity | undefined {
    const { run } = this;
    const actual = this.actualOf(place);
    if (actual && !holdsStorage(place.entity)) {
      if (aspect === "extent") return shapeOf(run, actual)?.[dimension];
      return actual.type.category === place.entity!.type.category && place.entity!.rank === 0
        ? numberOf(run, actual)
        : undefined;
    }
    const own = aspect === "status" ? undefined : this.place(place);
    if (!own) return undefined;
    if (aspect === "value")
      return own.inElement || own.entity?.type.category !== "integer" ? undefined : numberAt(run, own);
    const bound = holdsStorage(own.entity) ? currentBounds(run, own).bounds[dimension] : undefined;
    return bound && (aspect === "lower" ? bound.lower : extentOf(bound));
  }

  readonly number = (value: Quantity): Quantity =>
    substituted(value, (unknown) => {
      let own = this.unknowns.get(unknown);
      if (own) return own;
      const { origin, derivation, isExtent, isStat } = unknown;
      if (origin) own = this.originalNumber(origin);
      else if (derivation) own = this.run.derivations.of(derivation.operator, derivation.operands.map(this.number));
      this.unknowns.set(unknown, (own ??= unknownNumber({ isExtent, isStat })));
      return own;
    });

  /** What a logical value, a status or the presence of an argument was on entry. */
  private originalTruth({ place, aspect }: NonNullable<Unknown["origin"]>): Fact | undefined {
    if (place.kind === "original") {
      const actual = this.actualOf(place.parent!);
      if (!actual) return this.indexOf(place.parent!.entity) < 0 ? undefined : FALSE;
      return hasStatus(actual) || (actual.kind === "variable" && actual.symbol.optional) ? anyFact() : TRUE;
    }
    if (aspect !== "status" && place.entity?.type.category !== "logical") return undefined;
    const actual = aspect === "value" ? this.actualOf(place) : undefined;
    if (actual) return factOf(this.run, actual);
    const own = aspect === "status" || aspect === "value" ? this.place(place) : undefined;
    return own && (aspect === "status" ? isLiveAt(this.run, own) : own.inElement ? undefined : truthAt(this.run, own));
  }

  fact(fact: Fact): Fact {
    let own = this.facts.get(fact);
    if (!own) this.facts.set(fact, (own = this.newFact(fact)));
    return own;
  }

  private newFact(fact: Fact): Fact {
    if (fact.kind !== "comparison")
      return combined(
        fact.kind,
        fact.parts.map((part) => this.fact(part)),
      );
    const { origin } = fact.terms[0].unknown;
    const truth = origin && fact.terms.length === 1 ? this.originalTruth(origin) : undefined;
    if (truth) return fact.inside ? not(truth) : truth;
    return mapFact(fact, this.number);
  }

  bounds(bounds: Bound[] | undefined): Bound[] | undefined {
    return bounds?.map(({ lower, upper }) => ({
      lower: this.number(lower),
      upper: upper ? this.number(upper) : anyNumber(),
    }));
  }

  private target(target: Place): { target: Place; whole: boolean } {
    const { run } = this;
    const own = this.place(target);
    if (own && !own.entity?.pointer) return { target: own, whole: true };
    if (target.kind === "object" || target.home.kind === "object") {
      let object = this.objects.get(target.home);
      if (!object) {
        this.objects.set(target.home, (object = target.home.owned ? run.newObject() : foreignObject()));
        object.many = target.home.many;
        resetParts(run.state, object, Cell.of(UNKNOWN));
      }
      return { target: object, whole: target === target.home };
    }
    const actual = this.actualOf(target.root);
    const container = actual && containerOf(run, actual);
    if (container && target.home === target.root && !target.root.local) return { target: container, whole: false };
    if (container) capture(run.state, container);
    return { target: foreignObject(), whole: true };
  }

  private value(value: Value): Value {
    if (value.kind === "number") return { kind: "number", number: this.number(value.number) };
    if (value.kind === "truth") return { kind: "truth", fact: this.fact(value.fact) };
    if (value.kind === "unset") {
      const { gap } = value;
      return { ...value, gap: gap && { ...gap, from: this.number(gap.from), to: this.number(gap.to) } };
    }
    if (!isStatus(value)) return value === ENTRY ? UNKNOWN : value;
    const called = { call: this.run.site, tested: value.tested && ("unknown" as const) };
    if (value.kind === "allocated")
      return { ...value, ...called, bounds: this.bounds(value.bounds), explicit: undefined };
    if (value.kind !== "associated") return { ...value, ...called };
    // The procedure itself is told that it returns a pointer to its local variable.
    if (value.target.root.local) return UNKNOWN;
    return { ...value, ...called, ...this.target(value.target), bounds: this.bounds(value.bounds) };
  }

  /** The cases that this call may give, with the guards that it does not decide. */
  possible({ cases }: Cell): Case[] {
    if (cases.length < 2) return [...cases];
    return cases
      .map((own) => ({
        ...own,
        guard: own.guard.map((fact) => this.fact(fact)).filter((fact) => fact !== TRUE && canRecur(fact)),
      }))
      .filter(({ guard }) => !guard.some((fact) => this.run.state.decide(fact) === false));
  }

  /** What a place of the caller holds after the call, or undefined where the call leaves it as it is. */
  cell(cell: Cell, place: Place | undefined): Cell | undefined {
    const { state } = this.run;
    const possible = this.possible(cell);
    if (place && possible.length > 0 && possible.every(({ value }) => isOriginal(value))) return undefined;
    const before = place ? state.casesOf(place) : [];
    const since = tick();
    const cases = possible.flatMap((own): Case[] => {
      // The caller may well know more than we do about which way the procedure goes, unless it went wrong.
      const vague = own.vague || (possible.length > 1 && !own.guard.some((fact) => isSuccess(fact)));
      const kept = isOriginal(own.value)
        ? before.filter(({ value }) => own.value === ENTRY || isLive(value) === isLive(own.value))
        : [];
      const isOpen = own.value !== ENTRY && before.some(({ value }) => isLive(value) === undefined);
      const values =
        isOriginal(own.value) && place && !isOpen ? kept.map(({ value }) => value) : [this.value(own.value)];
      return values.map((value) => ({ value, guard: own.guard, since, vague }));
    });
    return cases.length > 0 || cell.cases.length === 0 ? cellOf(state, cases) : Cell.of(UNKNOWN);
  }
}

const isSuccess = (fact: Fact): boolean =>
  fact.kind === "comparison" && fact.inside && fact.terms[0].unknown.isStat === true;

export function resultBounds(run: Run, call: FunctionCall): Bound[] | undefined {
  const summary = calleeOf(run, call);
  return summary?.resultBounds && new Translation(run, call, summary).bounds(summary.resultBounds);
}
