import { explainRule, PROBLEM_RULES, RULE_NAMES, RULES } from "../../rules/index.js";
import { didYouMean } from "../../workspace/spelling.js";
import { defineCommand } from "../command.js";
import { EXIT, UsageError } from "../exit.js";
import { IGNORED_SOURCE_OPTIONS } from "../source-options.js";

function listOfRules(): string {
  const width = Math.max(...RULE_NAMES.map(({ length }) => length));
  return [...RULES, ...Object.values(PROBLEM_RULES)]
    .map(({ name, level, summary }) => `${name.padEnd(width)}  ${level.padEnd(7)}  ${summary}\n`)
    .join("");
}

export default defineCommand({
  usage: "explain [RULE]",
  description: "Shows a rule's page. Without a rule, lists them all with their default levels.",
  options: IGNORED_SOURCE_OPTIONS,
  run({ positionals }) {
    if (positionals.length > 1) throw new UsageError("name one rule.");
    const [name] = positionals;
    const text = name === undefined ? listOfRules() : explainRule(name);
    if (text === undefined) {
      throw new UsageError(
        `unknown rule "${name}".${didYouMean(name, RULE_NAMES) || ' "farport explain" lists them.'}`,
      );
    }
    process.stdout.write(text);
    return EXIT.success;
  },
});
