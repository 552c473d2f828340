import { constantShapeOf, integerOf, type Program } from "../semantics/index.js";
import type { Assignment, Dimension, Expr, If, IntrinsicCall, Scope, Statement } from "../semantics/model/index.js";
import { operandsOf } from "../semantics/walk.js";
import { bare, isSame, keyOf, labelOf, pathOf } from "./designators.js";
import { Effects, isPure } from "./effects.js";
import { linearOf } from "./linear-values.js";
import { Linear } from "./linear.js";
import { outlineOf, type StatementPosition } from "./outline.js";

export interface Extent {
  lower: Linear;
  size: Linear;
}

export type Shape = Extent[];

/** Shapes to take instead of the real ones, by the key of the array. */
export type Shapes = ReadonlyMap<string, Shape>;

/** How many statements before its start a timeline looks at. */
const LOOK_BACK = 40;

/**
 * Symbolic values along one path through a scope: the statements that must have run before a given one, and then those
 * that are added. Time `t` is the moment before the statement at index `t`. Equal values are sure to be equal.
 */
export class Timeline {
  private readonly steps: { statement: Statement; effects: Effects }[] = [];
  private readonly conditions: { condition: Expr; holds: boolean; time: number }[] = [];
  private readonly assumed = new Map<string, Shape>();
  private readonly minima = new Map<string, Linear[]>();
  private unknowns = 0;

  constructor(
    private readonly program: Program,
    scope: Scope,
    start: Statement,
  ) {
    const outline = outlineOf(scope);
    const earlier: (() => void)[] = [];
    for (let at: Statement | undefined = start; at && earlier.length < LOOK_BACK;) {
      const { block, index, parent }: StatementPosition = outline.placeOf(at)!;
      if (outline.isBranchTarget(at)) break;
      if (index > 0) {
        const previous: Statement = (at = block.statements[index - 1]);
        earlier.push(() => this.add(previous));
        continue;
      }
      // An earlier pass of a loop may have done all that the loop does.
      if (parent && "body" in parent && parent.kind !== "associate") earlier.push(() => this.add(parent));
      if (parent?.kind === "if")
        earlier.push(() => this.learn(parent.clauses.find(({ body }) => body === block)!.condition, true));
      at = parent;
    }
    for (const step of earlier.reverse()) step();
  }

  get now(): number {
    return this.steps.length;
  }

  /** The statements so far, in order. */
  get statements(): Statement[] {
    return this.steps.map(({ statement }) => statement);
  }

  add(statement: Statement): void {
    const [clause] = statement.kind === "if" && statement.clauses.length === 1 ? statement.clauses : [];
    if (clause?.body.statements.length === 1 && clause.body.statements[0].kind === "return")
      this.learn(clause.condition, false);
    this.steps.push({ statement, effects: new Effects(this.program, [statement]) });
  }

  private learn(condition: Expr | undefined, holds: boolean): void {
    if (condition && isPure(condition)) this.conditions.push({ condition, holds, time: this.now });
  }

  unknown(): Linear {
    return Linear.of(`?${this.unknowns++}`);
  }

  /** The index of the last statement before a time that may have changed something, or -1. */
  private lastChange(time: number, changes: (effects: Effects) => boolean): number {
    return this.steps.slice(0, time).findLastIndex(({ effects }) => changes(effects));
  }

  /** The same for the allocation of an array, or for which array a designator names. */
  lastReshape(array: Expr, time = this.now): number {
    const path = pathOf(array);
    const subscripts: Expr[] = [];
    for (let part = array; "base" in part; part = part.base) subscripts.push(...operandsOf(part).slice(1));
    return this.lastChange(
      time,
      (effects) => !path || effects.mayWrite(path, true) || subscripts.some((s) => effects.mayChange(s)),
    );
  }

  /** States the shape that an array has had since it was last changed. */
  assume(array: Expr, shape: Shape): void {
    this.assumed.set(`${keyOf(array)}@${this.lastReshape(array)}`, shape);
  }

  shapeOfBounds(bounds: Dimension[], time = this.now): Shape {
    return bounds.map(({ lower, upper }) => {
      const low = lower ? this.valueOf(lower, time) : Linear.of(1);
      return { lower: low, size: upper ? this.valueOf(upper, time).minus(low).plus(1) : this.unknown() };
    });
  }

  shapeOf(array: Expr, time = this.now): Shape {
    const changed = this.lastReshape(array, time);
    const key = `${keyOf(array)}@${changed}`;
    const named = (what: string, d: number): Linear => Linear.of(`${what}${d} ${key}`);
    const cause = this.steps[changed]?.statement;
    const isAssigned = cause?.kind === "assignment" && isSame(cause.target, array) && !this.assumed.has(key);
    if (isAssigned && this.keepsShape(cause, changed)) return this.shapeOf(array, changed);
    const allocation =
      cause?.kind === "allocate" ? cause.allocations.find(({ object }) => isSame(object, array)) : undefined;
    const known =
      this.assumed.get(key) ??
      (allocation?.bounds.length === array.rank ? this.shapeOfBounds(allocation.bounds, changed) : undefined);
    return (
      known ?? Array.from({ length: array.rank }, (_, d) => ({ lower: named("lower", d), size: named("size", d) }))
    );
  }

  /** The value has the extents that the array has already, so that the array is not allocated anew. */
  keepsShape({ target, value }: Assignment, time = this.now): boolean {
    const shape = this.shapeOf(target, time);
    return this.extentsOf(value, time)?.every((extent, d) => shape[d]?.size.equals(extent)) ?? false;
  }

