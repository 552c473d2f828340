import type { Rule } from "../rule.js";
import { danglingPointer } from "./dangling-pointer.js";
import { deallocateOrder } from "./deallocate-order.js";
import { deallocateUnallocated } from "./deallocate-unallocated.js";
import { doubleAllocate } from "./double-allocate.js";
import { missingDeallocate } from "./missing-deallocate.js";
import { outOfBounds } from "./out-of-bounds.js";
import { pointerLeak } from "./pointer-leak.js";
import { shapeMismatch } from "./shape-mismatch.js";
import { uncheckedStat } from "./unchecked-stat.js";
import { undefinedPointer } from "./undefined-pointer.js";
import { uninitialisedGrowth } from "./uninitialised-growth.js";
import { useUnallocated } from "./use-unallocated.js";

/** The rules that follow allocation state through a program. */
export const FLOW_RULES: readonly Rule[] = [
  doubleAllocate,
  deallocateUnallocated,
  useUnallocated,
  pointerLeak,
  danglingPointer,
  undefinedPointer,
  uncheckedStat,
  shapeMismatch,
  uninitialisedGrowth,
  outOfBounds,
  missingDeallocate,
  deallocateOrder,
];
