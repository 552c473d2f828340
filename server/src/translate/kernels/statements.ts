import { findResizes } from "../../rules/resize-pattern.js";
import { constantOf, extendsType, integerOf } from "../../semantics/index.js";
import type {
  Block,
  CaseValue,
  DerivedTypeSymbol,
  Expr,
  Forall,
  LoopControl,
  SelectCase,
  SelectType,
  Statement,
  Stop,
  Type,
} from "../../semantics/model/index.js";
import { expressionsOf, operandsOf, walkStatements } from "../../semantics/walk.js";
import { mentionsStorage } from "../arrays/dependence.js";
import { INTEGER } from "../expressions/stand-ins.js";
import { routineOf } from "../plan/facts.js";
import { ownsCounter } from "../plan/narrowing.js";
import { reference } from "../plan/writes.js";
import { closingLabels } from "../statements/block.js";
import { defaultLast } from "../statements/branches.js";
import { labelsAt, type Region, regionsOf } from "../statements/regions.js";
import { compileAllocate, compileDeallocate, compileResize } from "./allocation.js";
import { convert, operate, scalarOf } from "./arithmetic.js";
import { compileAssignment, compileWhere } from "./assignments.js";
import { compileCall } from "./calls.js";
import { checkAllocated, divisor } from "./checks.js";
import type { Compilation, Target } from "./compilation.js";
import { cellOf, entityOf, passesOf } from "./designators.js";
import { type Entity, isText, localCell, unsuited, withoutAllocation } from "./entities.js";
import { declareLocals } from "./locals.js";
import { dynamicTypesOf, isAmong, tagOf } from "./memory/dynamic-types.js";
import { compileOutput } from "./output.js";
import { compileNullify, compilePointerAssignment } from "./pointers.js";
import { compileSubroutine } from "./subroutines.js";
import { apply, constant, int, type Local, type Node } from "./wasm/nodes.js";

const NO_LABELS: ReadonlySet<number> = new Set();

function within(k: Compilation, target: Target, body: () => void): void {
  k.activation.targets.push(target);
  body();
  k.activation.targets.pop();
}

/** Ends the kernel, and leaves a statement to the TypeScript around it. */
function escape(k: Compilation, statement: Statement): void {
  const exit = int(k.escapes.push(statement));
  // Only a `stop` gets here from a recursion, so no variable is wanted afterwards.
  if (k.recursions.length > 0) return k.builder.emit({ kind: "return", value: exit });
  k.builder.set(k.exit, exit);
  k.builder.branch(k.end);
}

function isInCallee(k: Compilation): boolean {
  return k.activations.length > 1;
}

function jump(k: Compilation, target: number, from: Statement, next = NO_LABELS): void {
  if (next.has(target)) return;
  for (const { breaks, continues, end, again } of k.activation.targets.toReversed()) {
    if (end && breaks?.has(target)) return k.builder.branch(end);
    if (again && continues?.has(target)) return k.builder.branch(again);
  }
  let leadsInward = false;
  walkStatements(
    { statements: [k.root] },
    (inner) => void (leadsInward ||= inner !== k.root && inner.label === target),
  );
  if (isInCallee(k) || leadsInward) unsuited();
  escape(k, { kind: "goto", target, start: from.start, end: from.end });
}

/** A condition, with its temporary arrays freed before anything branches on it. */
function test(k: Compilation, condition: Expr, span = k.activation.span): Node {
  k.activation.span = span;
  let node = int(0);
  k.temporarily(() => {
    [node] = scalarOf(k, condition);
    if (k.builder.steps.length > 0) node = k.builder.keep(node);
  });
  return node;
}

export function compileCountedLoop(
  k: Compilation,
  { variable, first, last, step }: LoopControl,
  body: () => void,
): void {
  const { builder } = k;
  const { type } = variable;
  if (type.category !== "integer") unsuited();
  const isOwn = !k.variables.has(variable) && ownsCounter(k.ctx.plan, { variable, first });
  const [from, to, by] = [first, last, step].map((limit) => limit && builder.keep(test(k, limit))) as [
    Node,
    Node,
    Node | undefined,
  ];
  if (isOwn) k.variables.set(variable, localCell(builder, type));
  const cell = cellOf(k, reference(variable));
  cell.set([from]);
  const [counter] = cell.get();
  if ((!step || integerOf(step) === 1) && counter.kind === "local" && counter.type === "i32")
    builder.countUp(counter as Local, to, body);
  else {
    const stride = divisor(k, by ?? constant(from.type, 1));
    const passes =
      from.type === "i32"
        ? passesOf(from, to, stride)
        : apply("div_s", apply("add", apply("sub", to, from), stride), stride);
    builder.countDown(passes, body, () => cell.set([apply("add", cell.get()[0], stride)]));
  }
  if (isOwn) k.variables.delete(variable);
}

