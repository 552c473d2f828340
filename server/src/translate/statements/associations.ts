// Constructs that give something another name: `associate`, `select type`, `select rank` and `block`.
import { isObject, isVariable } from "../../analysis/kinds.js";
import type {
  Associate,
  BlockConstruct,
  Expr,
  SelectRank,
  SelectType,
  Statement,
  Type,
  Variable,
} from "../../semantics/model/index.js";
import { someExpression, walkStatements } from "../../semantics/walk.js";
import { binary, cast, member, method } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { mentions } from "../../tree/mentions.js";
import type { Expression } from "../../tree/nodes.js";
import { arrayValue } from "../expressions/array-values.js";
import { wholeArray } from "../expressions/array-views.js";
import { writeComments } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { deferredEntityOf, placeOf } from "../expressions/places.js";
import { resolved, type StandIn, standIn } from "../emit/stand-ins.js";
import { arrayType, classOf, elementType, moldOf, scalarType } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { isDeferred, wholeOf } from "../plan/facts.js";
import { identifier } from "../plan/names.js";
import { localsOf, writeCleanUp } from "../declarations/clean-up.js";
import { writeSpecification } from "../declarations/specification.js";
import { writeBlock } from "./block.js";
import { type Arm, defaultLast, exitable, writeChain } from "./branches.js";
import { inFrame } from "../control/jumps.js";
import { writeEntry } from "../emit/tracing.js";

/** Makes a constant stand for an associate name. */
function declare(ctx: Context, variable: Variable, code: Expression, traits: Partial<StandIn> = {}): void {
  const { name, type, rank, selector } = variable;
  const own = ctx.nameOf(variable);
  // The selector may be spelled like the name, and would then be hidden by it.
  const constant = mentions(code, own.name)
    ? ctx.fresh(type.category === "derived" ? `${own.name}_${identifier(type.symbol.name)}` : own.name)
    : own;
  if (ctx.plan.usage.referenced.has(variable)) ctx.statement(declaration("const", constant, code));
  const array = rank > 0 && !ctx.plan.lowerBounds.areOne(variable) ? { array: undefined } : {};
  ctx.bound.set(variable, standIn(constant, type, rank, { name, selector, ...array, ...traits }));
}

/** An associate name stays with the storage, when the pointer is aimed elsewhere or `move_alloc` takes that away. */
function mayLoseStorage(ctx: Context, selector: Expr): boolean {
  const entity = deferredEntityOf(ctx, selector);
  if (!entity || selector.rank === 0 || selector.kind === "call") return false;
  const takesStorage = (statement: Statement): boolean => {
    const from = statement.kind === "intrinsic-call" && statement.name === "move_alloc" && statement.args.get("from");
    return from ? deferredEntityOf(ctx, from) === entity : false;
  };
  let isMoved = false;
  if (!entity.pointer) walkStatements(ctx.scope.body, (statement) => void (isMoved ||= takesStorage(statement)));
  return Boolean(entity.pointer) || isMoved;
}

function bind(ctx: Context, variable: Variable, written: Expr): void {
  const selector = resolved(ctx, written);
  if (selector.rank !== 0 || isObject(selector.type) || !isVariable(selector)) {
    const code = valueOf(ctx, selector);
    return declare(ctx, variable, mayLoseStorage(ctx, selector) ? ctx.call("targetOf", code) : code);
  }
  declare(ctx, variable, placeOf(ctx, selector).ref(), { isRef: true });
}

/** A scalar variable, or a component of one, serves as its own associate name. */
function servesAsItself(ctx: Context, { selector, type, rank }: Variable, names: ReadonlySet<string>): boolean {
  const isDirect = (expr: Expr): boolean => {
    const entity = wholeOf(expr);
    return (
      entity !== undefined &&
      !isDeferred(entity) &&
      (expr.kind === "component" ? isDirect(expr.base) : !names.has(entity.key))
    );
  };
  return rank === 0 && !isObject(type) && selector !== undefined && isDirect(resolved(ctx, selector));
}

export function writeAssociate(ctx: Context, statement: Associate): void {
  const { variables, body } = statement;
  const write = (): void => {
    const names = new Set(variables.map(({ key }) => key));
    for (const variable of variables) {
      const isNamesake = (part: Expr): boolean => part.kind === "variable" && part.symbol.key === variable.key;
      // A constant hides its namesake in the whole block, and so from the other selectors.
      if (variables.some((other) => other !== variable && someExpression(other.selector as Expr, isNamesake)))
        ctx.file.names.rename(variable, ctx.fresh(ctx.nameOf(variable).name).name);
    }
    for (const variable of variables) {
      if (servesAsItself(ctx, variable, new Set([...names].filter((key) => key !== variable.key))))
        ctx.bound.set(variable, variable.selector as Expr);
      else bind(ctx, variable, variable.selector as Expr);
    }
    writeBlock(ctx, body);
  };
  exitable(ctx, statement, write, true);
}

