import type { Block, Dimension, Expr, Invocation, ListItem, LoopControl, Scope, Statement } from "./model/index.js";

function present<T>(...values: (T | undefined)[]): T[] {
  return values.filter((value) => value !== undefined);
}

function ofItems(items: ListItem[]): Expr[] {
  return items.flatMap((item) =>
    item.kind === "implied-do" ? [...present(item.first, item.last, item.step), ...ofItems(item.items)] : item,
  );
}

function ofInvocation({ args, binding, pointer }: Invocation): Expr[] {
  const unpassed = binding?.binding.passIndex === undefined ? binding?.object : undefined;
  return present(unpassed, pointer, ...args.map((argument) => argument?.value));
}

const ofBounds = (bounds: Dimension[]): Expr[] => bounds.flatMap(({ lower, upper }) => present(lower, upper));
const ofControl = ({ first, last, step }: LoopControl): Expr[] => present(first, last, step);

/** The expressions directly inside an expression. */
export function operandsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "literal":
    case "variable":
    case "procedure":
    case "label":
      return [];
    case "component":
    case "complex-part":
      return [expr.base];
    case "subscripted":
      return [
        expr.base,
        ...expr.subscripts.flatMap((s) => (s.kind === "triplet" ? present(s.lower, s.upper, s.stride) : s)),
      ];
    case "substring":
      return present(expr.base, expr.lower, expr.upper);
    case "unary":
    case "parenthesised":
    case "conversion":
      return [expr.operand];
    case "binary":
      return [expr.left, expr.right];
    case "call":
      return ofInvocation(expr);
    case "intrinsic":
      return [...expr.args.values()];
    case "array":
      return ofItems(expr.items);
    case "structure":
      return expr.values.map(({ value }) => value);
    case "unknown":
      return expr.operands;
  }
}

/** The expressions of a statement itself and of its clauses' headers, but not of the statements inside it. */
export function expressionsOf(statement: Statement): Expr[] {
  switch (statement.kind) {
    case "assignment":
      return [statement.target, statement.value];
    case "pointer-assignment":
      return [statement.pointer, ...ofBounds(statement.bounds ?? []), statement.target];
    case "call":
      return ofInvocation(statement);
    case "intrinsic-call":
      return [...statement.args.values()];
    case "allocate": {
      const { allocations, typeSpec, source, mold, stat, errmsg } = statement;
      const lengths =
        typeSpec?.category === "character"
          ? [typeSpec.length]
          : typeSpec?.category === "derived"
            ? [...(typeSpec.lengths?.values() ?? [])]
            : [];
      return [
        ...allocations.flatMap(({ object, bounds }) => [object, ...ofBounds(bounds)]),
        ...lengths.filter((length) => typeof length === "object"),
        ...present(source, mold, stat, errmsg),
      ];
    }
    case "deallocate":
      return [...statement.objects, ...present(statement.stat, statement.errmsg)];
    case "nullify":
      return statement.pointers;
    case "if":
      return present(...statement.clauses.map((clause) => clause.condition));
    case "where":
      return present(...statement.clauses.map((clause) => clause.mask));
    case "select-case":
    case "select-type":
    case "select-rank":
    case "computed-goto":
      return [statement.selector];
    case "do":
      return statement.control ? ofControl(statement.control) : present(statement.condition);
    case "do-concurrent":
    case "forall":
      return [...statement.controls.flatMap(ofControl), ...present(statement.mask)];
    case "associate":
      return present(...statement.variables.map((variable) => variable.selector));
    case "assigned-goto":
    case "assign-label":
      return [statement.variable];
    case "arithmetic-if":
      return [statement.value];
    case "return":
      return present(statement.alternate);
    case "stop":
      return present(statement.code, statement.quiet);
    case "image-control":
      return [...statement.operands, ...statement.specifiers.values()];
    case "io": {
      const { unit, format, specifiers, items } = statement;
      return [
        ...present(unit, typeof format === "object" ? format : undefined),
        ...specifiers.values(),
        ...ofItems(items),
      ];
    }
    case "unknown":
      return statement.operands ?? [];
    default:
      return [];
  }
}

/** The blocks directly inside a construct. */
export function blocksOf(statement: Statement): Block[] {
  if ("clauses" in statement) return statement.clauses.map((clause) => clause.body);
  if ("body" in statement) return [statement.body];
  return statement.kind === "block" ? [statement.scope.body] : [];
}

/** Visits an expression and all that lies inside it, outermost first. */
export function walkExpression(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  for (const operand of operandsOf(expr)) walkExpression(operand, visit);
}

export function someExpression(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || operandsOf(expr).some((operand) => someExpression(operand, test));
}

/** Visits every statement of a block in source order, nested ones too. */
export function walkStatements(block: Block, visit: (statement: Statement) => void): void {
  for (const statement of block.statements) {
    visit(statement);
    for (const inner of blocksOf(statement)) walkStatements(inner, visit);
  }
}

/** A scope and the procedures that it contains, at any depth. */
export function withProcedures(scope: Scope): Scope[] {
  return [scope, ...scope.procedures.flatMap(withProcedures)];
}

/** The labels that a statement itself can branch to. */
export function branchTargetsOf(statement: Statement): number[] {
  switch (statement.kind) {
    case "goto":
      return [statement.target];
    case "computed-goto":
    case "assigned-goto":
    case "arithmetic-if":
      return statement.targets;
    case "io":
      return present(statement.branches.err, statement.branches.end, statement.branches.eor);
    case "call":
      return statement.args.flatMap((argument) => (argument?.value.kind === "label" ? argument.value.label : []));
    default:
      return [];
  }
}
