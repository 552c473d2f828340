// The statements that hold others.
import type { Span, Trivia } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import { constantOf } from "../constants/evaluate.js";
import type { Context } from "../context.js";
import { constantInteger, resolveType } from "../expressions/type-specs.js";
import { wholeEntityOf } from "../designators.js";
import { checkLoopControl, loopVariable } from "../expressions/array-constructors.js";
import { convertForAssignment } from "../expressions/conversions.js";
import { checkCondition, checkExpression } from "../expressions/expressions.js";
import { indexVariable, variableNamed } from "../expressions/names.js";
import { valueType } from "../intrinsics/results.js";
import type * as model from "../model/index.js";
import { spanOf } from "../nodes.js";
import type { CheckedScope } from "../scope.js";
import { variable } from "../symbols.js";
import { checkBlock, checkBody, type Surroundings } from "./body.js";

type Construct = Extract<ast.Executable, { header: Span }>;
type Head = Span & Trivia & { label?: number; name?: string; header: Span };

const EMPTY: model.Block = { statements: [] };

/** A construct exists before its blocks do, because an `exit` in them points to it. */
function within<T extends model.Statement>(construct: T, place: Surroundings, fill: (construct: T) => void): T {
  place.around.push(construct);
  fill(construct);
  place.around.pop();
  return construct;
}

function clauseOf({ header, body, leading, trailing, blankBefore }: ast.Clause, place: Surroundings): model.Clause {
  return { header: spanOf(header), leading, trailing, blankBefore, body: checkBlock(body, place) };
}

const seeing = (place: Surroundings, variables: model.Variable[]): Surroundings => ({
  ...place,
  context: place.context.with(variables),
});

function isTarget(expr: model.Expr): boolean {
  const entity = wholeEntityOf(expr);
  return Boolean(entity?.target || entity?.pointer) || ("base" in expr && isTarget(expr.base));
}

/** Its array is `deferred`, since the bounds are those of the selector. */
function associateName(
  name: ast.Name,
  selector: model.Expr,
  context: Context,
  type = valueType(selector.type),
  rank = selector.rank,
): model.Variable {
  const symbol = variable(context.scope.table.named(name), "associate", type, rank);
  symbol.selector = selector;
  if (rank !== 0)
    symbol.array = {
      form: rank < 0 ? "assumed-rank" : "deferred",
      dimensions: Array.from({ length: rank }, () => ({})),
    };
  if (isTarget(selector)) symbol.target = true;
  return symbol;
}

function selectorName({ associateName, selector }: ast.SelectType | ast.SelectRank, context: Context): ast.Name {
  const name = associateName ?? (selector.kind === "name" ? selector : undefined);
  if (!name) context.error(selector, "A selector that is no plain name needs 'name =>' before it");
  return name ?? { kind: "name", name: "selector", key: "%selector", ...spanOf(selector) };
}

function checkSelectType(node: ast.SelectType, head: Head, place: Surroundings): model.Statement {
  const { context } = place;
  const [selector, name] = [checkExpression(node.selector, context), selectorName(node, context)];
  return within<model.SelectType>({ kind: node.kind, selector, clauses: [], ...head }, place, (construct) => {
    construct.clauses = node.clauses.map((clause) => {
      const { typeSpec, exact } = clause;
      const written = typeSpec && resolveType(typeSpec, context);
      const type = written?.category === "derived" ? { ...written, polymorphic: !exact } : written;
      const symbol = associateName(name, selector, context, type);
      return { type, exact, variable: symbol, ...clauseOf(clause, seeing(place, [symbol])) };
    });
  });
}

function checkSelectRank(node: ast.SelectRank, head: Head, place: Surroundings): model.Statement {
  const { context } = place;
  const [selector, name] = [checkExpression(node.selector, context), selectorName(node, context)];
  return within<model.SelectRank>({ kind: node.kind, selector, clauses: [], ...head }, place, (construct) => {
    construct.clauses = node.clauses.map((clause) => {
      const rank = typeof clause.rank === "object" ? constantInteger(clause.rank, context, "A rank") : clause.rank;
      const symbol = associateName(name, selector, context, selector.type, rank === "*" ? 1 : (rank ?? -1));
      if (rank === "*") symbol.array = { form: "assumed-size", dimensions: [{}] };
      const { allocatable, pointer } = wholeEntityOf(selector) ?? {};
      Object.assign(symbol, { allocatable, pointer });
      return { rank, variable: symbol, ...clauseOf(clause, seeing(place, [symbol])) };
    });
  });
}

