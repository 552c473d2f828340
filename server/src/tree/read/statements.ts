import type * as ts from "typescript";
import type { Declarator, ImportedName, Member, Modifier, Statement } from "../nodes.js";
import { closingComments, commentsAfter, trailingComment } from "./comments.js";
import { orForeign, outsideSubset, spanOf, sparse, type ReadContext } from "./context.js";
import { readExpression, readName, readPattern, readSignature } from "./expressions.js";
import { readType } from "./types.js";

function modifiersOf({ api, file }: ReadContext, node: ts.Node): string[] {
  if (api.canHaveDecorators(node) && api.getDecorators(node)) outsideSubset();
  return (api.canHaveModifiers(node) ? (api.getModifiers(node) ?? []) : []).map((modifier) => modifier.getText(file));
}

/** The offsets after which a comment can end the first line of a node. */
function endsOfFirstLine({ api, file }: ReadContext, node: ts.Node): number[] {
  const firstLineEnd = file.getLineEndOfPosition(node.getStart(file));
  const offsets: number[] = [];
  const gather = (part: ts.Node): void => {
    if (part.pos > firstLineEnd) return;
    const list = api.isBlock(part)
      ? part.statements
      : api.isCaseBlock(part)
        ? part.clauses
        : api.isClassDeclaration(part)
          ? part.members
          : undefined;
    if (list && list.pos <= firstLineEnd) offsets.push(list.pos);
    else if (!api.isExpression(part)) api.forEachChild(part, gather);
  };
  gather(node);
  return [...offsets, node.end];
}

function placed<T extends object>(ctx: ReadContext, node: ts.Node, read: T): T {
  const comments = { ...commentsAfter(ctx, node.pos), ...trailingComment(ctx, endsOfFirstLine(ctx, node)) };
  return { ...read, ...comments, span: spanOf(ctx, node) };
}

function keywordOf({ api }: ReadContext, { flags }: ts.VariableDeclarationList): "const" | "let" {
  const kind = flags & api.NodeFlags.BlockScoped;
  return kind === api.NodeFlags.Const ? "const" : kind === api.NodeFlags.Let ? "let" : outsideSubset();
}

function readDeclaration(ctx: ReadContext, list: ts.VariableDeclarationList): Statement {
  const declarators = list.declarations.map(({ name, type, exclamationToken, initializer }): Declarator => {
    const value = initializer && readExpression(ctx, initializer);
    return {
      target: readPattern(ctx, name),
      ...sparse({ type: type && readType(ctx, type), definite: !!exclamationToken, value }),
    };
  });
  return { kind: "declaration", keyword: keywordOf(ctx, list), declarators };
}

function readBody(ctx: ReadContext, node: ts.Statement): Statement[] {
  if (ctx.api.isBlock(node)) return readStatements(ctx, node.statements);
  // The comments on its line belong to the statement that holds it.
  return [{ ...readBare(ctx, node), span: spanOf(ctx, node) }];
}

function readLoop(ctx: ReadContext, node: ts.IterationStatement): Statement {
  const { api } = ctx;
  const parts = { body: readBody(ctx, node.statement), ...sparse({ compact: !api.isBlock(node.statement) }) };
  if (api.isWhileStatement(node) || api.isDoStatement(node))
    return {
      kind: api.isDoStatement(node) ? "do-while" : "while",
      test: readExpression(ctx, node.expression),
      ...parts,
    };
  if (api.isForOfStatement(node) && !node.awaitModifier && api.isVariableDeclarationList(node.initializer)) {
    const target = readPattern(ctx, node.initializer.declarations[0].name);
    return {
      kind: "for-of",
      keyword: keywordOf(ctx, node.initializer),
      target,
      values: readExpression(ctx, node.expression),
      ...parts,
    };
  }
  if (!api.isForStatement(node)) return outsideSubset();
  const { initializer, condition, incrementor } = node;
  const start: Statement | undefined =
    initializer &&
    (api.isVariableDeclarationList(initializer)
      ? readDeclaration(ctx, initializer)
      : { kind: "expression", expression: readExpression(ctx, initializer) });
  const [test, step] = [condition, incrementor].map((part) => part && readExpression(ctx, part));
  return { kind: "for", ...sparse({ start, test, step }), ...parts };
}

function readControl(ctx: ReadContext, node: ts.Statement): Statement | undefined {
  const { api } = ctx;
  if (api.isIterationStatement(node, false)) return readLoop(ctx, node);
  if (api.isBlock(node)) return { kind: "block", body: readBody(ctx, node) };
  if (api.isLabeledStatement(node))
    return {
      kind: "labelled",
      label: node.label.text,
      statement: { ...readBare(ctx, node.statement), span: spanOf(ctx, node.statement) },
    };
  if (api.isBreakOrContinueStatement(node))
    return { kind: api.isBreakStatement(node) ? "break" : "continue", ...sparse({ label: node.label?.text }) };
  if (api.isReturnStatement(node))
    return { kind: "return", ...sparse({ value: node.expression && readExpression(ctx, node.expression) }) };
  if (api.isThrowStatement(node)) return { kind: "throw", value: readExpression(ctx, node.expression) };
  if (api.isIfStatement(node)) {
    const rest = {
      no: node.elseStatement && readBody(ctx, node.elseStatement),
      compact: !api.isBlock(node.thenStatement),
    };
    return {
      kind: "if",
      test: readExpression(ctx, node.expression),
      yes: readBody(ctx, node.thenStatement),
      ...sparse(rest),
    };
  }
  if (api.isSwitchStatement(node)) {
    const clauses = node.caseBlock.clauses.map((clause) => ({
      ...commentsAfter(ctx, clause.pos),
      ...trailingComment(ctx, [clause.statements.pos]),
      ...sparse({ test: api.isCaseClause(clause) ? readExpression(ctx, clause.expression) : undefined }),
      body: clause.statements.map((statement) => placed(ctx, statement, readBare(ctx, statement))),
    }));
    clauses.at(-1)?.body.push(...closingComments(ctx, node.caseBlock.clauses.end));
    return { kind: "switch", subject: readExpression(ctx, node.expression), clauses };
  }
  if (!api.isTryStatement(node)) return undefined;
  const { catchClause, finallyBlock } = node;
  const name = catchClause?.variableDeclaration && readName(ctx, catchClause.variableDeclaration.name);
  const caught = catchClause && { ...sparse({ name }), body: readBody(ctx, catchClause.block) };
  return {
    kind: "try",
    body: readBody(ctx, node.tryBlock),
    ...sparse({ caught, finally: finallyBlock && readBody(ctx, finallyBlock) }),
  };
}

