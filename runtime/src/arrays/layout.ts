import { FortranError } from "../errors.js";
import { type History, historyOf } from "../memory/history.js";

/** One dimension: an upper bound with lower bound 1, or both bounds. */
export type Bound = number | readonly [lower: number, upper: number];

interface Named {
  readonly name: string;
  /** Why it has no elements, such as "not allocated". */
  readonly absence: string | undefined;
  readonly block: History | undefined;
}

interface Owner extends Named {
  readonly offset: number;
}

let flatSubscripts = false;

/**
 * Lets a subscript pass its bounds while the element stays inside its array, until the program ends. Old code goes
 * through a whole matrix with `a(k, 1)`.
 * @internal
 */
export function allowFlatSubscripts(isAllowed = true): void {
  flatSubscripts = isAllowed;
}

const NO_MORE: readonly number[] = [];
const ONES = [[], [1], [1, 1]];
/** Recent layouts with lower bounds 1, each in the one slot that its extents choose. */
const SLOTS = 1024;
const vectors: (Layout | undefined)[] = new Array<undefined>(SLOTS).fill(undefined);
const matrices = [...vectors];
const empties: Layout[] = [];

/**
 * The bounds and strides of an array; immutable, so arrays share it. Subscripts are resolved here and not in the
 * array classes, because code that meets only one class stays fast.
 */
export class Layout {
  declare readonly rank: number;
  declare readonly lower: readonly number[];
  declare readonly extents: readonly number[];
  /** In elements. */
  declare readonly strides: readonly number[];
  declare readonly size: number;
  /** The elements lie side by side in column-major order. */
  declare readonly contiguous: boolean;
  declare readonly startsAtOne: boolean;
  declare private readonly lower1: number;
  declare private readonly lower2: number;
  declare private readonly lower3: number;
  declare private readonly stride1: number;
  declare private readonly stride2: number;
  declare private readonly stride3: number;
  declare private readonly extent1: number;
  declare private readonly extent2: number;
  // The last extent if the rank is 1, 2 or 3, else 0: one comparison tests both the bound and the rank.
  declare private readonly last1: number;
  declare private readonly last2: number;
  declare private readonly last3: number;

  /** Without strides, the elements are contiguous. */
  constructor(lower: readonly number[], extents: readonly number[], strides?: readonly number[]) {
    const rank = extents.length;
    const dense: number[] = [];
    let size = 1;
    let contiguous = true;
    let startsAtOne = true;
    for (let d = 0; d < rank; d++) {
      if (strides === undefined) dense.push(size);
      else if (strides[d] !== size && extents[d] > 1) contiguous = false;
      if (lower[d] !== 1) startsAtOne = false;
      size *= extents[d];
    }
    strides ??= dense;
    this.rank = rank;
    this.lower = lower;
    this.extents = extents;
    this.strides = strides;
    this.size = size;
    this.contiguous = contiguous || size === 0;
    this.startsAtOne = startsAtOne;
    this.lower1 = rank > 0 ? lower[0] : 1;
    this.lower2 = rank > 1 ? lower[1] : 1;
    this.lower3 = rank > 2 ? lower[2] : 1;
    this.stride1 = rank > 0 ? strides[0] : 0;
    this.stride2 = rank > 1 ? strides[1] : 0;
    this.stride3 = rank > 2 ? strides[2] : 0;
    this.extent1 = rank > 0 ? extents[0] : 0;
    this.extent2 = rank > 1 ? extents[1] : 0;
    this.last1 = rank === 1 ? extents[0] : 0;
    this.last2 = rank === 2 ? extents[1] : 0;
    this.last3 = rank === 3 ? extents[2] : 0;
  }

  static vector(extent: number): Layout {
    const slot = extent & (SLOTS - 1);
    const known = vectors[slot];
    return known !== undefined && known.size === extent ? known : (vectors[slot] = new Layout(ONES[1], [extent]));
  }

