import { readSource, textFile } from "../../source/index.js";
import type { Location, Source, Span } from "../../source/source.js";

/** A line of our own, or a statement of the cell with some text before it. */
export type Line = string | (Span & { prefix?: string });

const FIXED_MARGIN = 6;

function withMargin(text: string): string {
  const [, label, rest] = /^\s*(\d{1,5}\s)?(.*)$/s.exec(text) ?? [];
  return (label ?? "").padEnd(FIXED_MARGIN) + rest;
}

/** A source of these lines, named `path`, whose every location lies in the cell. */
export function assemble(path: string, cell: Source, lines: readonly Line[]): Source {
  const bare = lines.map((line) =>
    typeof line === "string" ? line : (line.prefix ?? "") + cell.text.slice(line.start, line.end),
  );
  const texts = cell.form === "fixed" ? bare.map(withMargin) : bare;
  const file = textFile(path, `${texts.join("\n")}\n`);
  const source = readSource(file, {
    form: cell.form,
    flags: cell.dialect.flags,
    lineLength: 0,
    preprocess: false,
    fragment: false,
  });

  const locate = (span: Span): Location => {
    const { start, end } = source.locate(span);
    const { line, column } = file.positionAt(start);
    const origin = lines[line - 1];
    if (typeof origin !== "object") {
      // What is wrong with a line of ours lies in the nearest statement of the cell.
      const spans = [...lines.slice(0, line).reverse(), ...lines.slice(line)].filter(
        (other) => typeof other === "object",
      );
      return cell.locate(spans[0] ?? { start: 0, end: 0 });
    }
    const from = Math.max(origin.start, origin.end - (texts[line - 1].length - column + 1));
    return cell.locate({ start: from, end: Math.min(origin.end, from + end - start) });
  };
  return Object.create(source, { locate: { value: locate } }) as Source;
}
