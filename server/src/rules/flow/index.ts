import type { Rule } from "../rule.js";

/** The rules that follow allocation state through a program. */
export const FLOW_RULES: readonly Rule[] = [];
