import { FLOW_RULES } from "./flow/index.js";
import type { Rule } from "./rule.js";

export const RULES: readonly Rule[] = [...FLOW_RULES];

export function ruleNamed(name: string): Rule | undefined {
  return RULES.find((rule) => rule.name === name);
}
