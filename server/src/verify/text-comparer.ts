import { type Difference, firstDifference, type Tolerance } from "./difference.js";

/** Compares texts, without the lines on which the compiler's build does not agree with itself. */
export class TextComparer {
  /** How many lines have been left out so far. */
  varyingLines = 0;

  constructor(private readonly tolerance: Tolerance | undefined) {}

  /** `repeated` is what a second run of the compiler's build gave. */
  compare(expected: string, actual: string, repeated = expected): Difference | undefined {
    if (repeated === expected) return firstDifference(expected, actual, this.tolerance);
    const [first, own, second] = [expected, actual, repeated].map((text) => text.split("\n"));
    const varies = (index: number): boolean => first.length === second.length && first[index] !== second[index];
    this.varyingLines += first.filter((_, index) => varies(index)).length;
    const steadied = own.map((line, index) => (varies(index) ? first[index] : line));
    return firstDifference(expected, steadied.join("\n"), this.tolerance);
  }
}
