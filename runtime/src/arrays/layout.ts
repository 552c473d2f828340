import { FortranError } from "../errors.js";

/** One dimension: an upper bound with lower bound 1, or both bounds. */
export type Bound = number | readonly [lower: number, upper: number];

interface Named {
  readonly name: string;
  /** Why it has no elements, such as "not allocated". */
  readonly absence: string | undefined;
}

const CACHED_EXTENTS = 1024;
const vectors: (Layout | undefined)[] = new Array<undefined>(CACHED_EXTENTS).fill(undefined);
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
    if (extent >= CACHED_EXTENTS) return new Layout([1], [extent]);
    return (vectors[extent] ??= new Layout([1], [extent]));
  }

  /** That of an array with no storage. */
  static empty(rank: number): Layout {
    return (empties[rank] ??= new Layout(new Array<number>(rank).fill(1), new Array<number>(rank).fill(0)));
  }

  /** Contiguous, with these bounds. An upper bound below the lower makes the dimension empty. */
  static of(bounds: readonly Bound[], name: string): Layout {
    const first = bounds[0];
    if (bounds.length === 1 && typeof first === "number" && first >>> 0 === first) return Layout.vector(first);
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

  /** How far an element lies from the first. */
  locate(owner: Named, i: number, j: number | undefined, k: number | undefined, rest: readonly number[]): number {
    if (j === undefined) return this.locate1(owner, i);
    if (k === undefined) return this.locate2(owner, i, j);
    return rest.length === 0 ? this.locate3(owner, i, j, k) : this.locateAll(owner, [i, j, k, ...rest]);
  }

  /** The same for the arguments of `set`, the last of which is the value. */
  locateTarget(owner: Named, i: unknown, j: unknown, k: unknown, l: unknown, rest: readonly unknown[]): number {
    if (k === undefined) return this.locate1(owner, i as number);
    if (l === undefined) return this.locate2(owner, i as number, j as number);
    if (rest.length === 0) return this.locate3(owner, i as number, j as number, k as number);
    return this.locateAll(owner, [i, j, k, l, ...rest.slice(0, -1)] as number[]);
  }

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

  private locate1(owner: Named, i: number): number {
    const a = i - this.lower1;
    return a >= 0 && a < this.last1 ? a * this.stride1 : this.fail(owner, i);
  }

  private locate2(owner: Named, i: number, j: number): number {
    const a = i - this.lower1;
    const b = j - this.lower2;
    const inside = a >= 0 && a < this.extent1 && b >= 0 && b < this.last2;
    return inside ? a * this.stride1 + b * this.stride2 : this.fail(owner, i, j);
  }

  private locate3(owner: Named, i: number, j: number, k: number): number {
    const a = i - this.lower1;
    const b = j - this.lower2;
    const c = k - this.lower3;
    const inside = a >= 0 && a < this.extent1 && b >= 0 && b < this.extent2 && c >= 0 && c < this.last3;
    return inside ? a * this.stride1 + b * this.stride2 + c * this.stride3 : this.fail(owner, i, j, k);
  }

  /** Explains why subscripts select no element. */
  fail({ name, absence }: Named, ...subscripts: (number | string)[]): never {
    const element = `${name}(${subscripts.join(", ")})`;
    if (absence) throw new FortranError(`${element} is used, but '${name}' is ${absence}`);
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

/** The value among the arguments of `set`. */
export function lastOf<T>(j: unknown, k: unknown, l: unknown, rest: readonly unknown[]): T {
  return (k === undefined ? j : l === undefined ? k : rest.length === 0 ? l : rest[rest.length - 1]) as T;
}
