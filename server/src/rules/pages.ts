import { PRESETS, PROBLEM_RULES } from "./levels.js";
import { ruleNamed } from "./registry.js";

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
