import type * as ts from "typescript";
import type {
  BinaryOperator,
  Expression,
  ExpressionOf,
  Parameter,
  Pattern,
  Signature,
  UnaryOperator,
} from "../nodes.js";
import { spellString } from "../print/spelling.js";
import { orForeign, outsideSubset, spanOf, sparse, type ReadContext } from "./context.js";
import { readStatements } from "./statements.js";
import { readType } from "./types.js";

const COMPARISONS = ["===", "!==", "==", "!=", "<=", ">="];

export function readName({ api }: ReadContext, name: ts.Node): string {
  return api.isIdentifier(name) || api.isStringLiteral(name) || api.isNumericLiteral(name)
    ? name.text
    : outsideSubset();
}

export function readPattern(ctx: ReadContext, node: ts.BindingName): Pattern {
  const { api } = ctx;
  if (api.isIdentifier(node)) return { kind: "name", name: node.text };
  const parts = [...node.elements].map((element) =>
    api.isBindingElement(element) && !element.initializer && !element.dotDotDotToken ? element : outsideSubset(),
  );
  if (api.isArrayBindingPattern(node)) return { kind: "list", items: parts.map(({ name }) => readPattern(ctx, name)) };
  const fields = parts.map(({ propertyName, name }) => ({
    name: readName(ctx, propertyName ?? name),
    target: readPattern(ctx, name),
  }));
  return { kind: "record", fields };
}

export function readSignature(ctx: ReadContext, node: ts.FunctionLikeDeclaration): Signature {
  const isAsync = ctx.api.getModifiers(node)?.some(({ kind }) => kind === ctx.api.SyntaxKind.AsyncKeyword);
  if (isAsync || node.asteriskToken) outsideSubset();
  const parameters = node.parameters.map(
    ({ name, type, initializer, questionToken, dotDotDotToken, modifiers }): Parameter => {
      if (modifiers || name.getText(ctx.file) === "this") outsideSubset();
      const value = initializer && readExpression(ctx, initializer);
      const parts = { type: type && readType(ctx, type), optional: !!questionToken, rest: !!dotDotDotToken, value };
      return { target: readPattern(ctx, name), ...sparse(parts) };
    },
  );
  const typeParameters = node.typeParameters?.map((each) => each.getText(ctx.file)).join(", ");
  return { parameters, ...sparse({ typeParameters, result: node.type && readType(ctx, node.type) }) };
}

function readLiteral({ api, file }: ReadContext, node: ts.Expression): Expression | undefined {
  const { SyntaxKind } = api;
  if (api.isIdentifier(node)) return { kind: "name", name: node.text };
  if (api.isStringLiteral(node)) {
    const text = node.getText(file);
    return {
      kind: "string",
      value: node.text,
      ...sparse({ text: text === spellString(node.text) ? undefined : text }),
    };
  }
  if (api.isBigIntLiteral(node)) return { kind: "bigint", value: BigInt(node.text.slice(0, -1)) };
  if (api.isNumericLiteral(node)) {
    const [value, text] = [Number(node.text), node.getText(file)];
    return { kind: "number", value, ...sparse({ text: text === String(value) ? undefined : text }) };
  }
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return { kind: "boolean", value: node.kind === SyntaxKind.TrueKeyword };
  const keyword = api.tokenToString(node.kind);
  return keyword === "null" || keyword === "this" || keyword === "super" ? { kind: keyword } : undefined;
}

