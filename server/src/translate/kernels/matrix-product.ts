// `matmul`, with each sum taking its terms in order.
import type { IntrinsicCall } from "../../semantics/model/index.js";
import { convert, operate } from "./arithmetic.js";
import { forEachPosition, freshArray } from "./array-expressions.js";
import { checkCovers } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { operandOf } from "./designators.js";
import { type ArrayView, type Bounds, type Cell, locationOf, unsuited, zeroOf } from "./entities.js";
import { add, apply, int, knownInt, multiply, type Node } from "../../optimise/wasm/nodes.js";

/** A pass along a column adds so many terms to so many columns, which saves most loads and stores. */
const BLOCK = { terms: 4, columns: 2 };

/** Visits the positions of a dimension in groups of a size, and then the rest one by one. */
function forEachGroup(k: Compilation, bounds: readonly Bounds[], size: number, body: (group: Node[][]) => void): void {
  const [only] = bounds;
  if (!only || (knownInt(only.extent) ?? Infinity) <= BLOCK.terms)
    return forEachPosition(k, bounds, (position) => body([position]));
  const [groups, rest] = ["div_u", "rem_u"].map((operation) =>
    k.builder.keep(apply(operation, only.extent, int(size))),
  );
  forEachPosition(k, [{ ...only, extent: groups }], ([group]) =>
    body(Array.from({ length: size }, (_, i) => [add(multiply(group, int(size)), int(i))])),
  );
  forEachPosition(k, [{ ...only, extent: rest }], ([i]) => body([[add(multiply(groups, int(size)), i)]]));
}

export function matrixProduct(k: Compilation, { args, type }: IntrinsicCall): ArrayView {
  const { builder } = k;
  const operands = ["matrix_a", "matrix_b"].map((keyword) => args.get(keyword) ?? unsuited());
  const [a, b] = type.category === "logical" ? unsuited() : operands.map((operand) => operandOf(k, operand));
  checkCovers(k, b, [...a.dimensions.slice(-1), ...b.dimensions.slice(1)], operands[1]);
  checkCovers(k, a, [...a.dimensions.slice(0, -1), b.dimensions[0]], operands[0]);
  const [rows, columns] = [a.dimensions.slice(0, -1), b.dimensions.slice(1)];
  const result = freshArray(k, type, [...rows, ...columns]);
  const cell = (array: ArrayView, ...positions: Node[][]): Cell =>
    array.at(locationOf(array, positions.flat())) as Cell;
  const kept = (array: ArrayView, side: number, ...positions: Node[][]): Node[] =>
    convert(k, cell(array, ...positions).get(), operands[side].type, type).map((own) => builder.keep(own));
  forEachGroup(k, columns, BLOCK.columns, (group) => {
    for (const column of group) forEachPosition(k, rows, (row) => cell(result, row, column).set(zeroOf(type)));
    forEachGroup(k, b.dimensions.slice(0, 1), BLOCK.terms, (terms) => {
      const factors = group.map((column) => terms.map((term) => kept(b, 1, term, column)));
      forEachPosition(k, rows, (row) => {
        const left = terms.map((term) => kept(a, 0, row, term));
        group.forEach((column, j) => {
          const total = cell(result, row, column);
          total.set(
            left.reduce(
              (sum, value, t) => operate(k, "+", sum, operate(k, "*", value, factors[j][t], type), type),
              total.get(),
            ),
          );
        });
      });
    });
  });
  return result;
}
