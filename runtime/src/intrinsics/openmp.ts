import type { Ref } from "../values/ref.js";

/** @internal OpenMP's settings, which are remembered though there is one thread. */
export const openMp = {
  maxThreads: 1,
  dynamic: false,
  nested: false,
  maxActiveLevels: 1,
  scheduleKind: 2,
  chunkSize: 1,
  defaultDevice: 0,
};

/** A lock's variable counts how often it is held. */
type Lock = Ref<number> | Ref<bigint>;

/** @internal Takes a lock, or with -1 gives it back, and returns how often it is then held. */
export function changeLock(lock: Lock, change: number): number {
  const held = Number(lock.value) + change;
  lock.value = typeof lock.value === "number" ? held : BigInt(held);
  return held;
}

/** @internal Takes a simple lock if it is free. */
export function testLock(lock: Lock): boolean {
  return Number(lock.value) === 0 && changeLock(lock, 1) === 1;
}
