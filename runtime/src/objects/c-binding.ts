// The pointers of iso_c_binding. There is no C to call, so an address is only a name for a target.
import type { FortranArray } from "../arrays/fortran-array.js";
import { pointTo } from "../arrays/pointers.js";
import { reinterpreted } from "../arrays/shared-bytes.js";
import { isTyped, sourceOf } from "../arrays/storage.js";
import { FortranError } from "../errors.js";
import { INT64 } from "../values/element-type.js";
import { PartRef, type Ref } from "../values/ref.js";
import { ADDRESS } from "./addresses.js";
import { DerivedType, type StorageField } from "./derived-type.js";

/** Apart by more than any one array is long. */
export const SEGMENT = 1n << 40n;
const segments = new WeakMap<object, Map<unknown, bigint>>();
let segmentCount = 0n;

function segmentOf(holder: object, key?: unknown): bigint {
  const known = segments.get(holder) ?? new Map<unknown, bigint>();
  segments.set(holder, known);
  if (!known.has(key)) known.set(key, ++segmentCount * SEGMENT);
  return known.get(key) as bigint;
}

/** @internal The address of the first element of an array. A scalar is given as an array of rank 0. */
export function addressOf(storage: FortranArray): bigint {
  if (storage.absence) return 0n;
  if (storage.type.category === "derived" && storage.capacity === 1) return segmentOf(storage.load(0) as object);
  const source = sourceOf(storage.data);
  const base = source instanceof PartRef ? segmentOf(source.holder, source.key) : segmentOf(source);
  const skipped = isTyped(storage.data) ? storage.data.byteOffset : 0;
  return base + BigInt(skipped + storage.offset * storage.type.bytes);
}

/** The targets whose addresses were turned into numbers, by segment, so that a number can be turned back. */
const exposed = new Map<bigint, FortranArray>();

/** @internal `type(c_ptr)`. */
export class CPtr extends DerivedType {
  static override readonly storageBytes = 8;
  static override readonly storageFields: readonly StorageField[] = [["address", 0, INT64]];

  /** The storage from the target's first element on. */
  target: FortranArray | null = null;
  private foreign = 0n;

  /** `c_loc`. */
  static to(storage: FortranArray): CPtr {
    const pointer = new CPtr();
    if (!storage.absence) pointer.target = storage.view(storage.offset, storage.layout).from();
    return pointer;
  }

  get address(): bigint {
    if (!this.target) return this.foreign;
    const address = addressOf(this.target);
    exposed.set(address / SEGMENT, this.target);
    return address;
  }

  set address(address: bigint) {
    const near = exposed.get(address / SEGMENT);
    const distance = near ? Number(address - addressOf(near)) / near.type.bytes : NaN;
    this.target = near && Number.isInteger(distance) ? near.from(1 + distance) : null;
    this.foreign = this.target ? 0n : address;
  }

  override copyFrom(source: CPtr): this {
    this.target = source.target;
    this.foreign = source.foreign;
    return this;
  }

  /** `c_associated`. */
  isAssociated(other?: CPtr): boolean {
    return (this.target !== null || this.foreign !== 0n) && (other === undefined || this.address === other.address);
  }

  /** `c_f_pointer` to an array. */
  aim<T>(pointer: FortranArray<T>, shape: FortranArray<number | bigint>): void {
    if (!this.isAssociated()) return pointer.detach();
    pointTo(pointer, this.storageAs(pointer.like([0])).shaped(...shape.toArray().map(Number)));
  }

  /** `c_f_pointer` to a scalar with the element type of `mold`. */
  scalar<T>(mold: FortranArray<T>): Ref<T> | null {
    return this.isAssociated() ? this.storageAs(mold).ref(1) : null;
  }

  private storageAs<T>(mold: FortranArray<T>): FortranArray<T> {
    if (!this.target) throw new FortranError(`the address ${this.foreign} belongs to no Fortran variable`);
    return reinterpreted<T, FortranArray<T>>(this.target, mold);
  }
}

/** @internal `type(c_funptr)`. */
export class CFunptr extends DerivedType {
  static override readonly storageBytes = 8;

  static override readonly storageFields: readonly StorageField[] = [["procedure", 0, ADDRESS]];

  procedure: unknown = null;

  /** `c_funloc`. */
  static to(procedure: unknown): CFunptr {
    const pointer = new CFunptr();
    pointer.procedure = procedure;
    return pointer;
  }

  override copyFrom(source: CFunptr): this {
    this.procedure = source.procedure;
    return this;
  }

  /** `c_associated`. */
  isAssociated(other?: CFunptr): boolean {
    return this.procedure !== null && (other === undefined || this.procedure === other.procedure);
  }
}
