import { describe, expect, it } from "vitest";
import { counterpartLines, offsetAfter } from "../../client/src/migrate/line-map.js";
import { arrayHtml } from "../../client/src/notebook/static-html.js";
import { stdinOf, withStdin } from "../../client/src/notebook/stdin.js";
import { cutSlice, packSlice, unpackSlice } from "../../client/src/shared/slices.js";
import { Plane } from "../../client/src/views/arrays/plane.js";

describe("slices", () => {
  const bounds = [
    [0, 1],
    [-1, 1],
    [1, 2],
  ];
  const whole = { real: Float64Array.from({ length: 12 }, (_, i) => i) };

  it("carries NaN, the infinities and negative zero through JSON", () => {
    const real = new Float64Array([NaN, Infinity, -Infinity, -0, 0.1]);
    expect(unpackSlice(JSON.parse(JSON.stringify(packSlice({ real })))).real).toEqual(real);
  });

  it("cuts in column-major order, by Fortran subscripts", () => {
    const selectors = [{ first: 0, last: 1 }, { first: -1, last: 1, step: 2 }, 2];
    expect([...cutSlice(whole, bounds, selectors).real]).toEqual([6, 7, 10, 11]);
  });

  it("finds an element when the rows show a later dimension than the columns", async () => {
    const plane = new Plane({ name: "a" }, bounds, async ({ selectors }) => cutSlice(whole, bounds, selectors));
    plane.show("rowDimension", 1);
    const patch = await plane.read("numbers", { first: -1, last: 1 }, { first: 0, last: 1 });
    expect(plane.designator(1, 0)).toBe("a(0, 1, 1)");
    expect(patch.real[patch.position(2, 0)]).toBe(4);
  });
});

describe("notebooks", () => {
  it.each(["fortran", "typescript"])("keeps standard input in the comments of a %s cell", (language) => {
    expect(stdinOf(withStdin("x", "1 2\n\n  three", language))).toBe("1 2\n\n  three\n");
  });

  it("keeps an array's strings as text in the saved HTML", () => {
    const variable = { name: "s", type: "character(8)", element: "character", rank: 1, bounds: [[1, 1]] };
    expect(arrayHtml({ variable, elements: { text: ["<script>"] } })).toContain("<td>&#60;script&#62;</td>");
  });
});

describe("side by side", () => {
  it("marks every line that a statement gave, or those of the nearest statement above", () => {
    const lineMap = [null, 2, 2, 5];
    expect([0, 2, 4, 5].map((line) => counterpartLines(lineMap, line))).toEqual([[], [1, 2], [1, 2], [3]]);
  });

  it("lets a translated range take in what is typed at its ends", () => {
    const typedAt = (rangeOffset) => ({ rangeOffset, rangeLength: 0, text: "ab" });
    expect([offsetAfter(5, typedAt(5), "start"), offsetAfter(9, typedAt(9), "end")]).toEqual([5, 11]);
    expect(offsetAfter(5, typedAt(0), "start")).toBe(7);
  });
});
