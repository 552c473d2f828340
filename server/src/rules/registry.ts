import { allocateInLoop } from "./checks/allocate-in-loop.js";
import { allocateSelfReference } from "./checks/allocate-self-reference.js";
import { appendInLoop } from "./checks/append-in-loop.js";
import { argumentAliasing } from "./checks/argument-aliasing.js";
import { arrayTemporary } from "./checks/array-temporary.js";
import { assumedSize } from "./checks/assumed-size.js";
import { automaticArray } from "./checks/automatic-array.js";
import { loopOrder } from "./checks/loop-order.js";
import { manualResize } from "./checks/manual-resize.js";
import { misplacedAllocate } from "./checks/misplaced-allocate.js";
import { missingFinal } from "./checks/missing-final.js";
import { missingInterface } from "./checks/missing-interface.js";
import { missingStat } from "./checks/missing-stat.js";
import { notAllocatable } from "./checks/not-allocatable.js";
import { preferAllocatable } from "./checks/prefer-allocatable.js";
import { privateModuleVariable } from "./checks/private-module-variable.js";
import { rankMismatch } from "./checks/rank-mismatch.js";
import { unsafeGuard } from "./checks/unsafe-guard.js";
import { FLOW_RULES } from "./flow/index.js";
import type { Rule } from "./rule.js";

export const RULES: readonly Rule[] = [
  ...FLOW_RULES,
  allocateSelfReference,
  rankMismatch,
  notAllocatable,
  misplacedAllocate,
  argumentAliasing,
  missingInterface,
  privateModuleVariable,
  unsafeGuard,
  manualResize,
  appendInLoop,
  allocateInLoop,
  loopOrder,
  missingStat,
  automaticArray,
  assumedSize,
  preferAllocatable,
  missingFinal,
  arrayTemporary,
];

export function ruleNamed(name: string): Rule | undefined {
  return RULES.find((rule) => rule.name === name);
}