/** Where the order of the passes cannot show, the index of the first subscript that is assigned varies fastest. */
function inStorageOrder(controls: readonly LoopControl[], statements: readonly Statement[]): readonly LoopControl[] {
  const targets = statements.map((statement) => (statement.kind === "assignment" ? statement.target : undefined));
  const [first] = targets;
  const isIndex = (expr: Expr, { variable }: LoopControl): boolean =>
    expr.kind === "variable" && expr.symbol === variable;
  const placeIn = (target: Expr | undefined, control: LoopControl): number =>
    target?.kind === "subscripted"
      ? target.subscripts.findIndex((s) => s.kind !== "triplet" && isIndex(s, control))
      : -1;
  const areDistinct = targets.every((target) => controls.every((control) => placeIn(target, control) >= 0));
  return areDistinct ? controls.toSorted((a, b) => placeIn(first, a) - placeIn(first, b)) : controls;
}

/** The first index varies fastest. */
function compileIndexLoops(
  k: Compilation,
  controls: readonly LoopControl[],
  mask: Expr | undefined,
  body: () => void,
): void {
  const outer = controls.at(-1);
  if (outer) compileCountedLoop(k, outer, () => compileIndexLoops(k, controls.slice(0, -1), mask, body));
  else k.builder.when(mask ? test(k, mask) : int(1), body);
}

/** Only where no assignment reads what it changes, so that no value has to be kept. */
function compileForall(k: Compilation, forall: Forall): void {
  for (const statement of forall.body.statements) {
    const { target, value } = statement.kind === "assignment" ? statement : unsuited();
    const subscripts = target.kind === "subscripted" ? operandsOf(target).slice(1) : unsuited();
    if ([value, ...subscripts, ...expressionsOf(forall)].some((expr) => mentionsStorage(k.ctx, target, expr)))
      unsuited();
    compileIndexLoops(k, inStorageOrder(forall.controls, [statement]), forall.mask, () =>
      compileStatement(k, statement),
    );
  }
}

function compileLoop(
  k: Compilation,
  statement: Statement & { kind: "do" | "do-concurrent" },
  next: ReadonlySet<number>,
): void {
  const { builder } = k;
  const { body } = statement;
  builder.block((end) => {
    const pass = (): void =>
      builder.block((again) =>
        within(k, { construct: statement, end, again, breaks: next, continues: closingLabels(body) }, () =>
          compileBlock(k, body, closingLabels(body)),
        ),
      );
    if (statement.kind === "do-concurrent") {
      const { controls, mask, locals } = statement;
      return locals.length > 0
        ? unsuited()
        : compileIndexLoops(k, inStorageOrder(controls, body.statements), mask, pass);
    }
    if (statement.control) return compileCountedLoop(k, statement.control, pass);
    builder.loop((start) => {
      if (statement.condition) builder.branch(end, apply("eqz", test(k, statement.condition)));
      pass();
      builder.branch(start);
    });
  });
}

function compileChain(k: Compilation, arms: readonly { holds?: () => Node; body: Block; before?: () => void }[]): void {
  k.builder.chain(
    arms.map(({ holds, before, body }) => ({
      holds,
      body: (): void => {
        before?.();
        compileBlock(k, body);
      },
    })),
  );
}

function compileSelect(k: Compilation, { selector, clauses }: SelectCase): void {
  const { type } = selector;
  const subject = (isText(type) ? scalarOf(k, selector) : [test(k, selector)]).map((part) => k.builder.keep(part));
  const compare = (operator: string, limit: Expr | undefined): Node =>
    limit ? operate(k, operator, subject, convert(k, scalarOf(k, limit), limit.type, type), type)[0] : int(1);
  const matches = (value: CaseValue): Node =>
    "value" in value
      ? compare("==", value.value)
      : apply("and", compare(">=", value.lower), compare("<=", value.upper));
  compileChain(
    k,
    defaultLast(clauses, ({ values }) => !values).map(({ values, body }) => ({
      body,
      holds: values && (() => values.map(matches).reduce((any, own) => apply("or", any, own))),
    })),
  );
}

function associatedWith(k: Compilation, selector: Expr): Entity {
  const value = entityOf(k, selector, true);
  if (value.kind === "array") checkAllocated(k, value, selector);
  return value.kind === "array" ? withoutAllocation(value) : value;
}

function compileSelectType(k: Compilation, { selector, clauses }: SelectType): void {
  const value = entityOf(k, selector, true);
  const tag = tagOf(k, selector.type, value);
  const possible = dynamicTypesOf(k, selector.type, tag);
  const symbolOf = (type: Type): DerivedTypeSymbol => (type.category === "derived" ? type.symbol : unsuited());
  const takes = ({ type, exact }: SelectType["clauses"][number], symbol: DerivedTypeSymbol): boolean =>
    !type || (exact ? symbol === symbolOf(type) : extendsType(symbol, symbolOf(type)));
  const closeness = ({ type, exact }: SelectType["clauses"][number]): number =>
    !type
      ? -1
      : exact
        ? possible.length + k.ctx.plan.usage.types.length
        : k.ctx.plan.usage.types.filter((symbol) => extendsType(symbolOf(type), symbol)).length;
  compileChain(
    k,
    clauses
      .toSorted((a, b) => closeness(b) - closeness(a))
      .map((clause) => ({
        body: clause.body,
        holds: () =>
          isAmong(
            k,
            tag,
            possible.filter((symbol) => takes(clause, symbol)),
          ),
        before: () => k.variables.set(clause.variable, value),
      })),
  );
}

