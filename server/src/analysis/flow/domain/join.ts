// Where paths meet.
import { MAX_CASES, MAX_GUARD_FACTS, MAX_JOINED_IN_TURN } from "../limits.js";
import { sameFact } from "./facts.js";
import { sameNumber, tick } from "./quantities.js";
import { capture } from "./memory.js";
import { meet, type Side } from "./path.js";
import { holdsStorage, type Place } from "./places.js";
import type { State } from "./state.js";
import { type Case, Cell, isStatus, NOTHING, UNKNOWN, type Unread, type Value } from "./values.js";

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (a?.kind === "number" && b?.kind === "number") return sameNumber(a.number, b.number);
  if (a?.kind === "truth" && b?.kind === "truth") return sameFact(a.fact, b.fact);
  return a === b && a !== UNKNOWN;
}

function casesFrom(state: State, cell: Cell, side: Side, since: number): Case[] {
  const cases = state.possible(cell);
  return cases.map((own) => {
    const { value } = own;
    const added = side.facts.filter((fact) => !own.guard.some((known) => sameFact(known, fact)));
    const unproved = value.kind === "failed" || (isStatus(value) && value.tested !== undefined);
    const vague = own.vague || unproved || side.doubtful || (cases.length > 1 && !state.isPlain(own));
    return { value, guard: [...own.guard, ...added].slice(0, MAX_GUARD_FACTS), since, vague };
  });
}

/** Cases with the same value become one. Where there are too many, the cell keeps only what they share. */
export function cellOf(state: State, cases: readonly Case[]): Cell {
  const merged = new Map<Value, Case>();
  for (const next of cases) {
    const earlier = merged.get(next.value);
    const guard = earlier?.guard.filter((fact) => next.guard.some((other) => sameFact(fact, other)));
    merged.set(next.value, earlier && guard ? { ...next, guard, vague: earlier.vague && next.vague } : next);
  }
  if (merged.size <= MAX_CASES) return new Cell([...merged.values()]);
  for (const value of merged.keys()) if (value.kind === "associated") capture(state, value.target);
  const { value } = cases[0];
  if (!cases.every((other) => other.value.kind === value.kind)) return Cell.of(UNKNOWN);
  return Cell.of(
    value.kind === "allocated"
      ? { kind: value.kind, site: value.site }
      : value.kind === "unallocated"
        ? value
        : UNKNOWN,
  );
}

function unreadOnEither(a: Value | undefined, b: Value | undefined): Unread {
  const [left, right] = [a, b].map((value) => (value?.kind === "unread" ? value.statuses : []));
  const statuses = new Map([...left, ...right].map((status) => [status.site.statement, status]));
  return {
    kind: "unread",
    statuses: [...statuses.values()].map((status) =>
      left.includes(status) && right.includes(status) ? status : { ...status, surely: false },
    ),
  };
}

function joinNote(place: Place, a: Cell | undefined, b: Cell | undefined): Cell {
  if (place.kind === "stat") return Cell.of(unreadOnEither(a?.only, b?.only));

  const cell = Cell.of(UNKNOWN);
  cell.elements = [...new Set([...(a?.elements ?? []), ...(b?.elements ?? [])])];
  return cell;
}

/** What the result says of the places that do not `matter` means nothing. */
export function join(
  a: State | undefined,
  b: State | undefined,
  matters?: (place: Place) => boolean,
): State | undefined {
  if (!a || !b) return a ?? b;
  const { path, sides } = meet(a.path, b.path);
  const joined = a.fork();
  joined.path = path;
  if (a.epoch !== b.epoch) joined.epoch = Cell.of(UNKNOWN);
  const since = tick();
  for (const place of a.differences(b)) {
    if (matters && !matters(place)) continue;
    if (place.kind === "unset") {
      const [left, right] = [a, b].map((state) => (state.stored(place) ? state.read(place) : Cell.of(UNKNOWN)));
      const cases = [...casesFrom(a, left, sides[0], since), ...casesFrom(b, right, sides[1], since)];
      const gaps = cases.filter(({ value }) => value.kind === "unset");
      const isOneResize =
        gaps.length === 1 &&
        gaps[0].value.kind === "unset" &&
        gaps[0].value.gap &&
        gaps[0].value.replaced !== undefined;
      joined.put(place, isOneResize ? cellOf(a, cases) : undefined);
      continue;
    }
    if (place.kind === "stat" || place.kind === "elements") {
      joined.put(place, joinNote(place, a.stored(place), b.stored(place)));
      continue;
    }
    const [left, right] = [a.read(place), b.read(place)];
    if (holdsStorage(place.entity) || place.kind === "original") {
      const cases = [...casesFrom(a, left, sides[0], since), ...casesFrom(b, right, sides[1], since)];
      joined.put(place, left === right && left.only === UNKNOWN ? left : cellOf(a, cases));
    } else if (left === NOTHING || right === NOTHING || sameValue(left.only, right.only)) {
      const kept = left === NOTHING ? right : left;
      joined.put(place, kept === NOTHING || joined.epoch === a.epoch ? kept : new Cell(kept.cases));
    } else joined.put(place, Cell.of(UNKNOWN));
  }
  return joined;
}

/** From the last to the first, which is from the inside out where one choice led to them all. */
export function joinAll(
  states: readonly (State | undefined)[],
  matters?: (place: Place) => boolean,
): State | undefined {
  if (states.length <= MAX_JOINED_IN_TURN)
    return states.reduceRight((joined, state) => join(state, joined, matters), undefined);
  // Neighbours differ little, while each may differ from all the rest together in everything.
  const half = states.length >> 1;
  return join(joinAll(states.slice(0, half), matters), joinAll(states.slice(half), matters), matters);
}
