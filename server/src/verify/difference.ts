// Where two outputs first differ.

/** Two real numbers agree when they differ by no more than either bound. */
export interface Tolerance {
  relative: number;
  absolute: number;
}

export interface Difference {
  /** Counted from 1. */
  line: number;
  /** Undefined where that output has already ended. */
  expected?: string;
  actual?: string;
  /** In `actual`, from 1. */
  column: number;
  /** Of two real numbers. */
  relativeError?: number;
}

/** A real, whose exponent may lack its letter as in `0.1-100`; or an integer, a word or any other character. */
const TOKEN = /([-+]?(?:\d+\.\d*|\.\d+)(?:[edq][-+]?\d+|[-+]\d{3}(?![\d.]))?)|\w+|\S/gi;

function valueOf(text: string): number {
  return Number(text.replace(/[dq]/i, "e").replace(/(?<=[\d.])(?=[-+])/, "e"));
}

/** Undefined where the lines agree but for spacing and for real numbers within the tolerance. */
function compareTokens(
  expected: string,
  actual: string,
  tolerance: Tolerance,
): Pick<Difference, "column" | "relativeError"> | undefined {
  const [wanted, found] = [[...expected.matchAll(TOKEN)], [...actual.matchAll(TOKEN)]];
  for (let i = 0; i < Math.max(wanted.length, found.length); i++) {
    if (wanted[i]?.[0] === found[i]?.[0]) continue;
    const column = (found[i]?.index ?? actual.length) + 1;
    if (!wanted[i]?.[1] || !found[i]?.[1]) return { column };
    const [x, y] = [valueOf(wanted[i][1]), valueOf(found[i][1])];
    const relativeError = x === y ? 0 : Math.abs(x - y) / Math.max(Math.abs(x), Math.abs(y));
    if (!(relativeError <= tolerance.relative || Math.abs(x - y) <= tolerance.absolute))
      return { column, relativeError };
  }
  return undefined;
}

/** With no tolerance, the texts must be equal byte for byte. */
export function firstDifference(
  expectedText: string,
  actualText: string,
  tolerance?: Tolerance,
): Difference | undefined {
  const [wanted, found] = [expectedText, actualText].map(
    (text): (string | undefined)[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [],
  );
  for (let index = 0; index < Math.max(wanted.length, found.length); index++) {
    if (wanted[index] === found[index]) continue;
    const [expected, actual] = [wanted[index], found[index]].map((line) => line?.replace(/\r?\n$/, ""));
    const difference = { line: index + 1, expected, actual, column: 1 };
    if (expected === undefined || actual === undefined) return difference;
    // gfortran ends its lines with CR LF on Windows.
    if (expected === actual && wanted[index]?.endsWith("\n") && found[index]?.endsWith("\n")) continue;
    const byToken = compareTokens(expected, actual, tolerance ?? { relative: 0, absolute: 0 });
    if (byToken) return { ...difference, ...byToken };
    if (tolerance) continue;
    while (difference.column <= actual.length && actual[difference.column - 1] === expected[difference.column - 1])
      difference.column++;
    return difference;
  }
  return undefined;
}