  private extentsOf(expr: Expr, time: number): Linear[] | undefined {
    const constant = constantShapeOf(expr);
    if (constant) return constant.map((extent) => Linear.of(extent));
    if (expr.kind === "variable" || expr.kind === "component") return this.shapeOf(expr, time).map(({ size }) => size);
    if (expr.kind === "array") {
      const [loop, other] = expr.items;
      const isCounted = loop?.kind === "implied-do" && !other && !loop.step && loop.items.length === 1;
      if (!isCounted || loop.items[0].kind === "implied-do" || loop.items[0].rank > 0) return undefined;
      return [this.valueOf(loop.last, time).minus(this.valueOf(loop.first, time)).plus(1)];
    }
    const isElementwise = expr.kind === "intrinsic" ? expr.elemental : "operator" in expr || "operand" in expr;
    const operand = isElementwise ? operandsOf(expr).find(({ rank }) => rank > 0) : undefined;
    return operand && this.extentsOf(operand, time);
  }

  valueOf(expr: Expr, time = this.now, shapes?: Shapes): Linear {
    return linearOf(expr, (part) => {
      if (!isPure(part)) return this.unknown();
      if (pathOf(part) || part.kind === "call") return this.storedValue(part, time);
      const answer = part.kind === "intrinsic" ? this.inquiry(part, time, shapes) : undefined;
      if (answer) return answer;
      const operands = operandsOf(part).map((operand) => this.valueOf(operand, time, shapes));
      const name = `${labelOf(part)}(${operands.join()})`;
      if (part.kind === "intrinsic" && part.name === "min") this.minima.set(name, operands);
      return Linear.of(name);
    });
  }

  private storedValue(expr: Expr, time: number): Linear {
    const changed = this.lastChange(time, (effects) => effects.mayChange(expr));
    const cause = this.steps[changed]?.statement;
    const isSet = cause?.kind === "assignment" && expr.kind !== "subscripted" && isSame(cause.target, expr);
    const isScalarInteger = expr.rank === 0 && expr.type.category === "integer";
    if (isSet && isScalarInteger && isPure(cause.value)) return this.valueOf(cause.value, changed);
    const size = cause?.kind === "if" && expr.kind === "variable" ? this.sizeOrZero(expr, cause, changed) : undefined;
    return size ?? Linear.of(`${keyOf(expr)}@${changed}`);
  }

  /** An `if` leaves the size of an array in a variable, or 0 where the array is not allocated and so has no elements. */
  private sizeOrZero(variable: Expr, { clauses }: If, time: number): Linear | undefined {
    if (clauses.length > 2 || clauses[1]?.condition) return undefined;
    const condition = bare(clauses[0].condition!);
    const test = condition.kind === "unary" ? bare(condition.operand) : condition;
    if (test.kind !== "intrinsic" || test.name !== "allocated") return undefined;
    const values = clauses.map(
      ({
        body: {
          statements: [only, ...more],
        },
      }) =>
        only?.kind === "assignment" && more.length === 0 && isSame(only.target, variable) ? only.value : undefined,
    );
    if (values.includes(undefined)) return undefined;
    const [size, zero = variable] = test === condition ? values : [values[1], values[0]];
    const [array] = test.args.values();
    const isSize = size?.kind === "intrinsic" && size.name === "size" && isSame(size.args.get("array")!, array);
    return isSize && this.valueOf(zero, time).equals(0) ? this.valueOf(size, time) : undefined;
  }

  private inquiry({ name, args }: IntrinsicCall, time: number, shapes?: Shapes): Linear | undefined {
    const [array, dim] = [args.get("array"), args.get("dim")];
    if (!["size", "lbound", "ubound"].includes(name) || (array?.kind !== "variable" && array?.kind !== "component"))
      return undefined;
    const shape = shapes?.get(keyOf(array)) ?? this.shapeOf(array, time);
    const extent = dim
      ? shape[(integerOf(dim) ?? 0) - 1]
      : name === "size" && shape.length === 1
        ? shape[0]
        : undefined;
    if (!extent)
      return Linear.of(
        `${name}(${shape.map(({ lower, size }) => `${lower}:${size}`).join()})${dim ? this.valueOf(dim, time) : ""}`,
      );
    return name === "size" ? extent.size : name === "lbound" ? extent.lower : extent.lower.plus(extent.size).minus(1);
  }

  /** Values that a condition shows not to be negative. */
  factsOf(condition: Expr, holds = true, time = this.now): Linear[] {
    const test = bare(condition);
    if (test.kind === "unary") return this.factsOf(test.operand, !holds, time);
    if (test.kind !== "binary") return [];
    if (test.operator === (holds ? ".and." : ".or."))
      return [test.left, test.right].flatMap((side) => this.factsOf(side, holds, time));
    if (test.left.type.category !== "integer") return [];
    const above = this.valueOf(test.left, time).minus(this.valueOf(test.right, time));
    const below = Linear.of(0).minus(above);
    const outcomes: Record<string, [whenTrue: Linear[], whenFalse: Linear[]]> = {
      "==": [[above, below], []],
      "/=": [[], [above, below]],
      ">=": [[above], [below.minus(1)]],
      ">": [[above.minus(1)], [below]],
      "<=": [[below], [above.minus(1)]],
      "<": [[below.minus(1)], [above]],
    };
    return outcomes[test.operator]?.[holds ? 0 : 1] ?? [];
  }

  /** The value is at least the least of the limits. */
  reaches(value: Linear, limits: Linear[]): boolean {
    const [name] = value.unknowns;
    const operands = this.minima.get(name);
    if (operands && value.equals(Linear.of(name)) && operands.every((operand) => this.reaches(operand, limits)))
      return true;
    const facts = this.conditions.flatMap(({ condition, holds, time }) => this.factsOf(condition, holds, time));
    return limits.some((limit) =>
      [Linear.of(0), ...facts].some((fact) => (value.minus(limit).minus(fact).known ?? -1) >= 0),
    );
  }
}
