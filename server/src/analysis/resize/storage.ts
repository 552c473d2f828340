import { wholeEntityOf } from "../../semantics/index.js";
import type { Allocation, Expr, Statement } from "../../semantics/model/index.js";
import { isSame } from "../designators.js";
import { Linear } from "../linear.js";
import type { Shape, Timeline } from "../timeline.js";
import { type Region, regionOf, type Step } from "./steps.js";

/** An expression, and the moment at which the program evaluates it. */
export interface Timed {
  expr: Expr;
  time: number;
}

/** How many leading elements of one dimension hold their old values. */
export interface Kept {
  /** The count is the least of these; with none, all old elements are kept. */
  counts: Linear[];
  /** The count as the last copy has it on its left side, which must be the same number. */
  given?: Linear;
  /** The subscript of the last of them, where the last copy wrote one. */
  last?: Timed;
}

export interface Fill extends Timed {
  /** For each dimension, how many elements it skips, and whether it goes on to the end. */
  ranges: { skipped: Linear; toEnd: boolean }[];
}

/** One block of memory, whichever name it has. */
export interface Storage {
  shape: Shape;
  kept?: Kept[];
  fills: Fill[];
  /** The allocation whose bounds it has. */
  sizing?: { allocation: Allocation; statement: Statement; time: number };
}

/** Follows the elements of an array through the steps of what may be a resize. */
export class Storages {
  readonly original: Storage;
  /** Cleared by a step whose outcome is not certain. */
  exact = true;
  private readonly held: (Storage | undefined)[];

  constructor(
    private readonly timeline: Timeline,
    private readonly array: Expr,
    shape: Shape,
  ) {
    this.original = { shape, kept: shape.map(() => ({ counts: [] })), fills: [] };
    this.held = [this.original, undefined];
  }

  get ofArray(): Storage | undefined {
    return this.held[0];
  }

  get ofTemporary(): Storage | undefined {
    return this.held[1];
  }

  private slot(name: Expr): number {
    return isSame(name, this.array) ? 0 : 1;
  }

  /** False where the step shows that this is no resize. */
  take(step: Step): boolean {
    const slot = this.slot(step.array);
    switch (step.kind) {
      case "release":
        this.held[slot] = undefined;
        return true;
      case "move":
        [this.held[slot], this.held[1 - slot]] = [this.held[1 - slot], undefined];
        return this.held[slot] !== undefined;
      case "allocate":
        return this.allocate(step, slot);
      case "copy":
        return this.copy(step.from, step.to);
      case "fill":
        return this.fill(step.value, step.to);
    }
  }

  private allocate({ allocation, statement, array }: Step & { kind: "allocate" }, slot: number): boolean {
    const { bounds } = allocation;
    const { source, mold, stat } = statement;
    const whole: Region = { array, ranges: bounds.map(() => ({})), whole: bounds.length === 0 };
    if (stat || statement.typeSpec) this.exact = false;
    this.held[slot] = undefined;
    if (bounds.length > 0) {
      const { now: time } = this.timeline;
      const shape = this.timeline.shapeOfBounds(bounds);
      // Allocating it with the size of the sized temporary is a part of copying that back.
      const other = this.held[1 - slot];
      const sizing = other?.sizing && sameShape(other.shape, shape) ? other.sizing : { allocation, statement, time };
      this.held[slot] = { shape, fills: [], sizing };
    } else if (mold && this.held[1 - slot] && regionOf(mold)?.whole) {
      this.held[slot] = { ...this.held[1 - slot]!, kept: undefined, fills: [] };
    }
    if (!source) return this.held[slot] !== undefined;
    if (source.rank === 0) return this.fill(source, whole);
    const from = regionOf(source);
    if (!from || !this.copy(from, whole)) return false;
    if (bounds.length === 0 && !from.whole) {
      // The section gives the extents.
      if (from.ranges.some(({ upper }) => !upper) || !this.original.shape.every(({ lower }) => lower.equals(1)))
        this.exact = false;
      const sized = { ...allocation, bounds: from.ranges.map(({ upper }) => ({ upper })) };
      this.held[slot]!.sizing = { allocation: sized, statement, time: this.timeline.now };
    }
    return true;
  }

  private measure({ ranges }: Region, { shape }: Storage): { skipped: Linear; count: Linear; toEnd: boolean }[] {
    return shape.map(({ lower, size }, d) => {
      const { lower: first, upper: last } = ranges[d] ?? {};
      const skipped = first ? this.timeline.valueOf(first).minus(lower) : Linear.of(0);
      const reached = last ? this.timeline.valueOf(last).minus(lower).plus(1) : size;
      return { skipped, count: reached.minus(skipped), toEnd: reached.equals(size) };
    });
  }

