// Where the kernels' memory holds the tables of the mathematical functions.
import { fillKnots, fillPowers, fillSines, knots, powers, sines } from "../intrinsics/math/tables.js";
import { type Arena, HEAP_START } from "./arena.js";

export const TABLES_START = HEAP_START - 2 ** 15;
export const TABLES = {
  powers: { address: TABLES_START, numbers: powers, fill: fillPowers },
  sines: { address: TABLES_START + 2 ** 13, numbers: sines, fill: fillSines },
  knots: { address: TABLES_START + 2 ** 14, numbers: knots, fill: fillKnots },
};
export type TableName = keyof typeof TABLES;

const installed = new Set<TableName>();

export function installTable({ doubles }: Arena, name: TableName): void {
  if (installed.has(name)) return;
  const { address, numbers, fill } = TABLES[name];
  fill();
  doubles.set(numbers, address / 8);
  installed.add(name);
}
