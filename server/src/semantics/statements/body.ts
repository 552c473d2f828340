// Checks the executable part of a scope.
import { isOpenMpHeader } from "../../source/options.js";
import type { Span, Trivia } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { isSpecification } from "../declarations/collect.js";
import { finish } from "../declarations/finish.js";
import type { Block, Statement } from "../model/index.js";
import type { Body, CheckedScope } from "../scope.js";
import { branchTargetsOf, walkStatements } from "../walk.js";
import { checkAction } from "./actions.js";
import { checkConstruct } from "./constructs.js";
import { addData } from "./data.js";

/** Where a statement stands. */
export interface Surroundings {
  context: Context;
  /** Of the nearest scope. Its formats are those of the routine. */
  body: Body;
  /** The constructs around it, the innermost last. */
  around: Statement[];
}

export type Base = Span & Trivia & { label?: number };

export function baseOf({ start, end, label, leading, trailing, blankBefore }: ast.Statement): Base {
  return { start, end, label, leading, trailing, blankBefore };
}

function checkSpecification(node: ast.Specification, place: Surroundings, isInBody: boolean): Statement | undefined {
  const { context, body } = place;
  if (node.kind === "format" && node.label !== undefined) body.formats.set(node.label, node.text);
  else if (node.kind === "data" || node.kind === "declaration") addData(node, context, body.data, !isInBody);
  if (!isInBody) return undefined;
  if (node.kind === "missing-include")
    return isOpenMpHeader(node.name) ? undefined : { kind: "unknown", ...baseOf(node) };
  if (node.kind !== "format" && node.kind !== "data") {
    context.error(node, "A declaration cannot follow an executable statement");
    return undefined;
  }
  return node.label !== undefined || node.leading?.length || node.trailing
    ? { kind: "continue", ...baseOf(node) }
    : undefined;
}

function checkStatement(node: ast.Executable | ast.Unreadable, place: Surroundings): Statement {
  if (node.kind === "error") return { kind: "unknown", ...baseOf(node) };
  const depth = place.around.length;
  try {
    return "header" in node ? checkConstruct(node, place) : checkAction(node, place);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    place.around.length = depth;
    place.context.scope.file.report("limit", node, "This statement is too large or too deeply nested to be checked");
    return { kind: "unknown", ...baseOf(node) };
  }
}

/** The statements before `firstExecutable` are a specification part. */
export function checkBlock(
  { statements: nodes, closingComments }: ast.Block,
  place: Surroundings,
  firstExecutable = 0,
): Block {
  const statements: Statement[] = [];
  const { context } = place;
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    const isInBody = index >= firstExecutable;
    if (isSpecification(node)) {
      const kept = checkSpecification(node, place, isInBody);
      if (kept) statements.push(kept);
    } else if (context.scope.isModule || context.scope.kind === "block-data") {
      if (node.kind === "error") continue;
      if (place.around.length === 0)
        context.scope.file.report(
          "semantic",
          node,
          `A ${context.scope.kind.replace("-", " ")} cannot hold executable statements`,
        );
      statements.push(checkStatement(node, place));
    } else if (isInBody || node.kind === "entry") statements.push(checkStatement(node, place));
  }
  return { statements, closingComments };
}

function verifyLabels({ block, formats }: Body, context: Context): void {
  const labels = new Set<number>();
  const assigned = new Set<number>();
  const referring: Statement[] = [];
  let isPartlyUnseen = false;
  walkStatements(block, (statement) => {
    if (statement.label !== undefined) labels.add(statement.label);
    if (statement.kind === "assign-label") assigned.add(statement.target);
    else if (statement.kind === "unknown") isPartlyUnseen ||= !statement.operands;
    else if (statement.kind !== "assignment") referring.push(statement);
  });
  for (const statement of referring) {
    if (statement.kind === "assigned-goto" && statement.targets.length === 0) {
      statement.targets = [...assigned].filter((label) => !formats.has(label));
    }
    if (isPartlyUnseen) continue;
    const lacking = branchTargetsOf(statement).find((label) => !labels.has(label));
    if (lacking !== undefined) context.error(statement, `No statement has the label ${lacking}`);
    if (statement.kind === "io" && typeof statement.format === "number" && !formats.has(statement.format)) {
      context.error(statement, `No format statement has the label ${statement.format}`);
    }
  }
}

/** `outer` is given for a `block` construct. */
export function checkBody(scope: CheckedScope, outer?: Surroundings): Body {
  const body: Body = { block: { statements: [] }, data: [], formats: outer?.body.formats ?? new Map() };
  scope.checked = body;
  const { table, context, syntax } = scope;
  finish(table);
  body.block = checkBlock(syntax.body, { context, body, around: outer?.around ?? [] }, table.firstExecutable);
  if (!outer) verifyLabels(body, context);
  for (const { inner } of table.specifics.values())
    if (inner?.kind === "interface") (inner as CheckedScope).checkBody();
  table.reportUntyped();
  return body;
}
