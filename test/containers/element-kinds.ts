// Every element type, with a way to turn a small integer into one of its values and back. 0 is the initial value.
import fc from "fast-check";
import * as runtime from "../../runtime/src/index.js";
import {
  allocatable,
  allocate,
  DerivedType,
  discard,
  type FortranArray,
  Real64Array,
} from "../../runtime/src/index.js";

/** The ids of the particles that were finalised, in order. */
export const finalised: number[] = [];

export class Particle extends DerivedType {
  static override readonly storageBytes = 72;
  id = 0;
  readonly track = new Real64Array(allocatable(1), "track");

  override copyFrom(source: Particle) {
    this.id = source.id;
    runtime.copyAllocatable(this.track, source.track);
    return this;
  }

  override finalize() {
    finalised.push(this.id);
  }

  override releaseComponents() {
    discard(this.track);
  }
}

export function particle(id: number): Particle {
  const value = new Particle();
  value.id = id;
  if (id !== 0) allocate(value.track, 2).fill(id);
  return value;
}

export interface ElementKind {
  label: string;
  mold: FortranArray;
  make(n: number): unknown;
  read(value: unknown): number;
  /** The largest integer that survives the round trip. */
  most: number;
}

function kind<T>(mold: FortranArray<T>, make: (n: number) => T, read: (value: T) => number, most = 99): ElementKind {
  return { label: mold.type.name, mold, make, read: read as ElementKind["read"], most };
}

const bothParts = (z: runtime.Complex) => (z.im === 2 * z.re ? z.re : NaN);

export const KINDS: ElementKind[] = [
  kind(new runtime.Integer8Array([0]), Number, Number),
  kind(new runtime.Integer16Array([0]), Number, Number),
  kind(new runtime.Integer32Array([0]), Number, Number),
  kind(new runtime.Integer64Array([0]), BigInt, Number),
  kind(new runtime.Integer128Array([0]), BigInt, Number),
  kind(new runtime.Real32Array([0]), Number, Number),
  kind(new runtime.Real64Array([0]), Number, Number),
  kind(new runtime.Complex32Array([0]), (n) => new runtime.Complex32(n, 2 * n), bothParts),
  kind(new runtime.Complex64Array([0]), (n) => new runtime.Complex(n, 2 * n), bothParts),
  kind(new runtime.LogicalArray([0]), Boolean, Number, 1),
  kind(
    runtime.stringsOf(3),
    (n) => (n === 0 ? "" : String(n)),
    (text) => (text.length === 3 ? Number(text) : NaN),
  ),
  kind(runtime.objectsOf(Particle), particle, ({ id, track }) => (id === 0 || track.get(2) === id ? id : NaN)),
];

export function valuesOf({ most }: ElementKind): fc.Arbitrary<number> {
  return fc.integer({ min: most > 1 ? 1 : 0, max: most });
}

export const SEEDED = { seed: 20160527, numRuns: 60 };

/** Every list of subscripts inside these bounds, in column-major order. */
export function subscriptsIn(lower: number[], extents: number[]): number[][] {
  return extents.reduce<number[][]>(
    (lists, extent, d) => Array.from({ length: extent }, (_, i) => lists.map((list) => [...list, lower[d] + i])).flat(),
    [[]],
  );
}