  /** A range that starts at the first element, or does so if the unknown lower bound is what the code assumes. */
  private startsAtFirst(skipped: Linear): boolean {
    if (skipped.known !== undefined) return skipped.known === 0;
    this.exact = false;
    return skipped.unknowns.every((name) => name.startsWith("lower"));
  }

  private copy(from: Region, to: Region): boolean {
    const slot = this.slot(to.array);
    const source = this.held[1 - slot];
    if (!source?.kept || this.slot(from.array) === slot) return false;
    const taken = this.measure(from, source);
    if (!taken.every(({ skipped }) => this.startsAtFirst(skipped))) return false;
    const target =
      to.whole && !wholeEntityOf(to.array)?.pointer ? this.assigned(slot, source, from, taken) : this.held[slot];
    if (!target || target === this.original || target.kept) return false;
    const given = this.measure(to, target);
    if (!given.every(({ skipped }) => this.startsAtFirst(skipped))) return false;
    const { now: time } = this.timeline;
    target.kept = source.kept.map(({ counts }, d) => {
      const last = to.ranges[d]?.upper;
      const own = taken[d].toEnd ? [] : [taken[d].count];
      return { counts: [...counts, ...own], given: given[d].count, last: last && { expr: last, time } };
    });
    if (source.fills.length > 0) {
      if (!taken.every(({ toEnd }) => toEnd) || !given.every(({ toEnd }) => toEnd)) this.exact = false;
      target.fills = source.fills;
    }
    return true;
  }

  /** What an allocatable holds once it is assigned as a whole, which allocates it anew unless the shapes agree. */
  private assigned(slot: number, source: Storage, from: Region, taken: { count: Linear }[]): Storage {
    const before = this.held[slot];
    const shape = taken.map(({ count }, d) => ({
      lower: from.whole ? source.shape[d].lower : Linear.of(1),
      size: count,
    }));
    if (before && before !== this.original && before.shape.every(({ size }, d) => size.equals(shape[d].size))) {
      return before;
    }
    before?.shape.forEach(({ lower }, d) => {
      if (!lower.equals(shape[d].lower)) shape[d].lower = Linear.of(`lower ${this.timeline.unknown()}`);
    });
    return (this.held[slot] = { shape, fills: [], sizing: from.whole ? source.sizing : undefined });
  }

  private fill(value: Expr, to: Region): boolean {
    const target = this.held[this.slot(to.array)];
    if (!target || target === this.original) return false;
    const ranges = this.measure(to, target);
    target.fills.push({ expr: value, time: this.timeline.now, ranges });
    return !target.kept || ranges.some(({ skipped }) => skipped.known !== 0);
  }

  /** The fill would set just the elements that no copy sets, or all of them before the copy. */
  isWholeFill(value: Expr, to: Region): boolean {
    const target = this.held[this.slot(to.array)];
    if (!target || target.fills.length > 0) return false;
    const ranges = this.measure(to, target);
    if (!target.kept) return ranges.every(({ toEnd }) => toEnd);
    return value.rank === 0 && this.isComplement(ranges, target);
  }

  /** The ways to say how many elements of a dimension were copied. */
  private countsOf({ kept }: Storage, d: number): Linear[] {
    const { counts, given } = kept![d];
    return [counts.at(-1) ?? this.original.shape[d].size, ...(given ? [given] : [])];
  }

  /** It holds none of the elements that were copied. */
  isPastKept(region: Region): boolean {
    const target = this.held[this.slot(region.array)];
    if (!target?.kept || target === this.original) return false;
    return this.measure(region, target).some(({ skipped }, d) =>
      this.countsOf(target, d).some((count) => (skipped.minus(count).known ?? -1) >= 0),
    );
  }

  /** The ranges hold all new elements and no others. */
  isComplement(ranges: Fill["ranges"], storage: Storage): boolean {
    const keeps = (count: Linear, d: number): boolean => this.countsOf(storage, d).some((own) => own.equals(count));
    const grown = ranges.findIndex(({ skipped }) => skipped.known !== 0);
    return (
      grown >= 0 &&
      ranges.every(
        ({ skipped, toEnd }, d) =>
          toEnd && (d === grown ? keeps(skipped, d) : skipped.equals(0) && keeps(storage.shape[d].size, d)),
      )
    );
  }
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.every(({ lower, size }, d) => lower.equals(b[d].lower) && size.equals(b[d].size));
}
