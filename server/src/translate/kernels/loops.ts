import { integerOf } from "../../semantics/index.js";
import type { Expr, Forall, LoopControl, Statement } from "../../semantics/model/index.js";
import { expressionsOf, operandsOf } from "../../semantics/walk.js";
import { mentionsStorage } from "../../analysis/dependence/assignments.js";
import { ownsCounter } from "../plan/narrowing.js";
import { reference } from "../plan/holders.js";
import { closingLabels } from "../control/regions.js";
import { test } from "./branches.js";
import { divisor } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { cellOf, passesOf } from "./designators.js";
import { localCell, unsuited } from "./entities.js";
import { within } from "./jumps.js";
import { compileBlock, compileStatement } from "./statements.js";
import { apply, constant, int, type Local, type Node } from "../../optimise/wasm/nodes.js";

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
export function compileForall(k: Compilation, forall: Forall): void {
  for (const statement of forall.body.statements) {
    const { target, value } = statement.kind === "assignment" ? statement : unsuited();
    const subscripts = target.kind === "subscripted" ? operandsOf(target).slice(1) : unsuited();
    if (
      [value, ...subscripts, ...expressionsOf(forall)].some((expr) =>
        mentionsStorage(k.ctx.plan.storageFacts, target, expr),
      )
    )
      unsuited();
    compileIndexLoops(k, inStorageOrder(forall.controls, [statement]), forall.mask, () =>
      compileStatement(k, statement),
    );
  }
}

export function compileLoop(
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
