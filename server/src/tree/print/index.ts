// Writes a tree as text: indented, with one statement on each line however long, and parentheses by precedence.
import type { Location } from "../../source/source.js";
import type { Expression, Module, Type } from "../nodes.js";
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

function print({ body }: Pick<Module, "body">, withTypes: boolean): Printed {
  const out = new Output(withTypes);
  printIndented(out, body, printStatement, "");
  out.startLine();
  return { code: out.code, origins: out.origins };
}

export function printTypeScript(module: Pick<Module, "body">): Printed {
  return print(module, true);
}

/** The same code without its types and comments. Foreign code is printed as it was read. */
export function printJavaScript(module: Pick<Module, "body">): Printed {
  return print(module, false);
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
