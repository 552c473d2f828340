// Cray pointers: integers that hold addresses. An address is made up, and leads back to the storage that it was made for.
import type { FortranArray } from "../arrays/fortran-array.js";
import { Integer8Array } from "../arrays/integer-arrays.js";
import { Layout } from "../arrays/layout.js";
import type { DummyBound } from "../arrays/sections.js";
import { reinterpreted } from "../arrays/shared-bytes.js";
import { FortranError } from "../errors.js";
import { addressOf, SEGMENT } from "./c-binding.js";

/** Storage whose address a program has taken, from its first byte on. */
interface Region {
  storage: FortranArray;
  start: bigint;
  isFromMalloc: boolean;
  isFreed: boolean;
}

/** By segment. A region is kept alive until it is freed, since any integer may still hold its address. */
const regions = new Map<bigint, Region>();

function expose(array: FortranArray, isFromMalloc: boolean): void {
  const storage = array.view(0, Layout.vector(array.capacity));
  const start = addressOf(storage);
  // The members of a common block lie in one segment, and each reaches to its end.
  const known = regions.get(start / SEGMENT);
  if (!known || start < known.start) regions.set(start / SEGMENT, { storage, start, isFromMalloc, isFreed: false });
}

/**
 * The GNU function `loc`, whose result a pointee can be found at. A scalar is given as an array of rank 0.
 * @internal
 */
export function loc(storage: FortranArray): bigint {
  if (!storage.absence) expose(storage, false);
  return addressOf(storage);
}

/** @internal The GNU function `malloc`. It gives 0 where the memory is not to be had. */
export function malloc(bytes: number): bigint {
  if (bytes < 0) return 0n;
  let storage: FortranArray;
  try {
    storage = new Integer8Array([bytes], "malloc");
  } catch (error) {
    if (error instanceof FortranError) return 0n;
    throw error;
  }
  expose(storage, true);
  return addressOf(storage);
}

/** @internal The GNU procedure `free`. */
export function free(pointer: bigint | number): void {
  const address = BigInt(pointer);
  if (address === 0n) return;
  const region = regions.get(address / SEGMENT);
  if (!region?.isFromMalloc || region.start !== address)
    throw new FortranError("'free' gets an address that 'malloc' did not give, or that is already freed");
  region.isFreed = true;
  regions.delete(address / SEGMENT);
}

/** @internal A variable that lies wherever its Cray pointer says. A scalar is an array of one element. */
export class Pointee<T, A extends FortranArray<T>> {
  private last?: { pointer: bigint | number; region: Region; view: A };

  /** `mold` is an empty array with its name and type. */
  constructor(
    private readonly mold: A & FortranArray<T>,
    private readonly bounds: DummyBound[],
  ) {}

  /** The variable as it is at an address. */
  at(pointer: bigint | number): A {
    const { last, mold } = this;
    if (last?.pointer === pointer && !last.region.isFreed) return last.view;
    const address = BigInt(pointer);
    const region = regions.get(address / SEGMENT);
    const offset = region ? Number(address - region.start) : -1;
    if (!region || offset < 0 || offset > region.storage.bytes) {
      const cause = address === 0n ? "is 0" : "holds no address of a variable, or of memory that is still allocated";
      throw new FortranError(`the pointer of '${mold.name}' ${cause}`);
    }
    const view = this.shape(this.elementsFrom(region.storage, offset));
    this.last = { pointer, region, view };
    return view;
  }

  private elementsFrom(storage: FortranArray, offset: number): A {
    const isAtElement = offset % storage.type.bytes === 0;
    const units = isAtElement ? storage : reinterpreted(storage, new Integer8Array([0]));
    const elements = reinterpreted<T, A>(units.from(1 + offset / units.type.bytes), this.mold.like([0]));
    elements.name = this.mold.name;
    return elements;
  }

  /** Where the declared bounds reach past the storage, the storage sets the limit, so that a subscript is checked. */
  private shape(elements: A): A {
    const declared = elements.shaped(...this.bounds);
    if (declared.size <= elements.size) return declared;
    return elements.shaped(...this.bounds.slice(0, -1), [declared.layout.lower[declared.rank - 1], "*"]);
  }
}