function depthOf(type: Type | undefined): number {
  let depth = 0;
  for (let symbol = type?.category === "derived" ? type.symbol : undefined; symbol; symbol = symbol.parent) depth++;
  return depth;
}

function typeTest(ctx: Context, subject: Expression, type: Type, exact: boolean): Expression {
  if (type.category !== "derived") return ctx.call("holds", subject, elementType(ctx, type, 0));
  return ctx.call(exact ? "sameTypeAs" : "extendsTypeOf", subject, classOf(ctx, type.symbol));
}

function narrow(ctx: Context, variable: Variable, subject: Expression, type: Type | undefined): void {
  const { rank } = variable;
  if (!type) return declare(ctx, variable, subject);
  if (isObject(type))
    return declare(ctx, variable, cast(subject, rank === 0 ? scalarType(ctx, type) : arrayType(ctx, type)));
  if (rank !== 0) return declare(ctx, variable, ctx.call("unboxedArray", subject, moldOf(ctx, type, 0)));
  declare(ctx, variable, member(cast(subject, ctx.runtimeType("Boxed", scalarType(ctx, type))), "target"), {
    isRef: true,
  });
}

export function writeSelectType(ctx: Context, statement: SelectType): void {
  const { selector, clauses } = statement;
  const code = valueOf(ctx, selector);
  const subject = code.kind === "name" ? code : ctx.temporary("selector", code);
  // An exact type comes before any class, and a class before its ancestors.
  const ordered = defaultLast(clauses, ({ type }) => !type).sort(
    (a, b) => Number(b.exact) - Number(a.exact) || (a.exact ? 0 : depthOf(b.type) - depthOf(a.type)),
  );
  const arms = ordered.map((clause): Arm => {
    const { type, exact, variable, body } = clause;
    return {
      clause,
      test: type && (() => typeTest(ctx, subject, type, exact)),
      body: () => {
        narrow(ctx, variable, subject, type);
        writeBlock(ctx, body);
      },
    };
  });
  writeComments(ctx.out, arms[0]?.clause?.leading);
  exitable(ctx, statement, () => writeChain(ctx, arms));
}

export function writeSelectRank(ctx: Context, statement: SelectRank): void {
  const { selector, clauses } = statement;
  const subject = ctx.once(
    "selector",
    deferredEntityOf(ctx, selector) ? wholeArray(ctx, selector, true) : arrayValue(ctx, selector),
  );
  const ordered = defaultLast(clauses, ({ rank }) => rank === undefined).sort(
    (a, b) => Number(b.rank === "*") - Number(a.rank === "*"),
  );
  const arms = ordered.map((clause): Arm => {
    const { rank, variable, body } = clause;
    const test = (): Expression =>
      typeof rank === "number" ? binary(member(subject, "rank"), "===", rank) : ctx.call("isAssumedSize", subject);
    return {
      clause,
      test: rank === undefined ? undefined : test,
      body: () => {
        const { allocatable, pointer } = variable;
        if (rank === 0 && (allocatable || pointer))
          declare(
            ctx,
            variable,
            ctx.call(pointer && !isObject(variable.type) ? "pointerSlot" : "scalarSlot", subject),
            { isRef: true, allocatable, pointer },
          );
        else if (rank === 0)
          declare(
            ctx,
            variable,
            isObject(variable.type) ? member(method(subject, "ref"), "value") : method(subject, "ref"),
            { isRef: !isObject(variable.type) },
          );
        else
          declare(ctx, variable, rank === "*" ? method(subject, "from") : subject, {
            allocatable,
            pointer,
            ...(allocatable || pointer ? { array: undefined } : {}),
          });
        writeBlock(ctx, body);
      },
    };
  });
  exitable(ctx, statement, () => writeChain(ctx, arms));
}

export function writeBlockConstruct(ctx: Context, statement: BlockConstruct): void {
  const { scope } = statement;
  const write = (): void => {
    ctx.within({ scope }, () => {
      const cleanUp = (): void => writeCleanUp(ctx, scope);
      writeSpecification(ctx, scope);
      writeEntry(ctx, scope, localsOf(ctx, scope));
      inFrame(ctx, { kind: "block", label: "", cleanUp }, () => writeBlock(ctx, scope.body));
      cleanUp();
    });
  };
  exitable(ctx, statement, write, true);
}
