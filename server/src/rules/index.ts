export { applyFixes, type FixResult } from "./apply-fixes.js";
export { applyEdits } from "./edit/lines.js";
export { checkFile, checkScope, problemFindings, scopesOf } from "./engine.js";
export { type ActiveRules, activeRules, PRESETS, PROBLEM_RULES, RULE_NAMES, type RuleSettings } from "./levels.js";
export { type FortranModule, fortranModules } from "./modules/index.js";
export { explainRule } from "./pages.js";
export { ruleNamed, RULES } from "./registry.js";
export type { Finding, Fix, Level, ModuleName, Rule, Severity, TextEdit } from "./rule.js";
export { trackWithProfiler } from "./track-with-profiler.js";
