// Declarations, classes, imports and exports.
import type { Declarator, ImportedName, Member, StatementOf } from "../nodes.js";
import { printIndented, printTrailing } from "./comments.js";
import { printExpression, printForeign, printValue } from "./expressions.js";
import type { Output } from "./output.js";
import { LEVEL } from "./precedence.js";
import { spellKey, spellString } from "./spelling.js";
import { printBlock } from "./statements.js";
import { printAnnotation, printPattern, printSignature } from "./types.js";

function printInitialised(out: Output, { type, value }: Pick<Declarator, "type" | "value">): void {
  printAnnotation(out, type);
  if (!value) return;
  out.write(" = ");
  printValue(out, value);
}

function printDeclarator(out: Output, declarator: Declarator): void {
  printPattern(out, declarator.target);
  if (declarator.definite && out.withTypes) out.write("!");
  printInitialised(out, declarator);
}

export function printDeclaration(out: Output, { keyword, declarators }: StatementOf<"declaration">): void {
  out.write(`${keyword} `);
  out.separated(declarators, printDeclarator);
}

function isOnlyType(member: Member): boolean {
  if (member.kind === "foreign") return false;
  if (member.kind !== "field") return !member.body;
  return member.modifiers?.some((modifier) => modifier === "declare" || modifier === "abstract") ?? false;
}

function printMember(out: Output, member: Member): void {
  if (!out.withTypes && isOnlyType(member)) return;
  out.startLine();
  if (member.kind === "foreign") {
    printForeign(out, member.text);
    return printTrailing(out, member.trailing);
  }
  for (const modifier of member.modifiers ?? []) if (out.withTypes || modifier === "static") out.write(`${modifier} `);
  if (member.kind === "get" || member.kind === "set") out.write(`${member.kind} `);
  out.write(spellKey(member.name));
  if (member.kind === "field") {
    if (member.optional && out.withTypes) out.write("?");
    printInitialised(out, member);
  } else {
    printSignature(out, member);
    if (member.body) {
      out.write(" ");
      return printBlock(out, member.body, member.trailing);
    }
  }
  out.write(";");
  printTrailing(out, member.trailing);
}

export function printClass(out: Output, node: StatementOf<"class">): void {
  out.write(`${node.abstract && out.withTypes ? "abstract " : ""}class ${node.name}`);
  if (node.parent) {
    out.write(" extends ");
    printExpression(out, node.parent, LEVEL.primary);
  }
  out.write(" {");
  printTrailing(out, node.trailing);
  printIndented(out, node.members, printMember);
  out.startLine();
  out.write("}");
}

/** An import or an export, without its semicolon. */
export function printLink(out: Output, node: StatementOf<"import" | "export">): void {
  const names = node.names.filter(({ typeOnly }) => out.withTypes || !typeOnly);
  const allTypes = names.length > 0 && names.every(({ typeOnly }) => typeOnly);
  const item = ({ name, local, typeOnly }: ImportedName): string => {
    const renamed = name === local ? name : node.kind === "import" ? `${name} as ${local}` : `${local} as ${name}`;
    return typeOnly && !allTypes ? `type ${renamed}` : renamed;
  };
  const listed = names.length === 0 ? "{}" : `${allTypes ? "type " : ""}{ ${names.map(item).join(", ")} }`;
  if (node.from === undefined) return out.write(`export ${listed}`);
  const from = spellString(node.from);
  if (node.kind === "export") out.write(`export ${node.names.length === 0 ? "*" : listed} from ${from}`);
  else if (node.namespace) out.write(`import * as ${node.namespace} from ${from}`);
  else out.write(names.length === 0 ? `import ${from}` : `import ${listed} from ${from}`);
}
