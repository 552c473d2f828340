import fc from "fast-check";
import { expect, test } from "vitest";
import { textFile } from "../../server/src/source/index.js";
import {
  arrow,
  binary,
  call,
  cast,
  conditional,
  literal,
  member,
  named,
  record,
  unary,
} from "../../server/src/tree/build/expressions.js";
import { returning, statementOf } from "../../server/src/tree/build/statements.js";
import { namedType } from "../../server/src/tree/build/types.js";
import type { BinaryOperator, Expression } from "../../server/src/tree/nodes.js";
import { printJavaScript, printTypeScript } from "../../server/src/tree/print/index.js";
import { read, withoutPlaces } from "./support.js";

const OPERATORS = "+ - * / % ** & | ^ >>> === !== <= >= && || ?? ,".split(" ") as BinaryOperator[];

const { expression } = fc.letrec<{ expression: Expression }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(named("a"), literal(1), literal(-2.5), record([["a", named("b")]])),
    fc.tuple(tie("expression"), fc.constantFrom(...OPERATORS), tie("expression")).map((parts) => binary(...parts)),
    fc.tuple(fc.constantFrom("-", "!", "typeof" as const), tie("expression")).map((parts) => unary(...parts)),
    fc.tuple(tie("expression"), tie("expression"), tie("expression")).map((parts) => conditional(...parts)),
    fc.tuple(tie("expression"), tie("expression")).map((parts) => call(...parts)),
    tie("expression").map((part) => member(part, "x")),
    tie("expression").map((part) => cast(part, namedType("T"))),
    tie("expression").map((part) => arrow([], part)),
  ),
}));

test("any expression is printed with the parentheses that make it read back the same", () => {
  const readsBack = (node: Expression) => {
    const body = [statementOf(node)];
    expect(withoutPlaces(read(printTypeScript({ body }).code).body)).toEqual(body);
    expect(() => new Function(printJavaScript({ body }).code)).not.toThrow();
  };
  fc.assert(fc.property(expression, readsBack), { seed: 1, numRuns: 500 });
});

const SAMPLE = `// A heading.

import { a, type B } from "./a.js";
import type { C } from "./c.js";

export type F = (x: readonly B[], y?: [number, bigint]) => C | null;

/**
 * A class.
 */
export abstract class Shape extends a { // its base
  static readonly sides: number = 0;
  abstract area(): number;
}

export function f(x?: F, ...rest: (typeof a)[]): void {
  outer: for (let i = 0, n = 3; i < n; i++) {
    if (i === 1) continue outer; // the second
    switch (i) {
      // The first.
      case 0: {
        const y = (x as F)(a!.b);
      }
      default:
        break;
        // The end.
    }
  }
  if (x) {
    do {
      x = undefined;
    } while (x); // once
  } else if (rest.length > 0) {
    throw new Error("é");
  } else {
    return;
  }
}
`;

test("what the printer would have written is printed again as it was", () => {
  expect(printTypeScript(read(SAMPLE)).code).toBe(SAMPLE);
});

test("JavaScript has no types and no comments", () => {
  const lines = printJavaScript(read(SAMPLE)).code.split("\n");
  expect(lines.slice(0, 5)).toEqual([
    'import { a } from "./a.js";',
    "export class Shape extends a {",
    "  static sides = 0;",
    "}",
    "export function f(x, ...rest) {",
  ]);
  expect(lines).toContain("        const y = x(a.b);");
});

test("each line has the origin of the innermost statement that has one", () => {
  const file = textFile("a.f90", "");
  const at = (start: number) => ({ origin: { file, start, end: start } });
  const callback = arrow([], [{ ...returning(), ...at(2) }, returning()]);
  const { origins } = printTypeScript({
    body: [{ ...statementOf(call(named("f"), callback)), ...at(1) }, returning()],
  });
  expect(origins.map((origin) => origin?.start)).toEqual([1, 2, 1, 1, undefined, undefined]);
});