function readMember(ctx: ReadContext, node: ts.ClassElement): Member {
  const { api } = ctx;
  const listed = modifiersOf(ctx, node);
  if (listed.includes("accessor")) outsideSubset();
  const modifiers = listed.length > 0 ? (listed as Modifier[]) : undefined;
  const name = api.isConstructorDeclaration(node) ? "constructor" : readName(ctx, node.name ?? outsideSubset());
  if (api.isPropertyDeclaration(node)) {
    const value = node.initializer && readExpression(ctx, node.initializer);
    return {
      kind: "field",
      name,
      ...sparse({ modifiers, type: node.type && readType(ctx, node.type), optional: !!node.questionToken, value }),
    };
  }
  if (!api.isMethodDeclaration(node) && !api.isConstructorDeclaration(node) && !api.isAccessor(node))
    return outsideSubset();
  const kind = api.isGetAccessor(node) ? "get" : api.isSetAccessor(node) ? "set" : "method";
  return {
    kind,
    name,
    ...readSignature(ctx, node),
    ...sparse({ modifiers, body: node.body && readBody(ctx, node.body) }),
  };
}

function readLink(ctx: ReadContext, node: ts.ImportDeclaration | ts.ExportDeclaration): Statement {
  const { api } = ctx;
  const from = node.moduleSpecifier && readName(ctx, node.moduleSpecifier);
  const isImport = api.isImportDeclaration(node);
  const list = isImport ? node.importClause?.namedBindings : node.exportClause;
  const allTypes = isImport ? node.importClause?.phaseModifier === api.SyntaxKind.TypeKeyword : node.isTypeOnly;
  if (node.attributes || (isImport && node.importClause?.name) || (list && api.isNamespaceExport(list)))
    outsideSubset();
  if (list && api.isNamespaceImport(list))
    return { kind: "import", from: from as string, names: [], namespace: list.name.text };
  const names = [...(list?.elements ?? [])].map(({ propertyName, name, isTypeOnly }): ImportedName => {
    const [before, after] = [(propertyName ?? name).text, name.text];
    return {
      name: isImport ? before : after,
      local: isImport ? after : before,
      ...sparse({ typeOnly: allTypes || isTypeOnly }),
    };
  });
  if (list && names.length === 0 && from !== undefined) outsideSubset();
  return isImport ? { kind: "import", from: from as string, names } : { kind: "export", ...sparse({ from }), names };
}

function readDefinition(ctx: ReadContext, node: ts.Statement): Statement {
  const { api } = ctx;
  const modifiers = modifiersOf(ctx, node);
  if (modifiers.some((modifier) => modifier !== "export" && modifier !== "abstract")) outsideSubset();
  const flags = sparse({ exported: modifiers.includes("export") });
  if (api.isVariableStatement(node)) return { ...readDeclaration(ctx, node.declarationList), ...flags };
  if (api.isTypeAliasDeclaration(node) && !node.typeParameters)
    return { kind: "type", name: node.name.text, type: readType(ctx, node.type), ...flags };
  if (api.isFunctionDeclaration(node) && node.name)
    return {
      kind: "function",
      name: node.name.text,
      ...readSignature(ctx, node),
      ...sparse({ body: node.body && readBody(ctx, node.body) }),
      ...flags,
    };
  if (!api.isClassDeclaration(node) || !node.name || node.typeParameters) return outsideSubset();
  const [heritage, ...more] = node.heritageClauses ?? [];
  if (more.length > 0 || heritage?.token === api.SyntaxKind.ImplementsKeyword || heritage?.types[0].typeArguments)
    outsideSubset();
  const members = node.members.map((member) =>
    placed(
      ctx,
      member,
      orForeign(ctx, member, () => readMember(ctx, member)),
    ),
  );
  const parent = heritage && readExpression(ctx, heritage.types[0].expression);
  return {
    kind: "class",
    name: node.name.text,
    members,
    ...sparse({ abstract: modifiers.includes("abstract"), parent }),
    ...flags,
  };
}

function readBare(ctx: ReadContext, node: ts.Statement): Statement {
  const { api } = ctx;
  return orForeign(ctx, node, (): Statement => {
    if (api.isExpressionStatement(node))
      return { kind: "expression", expression: readExpression(ctx, node.expression) };
    if (api.isEmptyStatement(node)) return { kind: "empty" };
    if (api.isImportDeclaration(node) || api.isExportDeclaration(node)) return readLink(ctx, node);
    return readControl(ctx, node) ?? readDefinition(ctx, node);
  });
}

export function readStatements(ctx: ReadContext, nodes: ts.NodeArray<ts.Statement>): Statement[] {
  return [...nodes.map((node) => placed(ctx, node, readBare(ctx, node))), ...closingComments(ctx, nodes.end)];
}
