// The intrinsic subroutines that a kernel has.
import type { Expr, IntrinsicStatement } from "../../semantics/model/index.js";
import { arrow, member, named } from "../../tree/build/expressions.js";
import { declaration, returning } from "../../tree/build/statements.js";
import { standIn } from "../emit/stand-ins.js";
import { kindOf, zeroOf } from "../expressions/types.js";
import { writeIntrinsicCall } from "../actions/calls.js";
import { compileMoveAlloc } from "./allocation.js";
import { forEachPosition } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { cellOf, entityOf, operandOf } from "./designators.js";
import { type Cell, type Entity, locationOf, representationOf, unsuited } from "./entities.js";
import { callOut } from "./imports.js";

function compileRandomNumber(k: Compilation, harvest: Expr): void {
  const { type } = harvest;
  const fill = (cell: Entity): void =>
    (cell as Cell).set([
      callOut(k, [], representationOf(type).type, (ctx) => arrow([], ctx.call("randomNumber", kindOf(type)))),
    ]);
  if (harvest.rank === 0) return fill(entityOf(k, harvest));
  const array = operandOf(k, harvest);
  forEachPosition(k, array.dimensions, (position) => fill(array.at(locationOf(array, position))));
}

/** The kinds of all the arguments decide the units, so TypeScript makes the whole call for each of them. */
function compileClock(k: Compilation, statement: IntrinsicStatement): void {
  const keywords = [...statement.args];
  keywords.forEach(([, target], index) => {
    const value = callOut(k, [], representationOf(target.type).type, (ctx) =>
      ctx.arrow([], () => {
        const args = new Map(
          keywords.map(([keyword, { type }], n) => [keyword, standIn(named(`_${n}`), type, 0, { isRef: true })]),
        );
        keywords.forEach(([, { type }], n) =>
          ctx.statement(declaration("const", named(`_${n}`), ctx.call("ref", zeroOf(ctx, type)))),
        );
        writeIntrinsicCall(ctx, { ...statement, args });
        ctx.statement(returning(member(named(`_${index}`), "value")));
      }),
    );
    cellOf(k, target).set([value]);
  });
}

export function compileSubroutine(k: Compilation, statement: IntrinsicStatement): void {
  const { name, args } = statement;
  if (name === "move_alloc") compileMoveAlloc(k, args);
  else if (name === "random_number") compileRandomNumber(k, args.get("harvest") ?? unsuited());
  else if (name === "cpu_time" || name === "system_clock") compileClock(k, statement);
  else unsuited();
}
