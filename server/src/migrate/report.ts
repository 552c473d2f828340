// MIGRATION.md: how to use the project, what was translated, and what was not.
import type { Scope } from "../semantics/model/index.js";
import type { Location } from "../source/source.js";
import type { Translation } from "../translate/translation.js";
import { relativePath } from "../workspace/paths.js";
import { MANIFEST } from "./manifest.js";
import { RUNTIME_FOLDER } from "./scaffold.js";

/** Text from the source must not become markup. */
const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|&~]/g, "\\$&").replace(/\s+/g, " ");

function table(title: string, introduction: string, headings: string[], rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => row.map(escaped))];
  return [
    `## ${title}`,
    ...(introduction ? [introduction] : []),
    lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n"),
  ];
}

function describeUnit({ kind, name, procedure, procedures }: Scope): string {
  const contained =
    procedures.length === 0 ? "" : ` (${procedures.length} procedure${procedures.length === 1 ? "" : "s"})`;
  return `${procedure?.form ?? kind.replace("-", " ")} ${name}`.trimEnd() + contained;
}

function usage(isProgram: boolean): string[] {
  return [
    "```sh\nnpm install\nnpm run typecheck\n" + (isProgram ? "npm start -- ARGUMENTS" : "npm run build") + "\n```",
    [
      `- \`src/\` is yours to maintain. ${isProgram ? "`start.ts` runs the program." : "`index.ts` exports the public names."}`,
      "- `maps/` lets errors and debuggers show Fortran lines, for each file until you edit it.",
      `- \`${RUNTIME_FOLDER}\` holds the runtime, which the code imports as \`farport/runtime\`, and the optimiser.`,
      `- \`${MANIFEST}\` lets a later \`farport migrate\` leave the files that you have edited alone.`,
    ].join("\n"),
    "## Carrying on",
    [
      "- Edit `src/` freely, and add files to it. The build reads it as it is then, and needs no Fortran.",
      "- The build compiles loops over numbers and arrays to WebAssembly, with the procedures that they call, whether they " +
        "were translated or are your own. Everything else runs as plain JavaScript, with the same results.",
      "- `node build.js --explain-speed` lists each loop that stays JavaScript, with its line and the reason.",
      "- In `package.json`, `farport.checks: false` leaves the checks of subscripts out of compiled loops, and " +
        "`farport.kernels: false` compiles none. `--no-checks` and `--no-kernels` do so for one build.",
      "- For a library, `farport migrate --tests` writes the Fortran's test programs into `test/`, and `npm test` runs them.",
      "- Any other bundler can build `src/` too. The program then runs unoptimised.",
    ].join("\n"),
  ];
}

export function migrationReport(translation: Translation, name: string, folder: string): string {
  const { files, skipped, outside, problems, main } = translation;
  const placeOf = ({ file, start }: Location): string =>
    `${relativePath(folder, file.path)}:${file.positionAt(start).line}`;
  const sections = [
    `# ${escaped(name)}, migrated from Fortran`,
    ...usage(main !== undefined),
    ...table(
      "Not translated",
      "Each of these throws when it is called.",
      ["Procedure", "Where", "Why"],
      skipped.map(({ name, problem }) => [name, placeOf(problem.location), problem.message]),
    ),
    ...table(
      "Outside procedures",
      "These are called, but were in none of the files. Each throws until you write its body in `src/outside.ts`.",
      ["Procedure", "First use"],
      outside.map(({ name, firstUse }) => [name, placeOf(firstUse)]),
    ),
    ...table(
      "Warnings",
      "",
      ["Where", "What"],
      problems.map(({ location, message }) => [placeOf(location), message]),
    ),
    ...table(
      "Translated",
      "",
      ["Fortran", "Source", "TypeScript"],
      files.flatMap((file) =>
        file.units.map((unit) => [describeUnit(unit), placeOf(unit.source.locate(unit)), `src/${file.name}`]),
      ),
    ),
  ];
  return `${sections.join("\n\n")}\n`;
}