  private static matrix(rows: number, columns: number): Layout {
    const slot = (Math.imul(rows, 37) + columns) & (SLOTS - 1);
    const known = matrices[slot];
    if (known !== undefined && known.extent1 === rows && known.extent2 === columns) return known;
    return (matrices[slot] = new Layout(ONES[2], [rows, columns]));
  }

  /** That of an array with no storage. */
  static empty(rank: number): Layout {
    return (empties[rank] ??= new Layout(new Array<number>(rank).fill(1), new Array<number>(rank).fill(0)));
  }

  /** Contiguous, with these bounds. An upper bound below the lower makes the dimension empty. */
  static of(bounds: readonly Bound[], name: string): Layout {
    const first = bounds[0];
    if (bounds.length === 1 && isExtent(first)) return Layout.vector(first);
    if (bounds.length === 2 && isExtent(first) && isExtent(bounds[1])) return Layout.matrix(first, bounds[1]);
    return Layout.between(bounds, name);
  }

  private static between(bounds: readonly Bound[], name: string): Layout {
    const lower: number[] = [];
    const extents: number[] = [];
    for (const bound of bounds) {
      const low = typeof bound === "number" ? 1 : bound[0];
      const high = typeof bound === "number" ? bound : bound[1];
      if (!Number.isInteger(low) || !Number.isInteger(high)) {
        throw new FortranError(`the bounds ${low}:${high} of '${name}' are not integers`);
      }
      lower.push(low);
      extents.push(Math.max(0, high - low + 1));
    }
    return new Layout(lower, extents);
  }

  /** The same bounds, with contiguous elements. */
  dense(): Layout {
    return this.contiguous && this.stride1 === 1 ? this : new Layout(this.lower, this.extents);
  }

  withLower(lower: readonly number[]): Layout {
    return new Layout(lower, this.extents, this.strides);
  }

  fromOne(): Layout {
    return this.startsAtOne ? this : this.withLower(this.lower.map(() => 1));
  }

  sameShape({ extents }: { readonly extents: readonly number[] }): boolean {
    if (extents.length !== this.rank) return false;
    for (let d = 0; d < this.rank; d++) if (extents[d] !== this.extents[d]) return false;
    return true;
  }

  /** Such as "(1:3, 0:4)". */
  describe(): string {
    return `(${this.lower.map((low, d) => `${low}:${low + this.extents[d] - 1}`).join(", ")})`;
  }

  // These give the index in the storage of an element. They are short, and one for each rank, because an engine
  // inlines only so much bytecode into a loop. `n >>> 0 === n` holds for whole numbers from 0.

  index1(owner: Owner, i: number): number {
    const a = i - this.lower1;
    return a >>> 0 === a && a < this.last1 ? owner.offset + a * this.stride1 : this.fail(owner, i);
  }

  index2(owner: Owner, i: number, j: number): number {
    const a = i - this.lower1;
    const b = j - this.lower2;
    return a >>> 0 === a && b >>> 0 === b && a < this.extent1 && b < this.last2
      ? owner.offset + a * this.stride1 + b * this.stride2
      : this.flatIndex(owner, i, j);
  }

  /** For rank 3 and above. */
  index3(owner: Owner, i: number, j: number, k: number, more: readonly number[]): number {
    const a = i - this.lower1;
    const b = j - this.lower2;
    const c = k - this.lower3;
    return a >>> 0 === a &&
      b >>> 0 === b &&
      c >>> 0 === c &&
      a < this.extent1 &&
      b < this.extent2 &&
      c < this.last3 &&
      more.length === 0
      ? owner.offset + a * this.stride1 + b * this.stride2 + c * this.stride3
      : this.indexOf(owner, i, j, k, more);
  }

  index(owner: Owner, i: number, j: number | undefined, k: number | undefined, more: readonly number[]): number {
    if (j === undefined) return this.index1(owner, i);
    return k === undefined ? this.index2(owner, i, j) : this.index3(owner, i, j, k, more);
  }

