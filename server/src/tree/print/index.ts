// Writes a tree as text: indented, with one statement on each line however long, and parentheses by precedence.
import type { Location } from "../../source/source.js";
import type { Expression, Module, Node, Type } from "../nodes.js";
import { printIndented } from "./comments.js";
import { printExpression } from "./expressions.js";
import { Output } from "./output.js";
import { printStatement } from "./statements.js";
import { printType } from "./types.js";

export { isLoneAction } from "./statements.js";

export interface Printed {
  code: string;
  /** For each line of `code`, from 0, the origin of the statement that it belongs to. */
  origins: (Location | undefined)[];
}

function print({ body }: Pick<Module, "body">, out: Output): Printed {
  printIndented(out, body, printStatement, "");
  out.startLine();
  return { code: out.code, origins: out.origins };
}

export function printTypeScript(module: Pick<Module, "body">): Printed {
  return print(module, new Output(true));
}

/**
 * The same code without its types and comments. Foreign code is printed as it was read. `substitutes` gives the code
 * that is printed in place of some names.
 */
export function printJavaScript(module: Pick<Module, "body">, substitutes?: ReadonlyMap<Node, Expression>): Printed {
  return print(module, new Output(false, substitutes));
}

export function expressionText(expression: Expression): string {
  if (expression.kind === "name") return expression.name;
  const out = new Output(true);
  printExpression(out, expression);
  return out.code;
}

export function typeText(type: Type): string {
  const out = new Output(true);
  printType(out, type);
  return out.code;
}
