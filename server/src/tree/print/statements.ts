import type { Clause, Expression, Statement, StatementOf } from "../nodes.js";
import { hasComments, printIndented, printTrailing } from "./comments.js";
import { printClass, printDeclaration, printLink } from "./definitions.js";
import { printExpression, printForeign, printOpening, printValue } from "./expressions.js";
import type { Output } from "./output.js";
import { LEVEL } from "./precedence.js";
import { printPattern, printSignature, printType } from "./types.js";

function isOnlyType(node: Statement): boolean {
  if (node.kind === "import") return node.names.length > 0 && node.names.every(({ typeOnly }) => typeOnly);
  return node.kind === "type" || (node.kind === "function" && !node.body);
}

export function printStatement(out: Output, node: Statement): void {
  if (node.kind === "empty" || (!out.withTypes && isOnlyType(node))) return;
  out.startLine();
  if (node.exported) out.write("export ");
  printBare(out, node, node.trailing);
}

/** `trailing` is the comment that follows the opening brace. */
export function printBlock(out: Output, body: readonly Statement[], trailing?: string): void {
  out.write("{");
  printTrailing(out, trailing);
  printIndented(out, body, printStatement);
  out.startLine();
  out.write("}");
}

/** Whether a body can stand without braces. */
export function isLoneAction(body: readonly Statement[]): boolean {
  const [only] = body;
  if (body.length !== 1 || hasComments(only)) return false;
  if (only.kind === "if") return !only.no && Boolean(only.compact) && isLoneAction(only.yes);
  if ("compact" in only) return Boolean(only.compact) && isLoneAction(only.body);
  return ["expression", "return", "break", "continue", "throw"].includes(only.kind);
}

function printBody(out: Output, body: readonly Statement[], compact?: boolean, trailing?: string): void {
  out.write(" ");
  if (compact && isLoneAction(body)) printBare(out, body[0], trailing);
  else printBlock(out, body, trailing);
}

function printHead(out: Output, keyword: string, expression: Expression): void {
  out.write(`${keyword} (`);
  printExpression(out, expression);
  out.write(")");
}

function printIf(out: Output, first: StatementOf<"if">, trailing: string | undefined): void {
  const { origin } = out;
  // A chain can have thousands of arms, so this is a loop.
  for (let node = first; ; trailing = undefined) {
    const { test, yes, no, compact } = node;
    printHead(out, "if", test);
    const isBare = compact && isLoneAction(yes) && !(no && "compact" in yes[0]);
    const next = no?.length === 1 && no[0].kind === "if" && !hasComments(no[0]) ? no[0] : undefined;
    const continues = next !== undefined && (isBare || !next.compact);
    out.write(" ");
    if (isBare) printBare(out, yes[0], trailing);
    else {
      out.write("{");
      printTrailing(out, trailing);
      printIndented(out, yes, printStatement);
    }
    if (continues) out.origin = next.origin ?? origin;
    if (!isBare || no) out.startLine();
    if (!isBare) out.write(no ? "} " : "}");
    if (!no) break;
    out.write(continues ? "else " : "else");
    if (!continues) {
      printBody(out, no, isBare);
      break;
    }
    node = next;
  }
  out.origin = origin;
}

function printFor(out: Output, { start, test, step }: StatementOf<"for">): void {
  out.write("for (");
  if (start?.kind === "declaration") printDeclaration(out, start);
  else if (start?.kind === "expression") printExpression(out, start.expression);
  for (const part of [test, step]) {
    out.write(part ? "; " : ";");
    if (part) printExpression(out, part);
  }
  out.write(")");
}

function printClause(out: Output, { test, body, trailing }: Clause): void {
  out.startLine();
  out.write(test ? "case " : "default");
  if (test) printExpression(out, test);
  out.write(":");
  const [only] = body;
  if (body.length === 1 && only.kind === "block" && !only.leading && trailing === undefined)
    return printBody(out, only.body, false, only.trailing);
  printTrailing(out, trailing);
  printIndented(out, body, printStatement);
}

function printTry(out: Output, node: StatementOf<"try">, trailing: string | undefined): void {
  out.write("try ");
  printBlock(out, node.body, trailing);
  if (node.caught) {
    out.write(node.caught.name ? ` catch (${node.caught.name}) ` : " catch ");
    printBlock(out, node.caught.body);
  }
  if (!node.finally) return;
  out.write(" finally ");
  printBlock(out, node.finally);
}

/** Prints a statement from where the line has got to. */
function printBare(out: Output, node: Statement, trailing: string | undefined): void {
  switch (node.kind) {
    case "block":
      return printBlock(out, node.body, trailing);
    case "if":
      return printIf(out, node, trailing);
    case "for":
      printFor(out, node);
      return printBody(out, node.body, node.compact, trailing);
    case "for-of":
      out.write(`for (${node.keyword} `);
      printPattern(out, node.target);
      out.write(" of ");
      printValue(out, node.values);
      out.write(")");
      return printBody(out, node.body, node.compact, trailing);
    case "while":
      printHead(out, "while", node.test);
      return printBody(out, node.body, node.compact, trailing);
    case "switch":
      printHead(out, "switch", node.subject);
      out.write(" {");
      printTrailing(out, trailing);
      printIndented(out, node.clauses, printClause);
      out.startLine();
      return out.write("}");
    case "labelled":
      out.write(`${node.label}: `);
      return printBare(out, node.statement, trailing);
    case "try":
      return printTry(out, node, trailing);
    case "class":
      return printClass(out, node);
    case "foreign":
      printForeign(out, node.text);
      return printTrailing(out, trailing);
    case "function":
      out.write(`function ${node.name}`);
      printSignature(out, node);
      if (node.body) return printBody(out, node.body, false, trailing);
      break;
    default:
      printSimple(out, node);
  }
  out.write(";");
  printTrailing(out, trailing);
}

/** Prints a statement that ends in a semicolon, without that. */
function printSimple(out: Output, node: Statement): void {
  switch (node.kind) {
    case "expression":
      return printOpening(out, node.expression, LEVEL.comma);
    case "declaration":
      return printDeclaration(out, node);
    case "do-while":
      out.write("do");
      printBody(out, node.body, node.compact);
      if (node.test.origin) out.origins[out.origins.length - 1] = node.test.origin;
      return printHead(out, " while", node.test);
    case "break":
    case "continue":
      return out.write(node.label ? `${node.kind} ${node.label}` : node.kind);
    case "return":
    case "throw":
      out.write(node.value ? `${node.kind} ` : node.kind);
      return node.value && printExpression(out, node.value);
    case "type":
      out.write(`type ${node.name} = `);
      return printType(out, node.type);
    case "import":
    case "export":
      return printLink(out, node);
  }
}
