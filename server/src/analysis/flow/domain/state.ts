// What is known at one point of a procedure. Only places that have been written take room.
import type { Variable } from "../../../semantics/model/index.js";
import { MAX_PATH_FACTS } from "../limits.js";
import { decide, type Fact, isZero, TRUE } from "./facts.js";
import { isIndependent } from "./independence.js";
import { minus } from "./quantities.js";
import { Path, type StepKind } from "./path.js";
import { holdsStorage, type Note, type Place, type Places } from "./places.js";
import { differingSlots, type SlotMap, slotValue, withSlot } from "./slot-map.js";
import { type Case, Cell, ENTRY, NEW, NOTHING, UNKNOWN, type Value } from "./values.js";

function initialValue(entity: Variable | undefined): Value {
  if (!entity || !holdsStorage(entity)) return UNKNOWN;
  if (entity.allocatable) {
    return { kind: "unallocated", cause: entity.role === "dummy" ? "intent-out" : "initial" };
  }
  if (!entity.initializer)
    return entity.saved && entity.role === "local" ? UNKNOWN : { kind: "undefined", declared: entity };
  const isNull = entity.initializer.kind === "intrinsic" && entity.initializer.name === "null";
  return isNull ? { kind: "unallocated", cause: "initial" } : UNKNOWN;
}

/** A `data` statement can aim a pointer component, and marks its variable as saved. */
const mayHaveData = ({ saved, type, scope }: Variable): boolean =>
  Boolean(saved) && type.category === "derived" && scope.data.length > 0;

export class State {
  constructor(
    readonly places: Places,
    /** What the variables hold at first: the caller's values, new ones, or ones that cannot be known. */
    private readonly start = { entry: Cell.of(ENTRY), new: Cell.of(NEW), unknown: Cell.of(UNKNOWN) },
    private cells: SlotMap<Cell> = undefined,
    public path = new Path(),
    /** Since the last call of an unseen procedure, it stands for every older value of a shared place. */
    public epoch?: Cell,
  ) {}

  fork(): State {
    return new State(this.places, this.start, this.cells, this.path, this.epoch);
  }

  decide(fact: Fact): boolean | undefined {
    return fact === TRUE || decide(fact, this.path.facts);
  }

  /** The state in which a fact holds too, if it can. */
  assuming(fact: Fact, kind: StepKind = "test"): State | undefined {
    const holds = this.decide(fact);
    if (holds === false) return undefined;
    const state = this.fork();
    if (!holds) state.path = this.path.and(kind, fact);
    return state;
  }

  doubt(): void {
    this.path = this.path.and("doubt", TRUE);
  }

  /** The cell that was last put there, even if it is out of date. */
  stored(place: Place | undefined): Cell | undefined {
    return place && place.slot >= 0 ? slotValue(this.cells, place.slot) : undefined;
  }

  put(place: Place, cell: Cell | undefined): void {
    if (this.stored(place) !== cell) this.cells = withSlot(this.cells, this.places.slotOf(place), cell);
  }

  differences(other: State | undefined): Place[] {
    return differingSlots(this.cells, other?.cells).map((slot) => this.places.slots[slot]);
  }

  read(place: Place): Cell {
    const own = this.stored(place);
    if (place.kind === "contents") return this.contentsOf(place.parent!);
    if (own) return this.current(place, own);
    if (place.kind === "original") return this.start.entry;
    if (place.kind !== "variable" && place.kind !== "component") return NOTHING;
    const source = place.parent ? this.contentsOf(place.parent) : this.current(place, this.startOf(place));
    return source.only === NEW ? (place.initial ??= Cell.of(initialValue(place.entity))) : source;
  }

  noted(place: Place, note: Note): Value | undefined {
    const holder = place.existingNote(note);
    return holder && this.read(holder).only;
  }

  /** What stands for the parts of a place that have no value of their own. */
  contentsOf(place: Place): Cell {
    const own = this.stored(place.existingNote("contents"));
    const source = own ?? this.inheritedContents(place);
    // A new allocatable has no storage yet, and so no parts.
    if (!own && source.only === NEW && place.entity?.allocatable) return NOTHING;
    const { epoch } = this;
    const outdated = epoch && source.time < epoch.time && source !== NOTHING;
    return outdated && (place.home.aliased || this.places.isShared(place)) ? epoch : source;
  }

  private inheritedContents(place: Place): Cell {
    if (place.kind === "variable") return this.startOf(place);
    if (place.kind === "original") return this.start.entry;
    if (place.kind === "object") return place.birth ? NOTHING : this.start.unknown;
    const listed = place.kind === "element" ? this.stored(place.parent!.existingNote("elements")) : undefined;
    if (listed?.elements?.some((other) => other !== place && this.mayBeSame(other, place))) return listed;
    return this.contentsOf(place.parent!);
  }

  private current(place: Place, cell: Cell): Cell {
    return this.epoch && cell.time < this.epoch.time && this.places.isShared(place) ? this.epoch : cell;
  }

  private startOf({ entity, global, local }: Place): Cell {
    const { role, intent, common, equivalenced, volatile, scope } = entity!;
    if (equivalenced || volatile || (common && this.places.scope.kind === "program")) return this.start.unknown;
    if (this.places.scope.kind === "program") return mayHaveData(entity!) ? this.start.unknown : this.start.new;
    if (global) return this.start.entry;
    const isNew = role === "dummy" ? intent === "out" : local || role === "result";
    if (isNew && scope.entries.length === 0) return this.start.new;
    return role === "dummy" && intent !== "out" ? this.start.entry : this.start.unknown;
  }

  mayBeSame(a: Place, b: Place): boolean {
    return a.subscripts!.every((own, i) => this.decide(isZero(minus(own, b.subscripts![i] ?? own))) !== false);
  }

  /** The cases of a cell that the path has not ruled out. */
  possible({ cases }: Cell): readonly Case[] {
    if (cases.length < 2) return cases;
    return cases.filter(({ guard }) => !guard.some((fact) => this.decide(fact) === false));
  }

  casesOf(place: Place): readonly Case[] {
    return this.possible(this.read(place));
  }

  /**
   * Whether one case among several plainly reaches this point: each branch taken since it met the others follows
   * from its own conditions. Any other branch may be tied to those in a way that only the author knows.
   */
  isPlain({ guard, since, vague }: Case): boolean {
    if (vague) return false;
    const steps = this.path.since(since);
    const isHarmless = (step: Path): boolean =>
      (step.kind !== "test" && step.kind !== "loop") || (decide(step.fact, guard) ?? isIndependent(step, guard));
    return steps.length < MAX_PATH_FACTS && steps.every(isHarmless);
  }

  /** A case that meets a test, if all do or one plainly reaches this point. */
  witness(cases: readonly Case[], test: (value: Value) => boolean): Case | undefined {
    const matching = cases.filter(({ value }) => test(value));
    return matching.length === cases.length ? matching[0] : matching.find((found) => this.isPlain(found));
  }
}
