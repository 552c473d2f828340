// Making the state at the head of a loop hold on every later pass.
import { TRUE, FALSE } from "../domain/facts.js";
import { sameValue } from "../domain/join.js";
import { tick } from "../domain/quantities.js";
import { capture, captureTargets, forgetParts } from "../domain/memory.js";
import { holdsStorage, type Place } from "../domain/places.js";
import type { State } from "../domain/state.js";
import { type Case, Cell, NOTHING, sameBounds, UNKNOWN, type Value } from "../domain/values.js";

const isScalar = ({ kind, entity }: Place): boolean =>
  (kind === "variable" || kind === "component") && !holdsStorage(entity);

function covers(held: Value, value: Value): boolean {
  if (held === value) return true;
  if (held.kind === "allocated" && value.kind === "allocated")
    return !held.bounds || sameBounds(held.bounds, value.bounds);
  if (held.kind !== "associated" || value.kind !== "associated") return held.kind === value.kind && held !== UNKNOWN;
  const isLike = held.target === value.target || (held.target.many && value.target.owned);
  return isLike && (!held.bounds || sameBounds(held.bounds, value.bounds));
}

export class Widening {
  private readonly start = tick();

  /** `head` is the state after the first pass, which began in `entry`. */
  constructor(
    readonly head: State,
    private readonly entry: State,
    private readonly loopStart: number,
  ) {
    // What the first pass changed, the later ones will too, except for a flag that it set for good.
    for (const place of head.differences(entry)) {
      const value = head.read(place).only;
      const isFlag = value?.kind === "truth" && (value.fact === TRUE || value.fact === FALSE);
      if (isScalar(place) && !isFlag) head.put(place, Cell.of(UNKNOWN));
    }
  }

  /** Takes in the state after a pass that began at `passStart`. Returns whether it held that already. */
  absorb(back: State, passStart: number): boolean {
    const { head } = this;
    const before = head.fork();
    for (const place of before.differences(back)) {
      if (place.age > passStart) continue;
      const widened = this.widened(place, before.read(place), back.read(place), back);
      if (widened !== "same") head.put(place, widened);
    }
    if (back.epoch !== head.epoch && head.epoch === this.entry.epoch) head.epoch = Cell.of(UNKNOWN);
    return head.epoch === before.epoch && head.differences(before).length === 0;
  }

  private widened(place: Place, held: Cell, next: Cell, back: State): Cell | undefined | "same" {
    if (place.kind === "stat") return "same";
    if (place.kind === "unset") return undefined;
    if (place.kind === "elements") return this.widenedElements(held, next);
    if (next === NOTHING || (held.time > this.start && held.cases.some(({ value }) => value === UNKNOWN)))
      return "same";
    if (!holdsStorage(place.entity) && place.kind !== "original")
      return sameValue(held.only, next.only) ? "same" : Cell.of(UNKNOWN);
    let cases = this.head.possible(held);
    const original = cases;
    for (const { value } of back.possible(next)) {
      if (!cases.some((own) => covers(own.value, value))) cases = this.withValue(cases, value, back);
    }
    return cases === original ? "same" : new Cell(cases);
  }

  private widenedElements(held: Cell, next: Cell): Cell | "same" {
    const listed = held.elements ?? [];
    const added = next.elements?.filter((element) => !listed.includes(element)) ?? [];
    if (added.length === 0 || listed.some(({ age }) => age > this.loopStart)) return "same";
    const cell = Cell.of(UNKNOWN);
    cell.elements = [...listed, ...added];
    return cell;
  }

  private withValue(cases: readonly Case[], value: Value, back: State): readonly Case[] {
    const alike = cases.find((own) => own.value.kind === value.kind);
    const held = alike?.value;
    if (held?.kind === "associated" && value.kind === "associated" && held.target !== value.target) {
      if (held.target.owned && value.target.owned && held.target.age > this.loopStart) {
        // One object now stands for those of all passes.
        held.target.many = true;
        forgetParts(this.head, held.target);
      } else {
        captureTargets(this.head, [[held.target, new Cell(cases)]]);
        capture(back, value.target);
        return cases.map((own) => (own.value.kind === "associated" ? { ...own, value: UNKNOWN } : own));
      }
    }
    if (held?.kind === "allocated" || held?.kind === "associated") {
      return cases.map((own) => (own === alike ? { ...own, value: { ...held, bounds: undefined } } : own));
    }
    if (value.kind === "associated") capture(back, value.target);
    const since = tick();
    return [...cases.map((own) => ({ ...own, since })), { value: UNKNOWN, guard: [], since, vague: true }];
  }
}
