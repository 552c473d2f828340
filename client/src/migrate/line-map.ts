/** The TypeScript lines that came from a Fortran line, or else from the nearest line above it that gave any. */
export function counterpartLines(lineMap: (number | null)[], line: number): number[] {
  const nearest = lineMap.reduce<number>(
    (best, from) => (from !== null && from <= line && from > best ? from : best),
    -1,
  );
  return lineMap.flatMap((from, index) => (from === nearest ? [index] : []));
}

/** Where one end of a range lies after an edit. Text that is typed at either end joins the range. */
export function offsetAfter(
  offset: number,
  change: { rangeOffset: number; rangeLength: number; text: string },
  side: "start" | "end",
): number {
  const { rangeOffset, rangeLength, text } = change;
  if (offset < rangeOffset || (offset === rangeOffset && side === "start")) return offset;
  if (offset >= rangeOffset + rangeLength) return offset + text.length - rangeLength;
  return side === "start" ? rangeOffset : rangeOffset + text.length;
}
