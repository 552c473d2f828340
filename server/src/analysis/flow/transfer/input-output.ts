// Input and output statements.
import type { Expr, InputOutput } from "../../../semantics/model/index.js";
import { forgetUnset } from "../checks/growth.js";
import { noteStatRead } from "../checks/stat.js";
import { forget, forgetParts } from "../domain/memory.js";
import { holdsStorage } from "../domain/places.js";
import type { Run } from "../run.js";
import { define, eachItem, evaluate, isDesignator, reach } from "./evaluate.js";

const RESULTS = new Set(["iostat", "iomsg", "size", "newunit", "id"]);

/** The specifiers that a statement gives a value. */
export function resultsOf({ operation, specifiers }: InputOutput): Expr[] {
  const isResult = (keyword: string): boolean => (operation === "inquire" ? keyword !== "file" : RESULTS.has(keyword));
  return [...specifiers].flatMap(([keyword, value]) => (isResult(keyword) && isDesignator(value) ? value : []));
}

export function transfer(run: Run, statement: InputOutput): void {
  const { operation, unit, format, namelist, specifiers, items } = statement;
  const receive = (target: Expr): void => {
    reach(run, target);
    define(run, target);
  };
  const results = resultsOf(statement);
  if (unit)
    (operation === "write" && unit.type.category === "character" ? receive : (expr: Expr) => evaluate(run, expr))(unit);
  if (typeof format === "object") evaluate(run, format);
  for (const value of specifiers.values()) if (!results.includes(value)) evaluate(run, value);
  eachItem(run, items, (item) =>
    operation === "read" ? receive(item) : operation === "write" ? evaluate(run, item) : reach(run, item),
  );
  for (const { variable } of namelist?.members ?? []) {
    noteStatRead(run, variable);
    if (operation !== "read") continue;
    const place = run.places.of(variable);
    forgetUnset(run, (array) => array === place);
    (holdsStorage(variable) ? forgetParts : forget)(run.state, place);
  }
  results.forEach(receive);
}