function compileConstruct(k: Compilation, statement: Statement): void {
  switch (statement.kind) {
    case "if":
      return compileChain(
        k,
        statement.clauses.map(({ condition, body, header }) => ({
          body,
          holds: condition && (() => test(k, condition, header)),
        })),
      );
    case "select-case":
      return compileSelect(k, statement);
    case "forall":
      return compileForall(k, statement);
    case "select-type":
      return compileSelectType(k, statement);
    case "associate":
      for (const variable of statement.variables)
        k.variables.set(variable, associatedWith(k, variable.selector as Expr));
      return compileBlock(k, statement.body);
    case "block":
      if (statement === k.root) k.activation.returns = k.end;
      else declareLocals(k, statement.scope);
      return compileBlock(k, statement.scope.body);
    default:
      return unsuited();
  }
}

/** Its code must be a constant, since the TypeScript around the kernel may not see what the code names. */
function compileStop(k: Compilation, statement: Stop): void {
  const { form, quiet, code } = statement;
  if (form === "pause" || quiet) unsuited();
  if (!code) return escape(k, statement);
  const value = constantOf(code);
  if (typeof value !== "string" && typeof value !== "bigint") return unsuited();
  escape(k, { ...statement, code: { ...code, kind: "literal", value } });
}

export function compileStatement(k: Compilation, statement: Statement, next = NO_LABELS): void {
  const { builder } = k;
  k.activation.span = "header" in statement ? statement.header : statement;
  const resizes = findResizes(routineOf(k.activation.scope), k.ctx.plan.program);
  const resize = resizes.find(({ statements }) => statements.includes(statement));
  if (resize) return resize.at === statement ? k.temporarily(() => compileResize(k, resize)) : undefined;
  switch (statement.kind) {
    case "continue":
      return;
    case "assignment":
      return k.temporarily(() => compileAssignment(k, statement));
    case "where":
      return k.temporarily(() => compileWhere(k, statement));
    case "call":
      return k.temporarily(() => compileCall(k, statement));
    case "allocate":
      return k.temporarily(() => compileAllocate(k, statement));
    case "io":
      return k.temporarily(() => compileOutput(k, statement));
    case "intrinsic-call":
      return k.temporarily(() => compileSubroutine(k, statement));
    case "pointer-assignment":
      return k.temporarily(() => compilePointerAssignment(k, statement));
    case "nullify":
      return k.temporarily(() => statement.pointers.forEach((pointer) => compileNullify(k, pointer)));
    case "deallocate":
      return k.temporarily(() => compileDeallocate(k, statement));
    case "do":
    case "do-concurrent":
      return compileLoop(k, statement, next);
    case "exit":
    case "cycle": {
      const target = k.activation.targets.findLast(({ construct }) => construct === statement.construct);
      return target
        ? builder.branch((statement.kind === "exit" ? target.end : target.again) ?? unsuited())
        : escape(k, statement);
    }
    case "goto":
      return jump(k, statement.target, statement, next);
    case "computed-goto": {
      const selector = builder.keep(convert(k, [test(k, statement.selector)], statement.selector.type, INTEGER)[0]);
      return statement.targets.forEach((target, i) =>
        builder.when(apply("eq", selector, int(i + 1)), () => jump(k, target, statement)),
      );
    }
    case "arithmetic-if": {
      const value = [builder.keep(test(k, statement.value))];
      const [negative, zero, positive] = statement.targets.map((target) => () => jump(k, target, statement, next));
      const compare = (operator: string): Node =>
        operate(k, operator, value, [constant(value[0].type, 0)], statement.value.type)[0];
      return builder.when(compare("<"), negative, () => builder.when(compare("=="), zero, positive));
    }
    case "return":
      return statement.alternate
        ? unsuited()
        : k.activation.returns
          ? builder.branch(k.activation.returns)
          : escape(k, statement);
    case "stop":
      return compileStop(k, statement);
    default:
      return k.temporarily(() =>
        builder.block((end) => within(k, { construct: statement, end }, () => compileConstruct(k, statement))),
      );
  }
}

/** `handled` are labels in the block that the loop around it sees to. */
export function compileBlock(k: Compilation, { statements }: Block, handled = NO_LABELS): void {
  const regions = regionsOf(statements, handled);
  const compileRegion = ({ kind, start, end, labels }: Region): void => {
    if (kind === "block")
      k.builder.block((label) => within(k, { end: label, breaks: labels }, () => compileRange(start, end)));
    else if (kind === "loop")
      k.builder.loop((label) => within(k, { again: label, continues: labels }, () => compileRange(start, end)));
    else unsuited();
  };
  const compileRange = (start: number, end: number): void => {
    for (let index = start; index < end;) {
      const region = regions[0]?.start === index && regions[0].end <= end ? regions.shift() : undefined;
      if (region) compileRegion(region);
      else compileStatement(k, statements[index], labelsAt(statements, index + 1, NO_LABELS));
      index = region ? region.end : index + 1;
    }
  };
  compileRange(0, statements.length);
}
