import type { Parameter, Pattern, Signature, Type } from "../nodes.js";
import { printValue } from "./expressions.js";
import type { Output } from "./output.js";
import { spellKey } from "./spelling.js";

function printPart(out: Output, type: Type, mayBeUnion: boolean): void {
  const isLoose = type.kind === "spelled" ? /=>|[|&?]|^\w+ /.test(type.text) : type.kind === "callable";
  const isEnclosed =
    isLoose || (!mayBeUnion && (type.kind === "union" || type.kind === "typeof" || "readonly" in type));
  if (isEnclosed) out.write("(");
  printType(out, type);
  if (isEnclosed) out.write(")");
}

export function printTypeArguments(out: Output, args: readonly Type[] | undefined): void {
  if (!args || !out.withTypes) return;
  out.write("<");
  out.separated(args, printType);
  out.write(">");
}

export function printType(out: Output, type: Type): void {
  switch (type.kind) {
    case "named":
      out.write(type.name);
      return printTypeArguments(out, type.args);
    case "union":
      return type.members.forEach((member, index) => {
        if (index > 0) out.write(" | ");
        printPart(out, member, true);
      });
    case "list":
      if (type.readonly) out.write("readonly ");
      printPart(out, type.element, false);
      return out.write("[]");
    case "tuple":
      out.write("[");
      out.separated(type.elements, printType);
      return out.write("]");
    case "typeof":
      return out.write(`typeof ${type.name}`);
    case "record":
      type.fields.forEach((field, index) => {
        out.write(`${index === 0 ? "{ " : "; "}${spellKey(field.name)}${field.optional ? "?" : ""}: `);
        printType(out, field.type);
      });
      return out.write(type.fields.length === 0 ? "{}" : " }");
    case "callable":
      printSignature(out, { parameters: type.parameters });
      out.write(" => ");
      return printType(out, type.result);
    case "spelled":
      return out.write(type.text);
  }
}

export function printAnnotation(out: Output, type: Type | undefined): void {
  if (!type || !out.withTypes) return;
  out.write(": ");
  printType(out, type);
}

export function printPattern(out: Output, pattern: Pattern): void {
  if (pattern.kind === "name") return out.write(pattern.name);
  out.write(pattern.kind === "list" ? "[" : "{ ");
  if (pattern.kind === "list") out.separated(pattern.items, printPattern);
  else
    out.separated(pattern.fields, (_, { name, target }) => {
      if (target.kind !== "name" || target.name !== name) out.write(`${spellKey(name)}: `);
      printPattern(out, target);
    });
  out.write(pattern.kind === "list" ? "]" : " }");
}

function printParameter(out: Output, { target, type, optional, rest, value }: Parameter): void {
  if (rest) out.write("...");
  printPattern(out, target);
  if (optional && out.withTypes) out.write("?");
  printAnnotation(out, type);
  if (!value) return;
  out.write(" = ");
  printValue(out, value);
}

export function printSignature(out: Output, { typeParameters, parameters, result }: Signature): void {
  out.write(typeParameters && out.withTypes ? `<${typeParameters}>(` : "(");
  out.separated(parameters, printParameter);
  out.write(")");
  printAnnotation(out, result);
}
