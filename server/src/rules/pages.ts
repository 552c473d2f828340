import { PRESETS, PROBLEM_RULES } from "./levels.js";
import { ruleNamed, RULES } from "./registry.js";

/** The page of a rule in Markdown, or undefined where no rule has that name. */
export function explainRule(name: string): string | undefined {
  const rule = ruleNamed(name);
  if (!rule) {
    const problem = Object.values(PROBLEM_RULES).find((candidate) => candidate.name === name);
    return problem && `# ${name}\n\n${problem.summary}\n\nDefault level: ${problem.level}.\n`;
  }
  const presets = Object.keys(PRESETS).filter((preset) => PRESETS[preset].includes(name));
  return [
    `# ${name}`,
    rule.summary,
    `Default level: ${rule.level}.${presets.map((preset) => ` The preset \`${preset}\` turns it on.`).join("")}`,
    rule.details.trim(),
    "## Example",
    `\`\`\`fortran\n${rule.example.replace(/^\n/, "").trimEnd()}\n\`\`\``,
    "## Quick fix",
    `${rule.fix?.trim() ?? "None."}\n`,
  ].join("\n\n");
}

function indexPage(): string {
  const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;
  const levels = ["error", "warning", "hint", "off"];
  const rules = RULES.toSorted(
    (a, b) => levels.indexOf(a.level) - levels.indexOf(b.level) || (a.name < b.name ? -1 : 1),
  );
  return [
    "# Rules",
    "",
    "A rule reports only what the source shows. What an unseen caller or procedure decides is not reported.",
    "`farport explain RULE` prints a rule's page.",
    "",
    row("Rule", "Default", "Quick fix", "Reports"),
    row("---", "---", "---", "---"),
    ...rules.map(({ name, level, fix, summary }) => row(`[${name}](${name}.md)`, level, fix ? "yes" : "no", summary)),
    "",
    "Problems in reading a source have names and levels too:",
    "",
    row("Name", "Default", "Reports"),
    row("---", "---", "---"),
    ...Object.values(PROBLEM_RULES).map(({ name, level, summary }) => row(name, level, summary)),
    "",
    "## Turning rules on and off",
    "",
    "[`farport.json`](../configuration.md) sets each rule's level, and `--select RULE,...` runs just those rules. An opt-in",
    "rule that is turned on without a level is a warning.",
    "",
    ...Object.entries(PRESETS).map(([name, members]) => `The preset \`${name}\` turns on ${members.join(", ")}.`),
    "",
    "`! farport: allow(rule, ...)` at the end of a line silences that statement. On a line of its own it silences what",
    "follows: one statement, or a whole construct, procedure or module.",
    "",
    "[Fixes](../fixes.md) says which fixes `farport fix` applies, and what they keep.",
    "",
    "<!-- Written by scripts/rule-pages.mjs from server/src/rules. -->",
    "",
  ].join("\n");
}

/** The files of docs/rules, by name. */
export function rulePages(): Map<string, string> {
  return new Map([["README.md", indexPage()], ...RULES.map(({ name }) => [`${name}.md`, explainRule(name)!] as const)]);
}
