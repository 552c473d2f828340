// Pointers and allocatables among bytes. An address is a number that is handed out for a target, and leads back to it.
import { type ElementType, INT64 } from "../values/element-type.js";

const FIRST_ADDRESS = 0x5500_0000_0000n;
const SPACING = 16n;
const addresses = new Map<unknown, bigint>();
const targets = new Map<bigint, unknown>();

/** @internal The address of an object or a procedure; 0 for null. The target is kept alive from then on. */
export function addressFor(target: unknown): bigint {
  if (target === null) return 0n;
  let address = addresses.get(target);
  if (address === undefined) {
    address = FIRST_ADDRESS + SPACING * BigInt(addresses.size);
    addresses.set(target, address);
    targets.set(address, target);
  }
  return address;
}

/** @internal The type of a component that is a pointer, or an allocatable scalar. */
export const ADDRESS: ElementType<unknown> = {
  ...INT64,
  name: "address",
  decode: (view, at) => targets.get(INT64.decode(view, at)) ?? null,
  encode: (view, at, target) => INT64.encode(view, at, addressFor(target)),
};

const residents = new WeakMap<object, Map<number, unknown>>();

/**
 * A member of a common block that has no plain bytes. Every scope gets the one that the first gave for the offset.
 * @internal
 */
export function heldAt<T>(block: object, offset: number, initial: T): T {
  const held = residents.get(block) ?? new Map<number, unknown>();
  residents.set(block, held);
  if (!held.has(offset)) held.set(offset, initial);
  return held.get(offset) as T;
}
