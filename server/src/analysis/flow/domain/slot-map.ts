// A persistent map from small integers. A copy is free, and two maps are compared only where they differ.

const BITS = 4;
const WIDTH = 1 << BITS;
const TOP = 3 * BITS;

export type SlotMap<T> = readonly (SlotMap<T> | T | undefined)[] | undefined;

export function slotValue<T>(map: SlotMap<T>, slot: number): T | undefined {
  for (let shift = TOP; map && shift > 0; shift -= BITS) map = map[(slot >> shift) % WIDTH] as SlotMap<T>;
  return map?.[slot % WIDTH] as T | undefined;
}

export function withSlot<T>(map: SlotMap<T>, slot: number, value: T | undefined, shift = TOP): SlotMap<T> {
  const copy = map ? map.slice() : [];
  const index = (slot >> shift) % WIDTH;
  while (copy.length < index) copy.push(undefined);
  copy[index] = shift === 0 ? value : withSlot(copy[index] as SlotMap<T>, slot, value, shift - BITS);
  return copy;
}

export function differingSlots<T>(
  a: SlotMap<T>,
  b: SlotMap<T>,
  slots: number[] = [],
  shift = TOP,
  start = 0,
): number[] {
  if (a === b) return slots;
  const length = Math.max(a?.length ?? 0, b?.length ?? 0);
  for (let index = 0; index < length; index++) {
    if (a?.[index] === b?.[index]) continue;
    if (shift === 0) slots.push(start + index);
    else
      differingSlots(a?.[index] as SlotMap<T>, b?.[index] as SlotMap<T>, slots, shift - BITS, start + (index << shift));
  }
  return slots;
}