function readOperation(ctx: ReadContext, node: ts.Expression): Expression | undefined {
  const { api } = ctx;
  const read = (part: ts.Expression): Expression => readExpression(ctx, part);
  if (api.isPrefixUnaryExpression(node) || api.isPostfixUnaryExpression(node)) {
    const operator = api.tokenToString(node.operator);
    if (operator !== "++" && operator !== "--")
      return { kind: "unary", operator: operator as UnaryOperator, operand: read(node.operand) };
    return {
      kind: "update",
      operator,
      target: read(node.operand),
      ...sparse({ prefix: api.isPrefixUnaryExpression(node) }),
    };
  }
  if (api.isTypeOfExpression(node) || api.isVoidExpression(node))
    return { kind: "unary", operator: api.isVoidExpression(node) ? "void" : "typeof", operand: read(node.expression) };
  if (api.isConditionalExpression(node))
    return { kind: "conditional", test: read(node.condition), yes: read(node.whenTrue), no: read(node.whenFalse) };
  if (api.isAsExpression(node)) return { kind: "cast", operand: read(node.expression), type: readType(ctx, node.type) };
  if (api.isNonNullExpression(node)) return { kind: "non-null", operand: read(node.expression) };
  if (api.isSpreadElement(node)) return { kind: "spread", operand: read(node.expression) };
  if (!api.isBinaryExpression(node)) return undefined;
  const spelled = api.tokenToString(node.operatorToken.kind) as string;
  const [left, right] = [read(node.left), read(node.right)];
  if (!spelled.endsWith("=") || COMPARISONS.includes(spelled))
    return { kind: "binary", operator: spelled as BinaryOperator, left, right };
  const operator = (spelled.slice(0, -1) || undefined) as ExpressionOf<"assign">["operator"];
  return { kind: "assign", ...sparse({ operator }), target: left, value: right };
}

function readComposite(ctx: ReadContext, node: ts.Expression): Expression {
  const { api } = ctx;
  const read = (part: ts.Expression): Expression => readExpression(ctx, part);
  if (api.isArrayLiteralExpression(node)) return { kind: "list", items: node.elements.map(read) };
  if (api.isObjectLiteralExpression(node)) {
    const fields = node.properties.map((field) => {
      if (api.isSpreadAssignment(field))
        return { name: "", value: { kind: "spread", operand: read(field.expression) } as const };
      if (api.isPropertyAssignment(field)) return { name: readName(ctx, field.name), value: read(field.initializer) };
      const isPlain = api.isShorthandPropertyAssignment(field) && !field.objectAssignmentInitializer;
      return isPlain ? { name: field.name.text, value: read(field.name) } : outsideSubset();
    });
    return { kind: "record", fields };
  }
  if (api.isArrowFunction(node)) {
    const body = api.isBlock(node.body) ? readStatements(ctx, node.body.statements) : read(node.body);
    return { kind: "arrow", ...readSignature(ctx, node), body };
  }
  const isLink =
    api.isPropertyAccessExpression(node) || api.isElementAccessExpression(node) || api.isCallExpression(node);
  if (!isLink && !api.isNewExpression(node)) return outsideSubset();
  // Parentheses end an optional chain, and the tree does not keep them.
  if (api.isParenthesizedExpression(node.expression) && api.isOptionalChain(node.expression.expression))
    outsideSubset();
  const object = read(node.expression);
  const link = sparse({ optional: isLink && !!node.questionDotToken });
  if (api.isPropertyAccessExpression(node)) return { kind: "member", object, name: readName(ctx, node.name), ...link };
  if (api.isElementAccessExpression(node))
    return { kind: "index", object, index: read(node.argumentExpression), ...link };
  const typeArgs = node.typeArguments?.map((type) => readType(ctx, type));
  return {
    kind: isLink ? "call" : "new",
    callee: object,
    args: node.arguments?.map(read) ?? [],
    ...sparse({ typeArgs }),
    ...link,
  };
}

export function readExpression(ctx: ReadContext, node: ts.Expression): Expression {
  if (ctx.api.isParenthesizedExpression(node)) return readExpression(ctx, node.expression);
  const read = orForeign(
    ctx,
    node,
    () => readLiteral(ctx, node) ?? readOperation(ctx, node) ?? readComposite(ctx, node),
  );
  return { ...read, span: spanOf(ctx, node) };
}
