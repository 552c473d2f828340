import {
  assignTo,
  binary,
  call,
  conditional,
  list,
  named,
  parameter,
  quote,
  unary,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { declaration, statementOf } from "../../tree/build/statements.js";
import type { Expression, Module, Statement, StatementOf } from "../../tree/nodes.js";

const KEEP = named("$keep");

function valueIfDeclared(name: string): Expression {
  return conditional(binary(unary("typeof", named(name)), "===", quote("undefined")), UNDEFINED, named(name));
}

function keeping(main: StatementOf<"function">, names: readonly string[]): Statement {
  // The declarations move above the `try`, so that its `finally` sees them.
  const hoisted: Statement[] = [];
  const body = (main.body ?? []).flatMap((statement): Statement[] => {
    if (statement.kind !== "declaration") return [statement];
    return statement.declarators.flatMap(({ target, value }): Statement[] => {
      if (target.kind !== "name") return [{ ...statement, declarators: [{ target, value }] }];
      hoisted.push(declaration("let", named(target.name)));
      return value ? [{ ...statementOf(assignTo(named(target.name), value)), origin: statement.origin }] : [];
    });
  });
  const report = statementOf(call(KEEP, list(names.map(valueIfDeclared))));
  return { ...main, parameters: [parameter(KEEP)], body: [...hoisted, { kind: "try", body, finally: [report] }] };
}

/**
 * Gives the translated main program a parameter, which it calls with the values of these variables however it ends.
 * A closure over them would be simpler, but would move them from registers to the heap.
 */
export function keepingLocals(module: Module, names: readonly string[]): Module {
  const body = module.body.map((each) =>
    each.kind === "function" && each.name === "main" ? keeping(each, names) : each,
  );
  return { ...module, body };
}
