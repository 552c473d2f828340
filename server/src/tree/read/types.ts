import type * as ts from "typescript";
import type { Parameter, Type } from "../nodes.js";
import { sparse, type ReadContext } from "./context.js";

function readParameterOfType(ctx: ReadContext, node: ts.ParameterDeclaration): Parameter {
  const flags = { optional: !!node.questionToken, rest: !!node.dotDotDotToken };
  return {
    target: { kind: "name", name: node.name.getText(ctx.file) },
    ...sparse({ type: node.type && readType(ctx, node.type), ...flags }),
  };
}

export function readType(ctx: ReadContext, node: ts.TypeNode): Type {
  const { api, file } = ctx;
  const text = node.getText(file);
  if (api.isParenthesizedTypeNode(node)) return readType(ctx, node.type);
  if (/^[a-z_$][\w$]*$/i.test(text)) return { kind: "named", name: text };
  if (api.isTypeReferenceNode(node)) {
    const args = node.typeArguments?.map((arg) => readType(ctx, arg));
    return { kind: "named", name: node.typeName.getText(file), ...sparse({ args }) };
  }
  if (api.isUnionTypeNode(node)) return { kind: "union", members: node.types.map((member) => readType(ctx, member)) };
  if (api.isTupleTypeNode(node) && node.elements.every((element) => api.isToken(element)))
    return { kind: "tuple", elements: node.elements.map((element) => readType(ctx, element)) };
  if (api.isTypeQueryNode(node) && api.isIdentifier(node.exprName) && !node.typeArguments)
    return { kind: "typeof", name: node.exprName.text };
  if (
    api.isTypeOperatorNode(node) &&
    node.operator === api.SyntaxKind.ReadonlyKeyword &&
    api.isArrayTypeNode(node.type)
  )
    return { kind: "list", element: readType(ctx, node.type.elementType), readonly: true };
  if (api.isArrayTypeNode(node)) return { kind: "list", element: readType(ctx, node.elementType) };
  if (
    api.isFunctionTypeNode(node) &&
    !node.typeParameters &&
    node.parameters.every(({ name }) => api.isIdentifier(name))
  ) {
    const parameters = node.parameters.map((parameter) => readParameterOfType(ctx, parameter));
    return { kind: "callable", parameters, result: readType(ctx, node.type) };
  }
  if (!api.isTypeLiteralNode(node)) return { kind: "spelled", text };
  const fields = node.members.flatMap((member) => {
    if (!api.isPropertySignature(member) || !member.type || member.modifiers || !api.isIdentifier(member.name))
      return [];
    return {
      name: member.name.text,
      type: readType(ctx, member.type),
      ...sparse({ optional: !!member.questionToken }),
    };
  });
  return fields.length === node.members.length ? { kind: "record", fields } : { kind: "spelled", text };
}