  /** For the arguments of `set` at rank 3 and above, the last of which is the value. */
  targetIndex(owner: Owner, i: number, j: unknown, k: unknown, l: unknown, rest: readonly unknown[]): number {
    return this.index3(owner, i, j as number, k as number, rest.length === 0 ? NO_MORE : furtherSubscripts(l, rest));
  }

  private indexOf(owner: Owner, i: number, j: number, k: number, more: readonly number[]): number {
    let index = owner.offset;
    let inside = more.length + 3 === this.rank;
    for (let d = 0; inside && d < this.rank; d++) {
      const position = (d > 2 ? more[d - 3] : d === 0 ? i : d === 1 ? j : k) - this.lower[d];
      inside = position >>> 0 === position && position < this.extents[d];
      index += position * this.strides[d];
    }
    return inside ? index : this.flatIndex(owner, i, j, k, ...more);
  }

  /** For subscripts that are outside their bounds. See `allowFlatSubscripts`. */
  private flatIndex(owner: Owner, ...subscripts: number[]): number {
    const isAllowed = flatSubscripts && this.contiguous && subscripts.length === this.rank && !owner.absence;
    const distance = subscripts.reduce((sum, subscript, d) => sum + (subscript - this.lower[d]) * this.strides[d], 0);
    return isAllowed && distance >= 0 && distance < this.size
      ? owner.offset + distance
      : this.fail(owner, ...subscripts);
  }

  /** How far an element lies from the first. */
  locateAll(owner: Named, subscripts: readonly number[]): number {
    if (subscripts.length !== this.rank || owner.absence) this.fail(owner, ...subscripts);
    let distance = 0;
    for (let d = 0; d < this.rank; d++) {
      const position = subscripts[d] - this.lower[d];
      if (!Number.isInteger(position) || position < 0 || position >= this.extents[d]) this.fail(owner, ...subscripts);
      distance += position * this.strides[d];
    }
    return distance;
  }

  /** Explains why subscripts select no element. */
  fail({ name, absence, block }: Named, ...subscripts: (number | string)[]): never {
    const element = `${name}(${subscripts.join(", ")})`;
    if (absence) throw new FortranError(`${element} is used, but '${name}' is ${absence}${historyOf(block)}`);
    if (subscripts.length !== this.rank) throw new FortranError(`${element}: '${name}' has rank ${this.rank}`);
    throw new FortranError(`${element} is outside the bounds ${name}${this.describe()}`);
  }

  /** How far the element at a column-major position lies from the first. */
  distanceOf(position: number): number {
    let distance = 0;
    for (let d = 0; d < this.rank; d++) {
      const along = position % this.extents[d];
      distance += along * this.strides[d];
      position = (position - along) / this.extents[d];
    }
    return distance;
  }

  /** Visits each run along the first dimension, in order, with its first storage index and its position. */
  forEachColumn(offset: number, visit: (index: number, position: number) => void): void {
    const { rank, extents, strides, size } = this;
    const counters = new Array<number>(rank).fill(0);
    const length = rank === 0 ? 1 : extents[0];
    for (let position = 0, index = offset; position < size; position += length) {
      visit(index, position);
      for (let d = 1; d < rank; d++) {
        index += strides[d];
        if (++counters[d] < extents[d]) break;
        index -= strides[d] * extents[d];
        counters[d] = 0;
      }
    }
  }
}

function isExtent(bound: Bound): bound is number {
  return typeof bound === "number" && bound >>> 0 === bound;
}

function furtherSubscripts(fourth: unknown, rest: readonly unknown[]): number[] {
  const subscripts = [fourth as number];
  for (let n = 0; n < rest.length - 1; n++) subscripts.push(rest[n] as number);
  return subscripts;
}

/** The value among the arguments of `set` at rank 3 and above. */
export function lastOf(fourth: unknown, rest: readonly unknown[]): unknown {
  return rest.length === 0 ? fourth : rest[rest.length - 1];
}
