import type { FortranArray } from "../../arrays/fortran-array.js";
import { Layout } from "../../arrays/layout.js";
import { FortranError } from "../../errors.js";

/** @internal The type of an array's elements. */
export type ElementOf<A> = A extends FortranArray<infer T> ? T : never;

/** @internal Selects elements: all or none, or those where an array of the same shape is true. */
export type Mask = FortranArray<boolean> | boolean | undefined;

/** Evenly spaced elements of an array's storage. */
export interface Line<T> {
  readonly array: FortranArray<T>;
  start: number;
  readonly stride: number;
  readonly length: number;
}

/** All the elements in order; those of a scattered array are copied first. */
export function wholeLine<T>(array: FortranArray<T>): Line<T> {
  const { rank, strides, size } = array.present();
  if (rank === 1) return { array, start: array.offset, stride: strides[0], length: size };
  const packed = array.packed();
  return { array: packed, start: packed.offset, stride: 1, length: size };
}

export function elementAt<T>({ array, start, stride }: Line<T>, position: number): T {
  return array.load(start + position * stride);
}

export function checkDim(intrinsic: string, dim: number, rank: number): void {
  if (!(dim >= 1 && dim <= rank)) throw new FortranError(`${intrinsic}: dim is ${dim}, but must be from 1 to ${rank}`);
}

export function checkShape(intrinsic: string, what: string, array: FortranArray, extents: readonly number[]): void {
  if (array.present().sameShape({ extents })) return;
  throw new FortranError(`${intrinsic}: ${what} has shape (${array.shape.join(", ")}), not (${extents.join(", ")})`);
}

/** The lines that run along one dimension, numbered in the order of the other dimensions. */
export class Lines<T> {
  /** The layout of the other dimensions. */
  readonly across: Layout;
  private readonly line: Line<T>;

  constructor(intrinsic: string, array: FortranArray<T>, dim: number) {
    const { lower, extents, strides, rank } = array.present();
    checkDim(intrinsic, dim, rank);
    const others = (values: readonly number[]): number[] => values.filter((_, d) => d !== dim - 1);
    this.across = new Layout(others(lower), others(extents), others(strides));
    this.line = { array, start: 0, stride: strides[dim - 1], length: extents[dim - 1] };
  }

  /** Valid until the next call. */
  at(number: number): Line<T> {
    this.line.start = this.line.array.offset + this.across.distanceOf(number);
    return this.line;
  }
}

/** Makes one value of a line, from the elements where the mask's line is true. */
export type Reducer<T, R> = (line: Line<T>, mask: Line<boolean> | undefined) => R;

function nothingOf<T>(array: FortranArray<T>): Line<T> {
  return { array, start: 0, stride: 1, length: 0 };
}

export function reduceWhole<T, R>(intrinsic: string, array: FortranArray<T>, mask: Mask, reducer: Reducer<T, R>): R {
  if (typeof mask !== "object") return reducer(mask === false ? nothingOf(array) : wholeLine(array), undefined);
  checkShape(intrinsic, "the mask", mask, array.present().extents);
  return reducer(wholeLine(array), wholeLine(mask));
}

/** Reduces each line along `dim`, into an array that `create` makes. */
export function reduceAlong<T, R, A extends FortranArray<R>>(
  intrinsic: string,
  array: FortranArray<T>,
  { dim, mask }: { dim: number; mask?: Mask },
  reducer: Reducer<T, R>,
  create: (extents: readonly number[]) => A,
): A {
  const lines = new Lines(intrinsic, array, dim);
  if (typeof mask === "object") checkShape(intrinsic, "the mask", mask, array.layout.extents);
  const masks = typeof mask === "object" ? new Lines(intrinsic, mask, dim) : undefined;
  const result = create(lines.across.extents);
  for (let n = 0; n < lines.across.size; n++) {
    result.store(n, reducer(mask === false ? nothingOf(array) : lines.at(n), masks?.at(n)));
  }
  return result;
}

export function countTrue({ array, start, stride, length }: Line<boolean>): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (array.load(start + i * stride)) count++;
  return count;
}

/** The selected elements, in a new array. */
export function gathered<T>(line: Line<T>, mask: Line<boolean>): Line<T> {
  const length = countTrue(mask);
  const array = line.array.like([length]);
  for (let i = 0, to = 0; to < length; i++) if (elementAt(mask, i)) array.store(to++, elementAt(line, i));
  return { array, start: 0, stride: 1, length };
}
