// Tells a user who must choose a target which there are, with the command for each.
import type { ChoiceNeeded, Target } from "../workspace/targets/target.js";
import { displayPath } from "./display-path.js";
import { formatTable } from "./table.js";

const KIND_ORDER: Target["kind"][] = ["program", "test", "example", "library"];

export function inListingOrder(targets: readonly Target[]): Target[] {
  return targets.toSorted((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
}

function quoted(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `argv` is the command line that the user typed, after "farport". */
export function describeChoice({ message, choices }: ChoiceNeeded, argv: readonly string[]): string {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const own = argv
    .slice(0, end)
    .filter((word, index) => !/^--target(=|$)/.test(word) && argv[index - 1] !== "--target");
  const rows = inListingOrder(choices).map(({ name, kind, main }) => [
    ["farport", ...own, "--target", name, ...argv.slice(end)].map(quoted).join(" "),
    `# ${kind}${main === undefined ? "" : `, ${displayPath(main)}`}`,
  ]);
  return rows.length === 0 ? `${message}\n` : `${message} Choose one:\n${formatTable(rows, "  ")}`;
}