function checkSelectCase(node: ast.SelectCase, head: Head, place: Surroundings): model.Statement {
  const { context } = place;
  const selector = checkExpression(node.selector, context);
  const caseValue = (value: ast.Expr): model.Expr => {
    const expr = convertForAssignment(checkExpression(value, context), selector.type, context);
    if (constantOf(expr) === undefined) context.error(value, "The value of a case must be a constant", expr);
    return expr;
  };
  return within<model.SelectCase>({ kind: node.kind, selector, clauses: [], ...head }, place, (construct) => {
    construct.clauses = node.clauses.map((clause) => ({
      values: clause.values?.map((value) =>
        value.kind === "range"
          ? { lower: value.lower && caseValue(value.lower), upper: value.upper && caseValue(value.upper) }
          : { value: caseValue(value) },
      ),
      ...clauseOf(clause, place),
    }));
  });
}

function checkConcurrent(node: ast.DoConcurrent | ast.Forall, head: Head, place: Surroundings): model.Statement {
  const { context } = place;
  const type = node.typeSpec && resolveType(node.typeSpec, context);
  const controls = node.controls.map((control) =>
    checkLoopControl(control, indexVariable(control.variable, context, type), context),
  );
  const inner = seeing(
    place,
    controls.map((control) => control.variable),
  );
  const shared = { controls, mask: node.mask && checkCondition(node.mask, inner.context), body: EMPTY, ...head };
  const construct: model.DoConcurrent | model.Forall =
    node.kind === "forall"
      ? { kind: node.kind, ...shared }
      : { kind: node.kind, locals: node.locals.flatMap((name) => variableNamed(name, context) ?? []), ...shared };
  return within(construct, place, () => (construct.body = checkBlock(node.body, inner)));
}

function blockScope({ start, end, header, footer, body }: ast.BlockConstruct, context: Context): CheckedScope {
  const unit: ast.ProgramUnit = {
    kind: "program",
    start,
    end,
    header,
    footer,
    body,
    dummies: [],
    prefixes: [],
    procedures: [],
    incomplete: false,
  };
  return context.scope.nested(() => unit, context, "block");
}

export function checkConstruct(node: Construct, place: Surroundings): model.Statement {
  const { context } = place;
  const { start, end, label, leading, trailing, blankBefore } = node;
  const head: Head = {
    start,
    end,
    label,
    leading,
    trailing,
    blankBefore,
    name: node.name?.name,
    header: spanOf(node.header),
  };
  switch (node.kind) {
    case "if":
      return within<model.If>({ kind: node.kind, clauses: [], inline: node.inline, ...head }, place, (construct) => {
        construct.clauses = node.clauses.map((clause) => ({
          condition: clause.condition && checkCondition(clause.condition, context),
          ...clauseOf(clause, place),
        }));
      });
    case "where":
      return within<model.Where>({ kind: node.kind, clauses: [], ...head }, place, (construct) => {
        construct.clauses = node.clauses.map((clause) => ({
          mask: clause.mask && checkCondition(clause.mask, context, "array"),
          ...clauseOf(clause, place),
        }));
      });
    case "do": {
      const control =
        node.control && checkLoopControl(node.control, loopVariable(node.control.variable, context), context);
      const condition = node.condition && checkCondition(node.condition, context);
      return within<model.Do>({ kind: node.kind, control, condition, body: EMPTY, ...head }, place, (construct) => {
        construct.body = checkBlock(node.body, place);
      });
    }
    case "associate": {
      const variables = node.associations.map(({ name, selector }) =>
        associateName(name, checkExpression(selector, context), context),
      );
      return within<model.Associate>({ kind: node.kind, variables, body: EMPTY, ...head }, place, (construct) => {
        construct.body = checkBlock(node.body, seeing(place, variables));
      });
    }
    case "block": {
      const scope = blockScope(node, context);
      return within<model.BlockConstruct>({ kind: node.kind, scope, ...head }, place, () => checkBody(scope, place));
    }
    case "select-case":
      return checkSelectCase(node, head, place);
    case "select-type":
      return checkSelectType(node, head, place);
    case "select-rank":
      return checkSelectRank(node, head, place);
    case "do-concurrent":
    case "forall":
      return checkConcurrent(node, head, place);
  }
}
