export { converted } from "./arrays/arithmetic.js";
export type { ElementOf, Mask } from "./arrays/lines.js";
export { findloc, type LocationOptions, maxloc, minloc } from "./arrays/locations.js";
export * from "./arrays/products.js";
export * from "./arrays/rearranging.js";
export * from "./arrays/reductions.js";
export * from "./bits.js";
export * from "./characters.js";
export * from "./clock.js";
export * from "./environment.js";
export * from "./file-system.js";
export {
  fma,
  ieeeEnter,
  ieeeExp,
  ieeeLeave,
  IeeeModesType,
  ieeeOperation,
  ieeeResult,
  ieeeSingle,
  ieeeSqrt,
  IeeeStatusType,
} from "./floating-point.js";
export * from "./ieee.js";
export * from "./images.js";
export * from "./math/bessel.js";
export * from "./math/complex-functions.js";
export * from "./math/exponential.js";
export * from "./math/powers.js";
export * from "./math/special.js";
export * from "./math/trigonometric.js";
export { scale, sign, signBit } from "./math/wide.js";
export * from "./numeric.js";
export * from "./openmp.js";
export { fillRandom, getRandomSeed, irand, putRandomSeed, rand, randomInit, randomNumber, srand } from "./random.js";
export {
  exponent,
  fraction,
  nearest,
  nextAfter,
  rrspacing,
  selectedCharKind,
  selectedIntKind,
  selectedRealKind,
  spacing,
} from "./real-model.js";
export * from "./streams.js";
