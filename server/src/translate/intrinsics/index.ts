import { ARRAY_RULES } from "./arrays.js";
import { BIT_RULES } from "./bits.js";
import type { IntrinsicRule } from "./call-site.js";
import { CHARACTER_RULES } from "./characters.js";
import { FARLIB_RULES } from "./farlib.js";
import { IEEE_RULES } from "./ieee.js";
import { MATHEMATICAL_RULES } from "./mathematical.js";
import { NUMERIC_RULES } from "./numeric.js";
import { PARALLEL_RULES } from "./parallel.js";
import { SYSTEM_RULES } from "./system.js";

/** How each intrinsic procedure is translated, by its generic name. One that has no rule is not supported. */
export const INTRINSIC_RULES: Record<string, IntrinsicRule> = {
  ...NUMERIC_RULES,
  ...MATHEMATICAL_RULES,
  ...BIT_RULES,
  ...CHARACTER_RULES,
  ...ARRAY_RULES,
  ...SYSTEM_RULES,
  ...IEEE_RULES,
  ...PARALLEL_RULES,
  ...FARLIB_RULES,
};
