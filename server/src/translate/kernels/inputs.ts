// The variables that a kernel shares with the TypeScript around it.
import { descriptorWords, type KernelArray } from "../../../../runtime/src/kernels/placement.js";
import { isModule, isObject } from "../../analysis/kinds.js";
import { baseVariableOf } from "../../semantics/index.js";
import type { ComponentRef, Expr, ProcedureSymbol, Scope, Variable } from "../../semantics/model/index.js";
import { binary, method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { expressionText } from "../../tree/print/index.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { knownPresent, presenceOf } from "../expressions/arguments.js";
import { countOf } from "../expressions/counts.js";
import { componentOf, isStandIn, resolved } from "../emit/stand-ins.js";
import { constantLength, wholeOf } from "../plan/facts.js";
import { variableFootprint } from "../plan/memory-layout.js";
import { reference } from "../plan/holders.js";
import type { Compilation } from "./compilation.js";
import {
  type ArrayView,
  type Cell,
  type Entity,
  type Held,
  isText,
  localCell,
  representationOf,
  type Scalar,
  type Structure,
  unsuited,
} from "./entities.js";
import { lastingVariable, newProcedurePointer } from "./locals.js";
import { isThroughPointer, outsideArray } from "./outside-arrays.js";
import { textCell } from "./text.js";
import type { Builder } from "../../optimise/wasm/builder.js";
import { apply, cast, int, load, type Local, type Node, someNode, type Step } from "../../optimise/wasm/nodes.js";

const SCALARS_END = 4096;
const ARRAYS_END = 2 ** 14 - 256;

export interface ScalarInput {
  designator: Expr;
  /** Its place in the list of scalars. */
  index: number;
  cell: Cell;
  written: boolean;
}

function encloses(outer: Scope, inner: Scope | undefined): boolean {
  return inner !== undefined && (inner === outer || encloses(outer, inner.parent));
}

export class Inputs {
  readonly scalars: ScalarInput[] = [];
  readonly arrays: { designator: Expr; need: KernelArray }[] = [];
  /** What must hold in TypeScript before the inputs can be named. */
  readonly guards = new Map<string, Expression>();
  readonly optionals = new Set<Variable>();
  /** Reads the inputs, before anything else. */
  readonly prologue: Step[] = [];
  /** What must hold of their shapes. */
  readonly assumptions: Node[] = [];
  readonly required = new Set<Node>();
  private readonly known = new Map<Variable | string, Held>();
  private nextScalar = 0;
  private nextSlot = SCALARS_END;

  private readonly ctx: Context;
  private readonly builder: Builder;

  constructor(private readonly k: Compilation) {
    this.ctx = k.ctx;
    this.builder = k.builder;
  }

  variable(variable: Variable): Held {
    const { ctx } = this;
    if (this.k.isWholeProgram && this.canOwn(variable)) {
      if (!this.known.has(variable)) this.known.set(variable, lastingVariable(this.k, variable));
      return this.known.get(variable) as Held;
    }
    const placement = ctx.plan.storage.placements.get(variable);
    const key = placement?.field ?? variable;
    let entity = this.known.get(key);
    if (entity) return entity;
    const designator = resolved(ctx, reference(variable));
    if (designator.kind === "component") return this.designated(designator);
    const symbol = designator.kind === "variable" ? designator.symbol : unsuited();
    if (symbol !== variable && !isStandIn(symbol)) return this.variable(symbol);
    const isAliased = isStandIn(symbol)
      ? symbol.isRef || (symbol.selector && isObject(symbol.type))
      : placement && !placement.field && symbol.rank === 0 && isObject(symbol.type);
    if (isAliased || symbol.volatile || !(isStandIn(symbol) || placement?.field || this.isVisible(symbol))) unsuited();
    this.known.set(key, (entity = this.entityOf(designator)));
    return entity;
  }

  /** Only the kernel of a whole program can have one that outlives a call. */
  procedurePointer(pointer: ProcedureSymbol): Cell {
    const { k } = this;
    if (!k.isWholeProgram || pointer.origin !== "pointer") unsuited();
    const cell = k.lastingly(() => newProcedurePointer(k, pointer));
    k.procedurePointers.set(pointer, cell);
    return cell;
  }

  /** An array that belongs to one element of another. The loop may never use it, so that element need not exist. */
  ofElement(designator: ComponentRef, array: Expr, subscripts: readonly Expr[]): ArrayView {
    const { ctx } = this;
    const owner = wholeArray(ctx, array, true);
    const key = expressionText(wholeArray(ctx, designator, true));
    if (wholeOf(array)?.allocatable || wholeOf(array)?.pointer) this.require(ctx.call("allocated", owner));
    subscripts.forEach((subscript, d) => {
      const index = countOf(ctx, subscript);
      this.require(binary(index, ">=", method(owner, "lbound", d + 1)));
      this.require(binary(index, "<=", method(owner, "ubound", d + 1)));
    });
    if (!this.known.has(key)) this.known.set(key, this.array(designator, designator.component));
    return this.known.get(key) as ArrayView;
  }

  private require(guard: Expression): void {
    this.guards.set(expressionText(guard), guard);
  }

  /** Whether a variable can be assigned from where the kernel is called. */
  canAssign({ designator }: ScalarInput): boolean {
    const { plan, file } = this.ctx;
    if (designator.kind !== "variable") return true;
    const { symbol } = designator;
    if (isStandIn(symbol)) return false;
    return (
      plan.isBoxed(symbol) ||
      plan.storage.placements.has(symbol) ||
      (plan.usage.assigned.has(symbol) && plan.files.homeOf(symbol) === file)
    );
  }

  /** Whether a pointer of the kernel can lead to storage that TypeScript allocated through a pointer. */
  hasPointerTargets(): boolean {
    return this.arrays.some(({ designator }) => isThroughPointer(designator) || baseVariableOf(designator)?.target);
  }

  /** Two names that pointers may have joined, or that share bytes, would get a copy each. */
  hasAliasedScalars(): boolean {
    const clash = (a: ScalarInput, b: ScalarInput): boolean =>
      a !== b &&
      a.written &&
      wholeOf(a.designator) === wholeOf(b.designator) &&
      (isThroughPointer(a.designator) || isThroughPointer(b.designator));
    const all = [...this.scalars, ...this.arrays];
    return this.scalars.some(
      (a) =>
        this.scalars.some((b) => clash(a, b)) ||
        all.some((b) => a !== b && this.shareBytes(a.designator, b.designator)),
    );
  }

  private shareBytes(a: Expr, b: Expr): boolean {
    const [first, second] = [a, b].map((designator) => {
      const variable = baseVariableOf(designator);
      const placement = variable && this.ctx.plan.storage.placements.get(variable);
      if (!placement || placement.field) return undefined;
      return { ...placement, end: placement.offset + variableFootprint(variable).bytes };
    });
    if (!first || !second) return false;
    return first.area === second.area && first.offset < second.end && second.offset < first.end;
  }

  /** Leaves it to TypeScript to report an array from outside that has no storage. */
  requireAllocated(allocated: Node): void {
    this.required.add(allocated);
  }

  /** Has the kernel decline unless two counts are equal. Both must be known before it starts. */
  assumeEqual(a: Node, b: Node): void {
    if (
      [a, b].some((count) => someNode(count, (part) => part.kind === "load" || (part.kind === "local" && !part.steady)))
    )
      unsuited();
    this.assumptions.push(apply("eq", a, b));
  }

  /** The others are set up by TypeScript, which has only declared those of the main program once it falls back. */
  private canOwn(variable: Variable): boolean {
    const { plan } = this.ctx;
    const { role, scope, volatile, corank } = variable;
    const isPlain = !plan.storage.placements.has(variable) && scope.data.length === 0 && !volatile && !corank;
    if (role === "local" && isPlain) return true;
    return isModule(scope) || plan.isHoisted(variable) ? false : unsuited();
  }

  private designated(expr: Expr): Held {
    if (expr.kind !== "component") return expr.kind === "variable" ? this.variable(expr.symbol) : unsuited();
    const base = this.designated(expr.base);
    return base.kind === "structure" ? base.field(expr.component) : unsuited();
  }

  private isVisible(variable: Variable): boolean {
    const { plan, scope, file } = this.ctx;
    const home = plan.files.homeOf(variable);
    if (!isModule(variable.scope) && !plan.isHoisted(variable)) return encloses(variable.scope, scope);
    if (home !== file)
      return home !== undefined && !plan.files.mustLink(file, home) && (isModule(variable.scope) || plan.hasResidents);
    const seen = scope.lookup(variable.key);
    return !seen || seen === variable || !isModule(variable.scope);
  }

  private entityOf(designator: Expr): Entity {
    const { ctx } = this;
    const entity = wholeOf(designator) as Variable;
    const isPlainScalar = designator.rank === 0 && !isObject(designator.type);
    if ((isPlainScalar && entity.pointer) || designator.rank < 0 || designator.type.category === "procedure")
      unsuited();
    if (entity.optional) this.optionals.add(entity);
    const guard = ctx.within(
      { present: new Set([...ctx.present, ...[...this.optionals].filter((own) => own !== entity)]) },
      () => presenceOf(ctx, designator, designator.rank !== 0),
    );
    if (guard) this.require(guard);
    if (designator.rank > 0) return knownPresent(ctx, designator, () => this.array(designator, entity));
    return isPlainScalar ? this.scalar(designator) : this.structure(designator);
  }

  private structure(designator: Expr): Structure {
    const fields = new Map<Variable, Entity>();
    const structure: Structure = {
      kind: "structure",
      field: (component) => {
        if (component.isParent) return structure;
        if (!fields.has(component)) fields.set(component, this.entityOf(componentOf(designator, component)));
        return fields.get(component) as Entity;
      },
    };
    return structure;
  }

  inPrologue<T>(body: () => T): T {
    let value: T | undefined;
    this.prologue.push(...this.builder.collect(() => (value = body())));
    return value as T;
  }

  private scalar(designator: Expr): Cell {
    const isString = isText(designator.type);
    const { type, parts } = isString ? { type: "i32", parts: 2 } : representationOf(designator.type);
    const index = this.nextScalar;
    if (8 * ((this.nextScalar += parts) + 1) > SCALARS_END) unsuited();
    const initial = Array.from({ length: parts }, (_, i) => {
      const value = load(type === "i64" ? "i64.load" : "f64.load", int(8 * (index + i + 1)));
      return type === "i32"
        ? cast("i32.trunc_sat_f64_s", value)
        : type === "f32"
          ? cast("f32.demote_f64", value)
          : value;
    });
    if (isString) return this.text(designator, index, initial);
    const cell = this.inPrologue(() => localCell(this.builder, designator.type, initial));
    const input = { designator, index, cell, written: false };
    this.scalars.push(input);
    return {
      ...cell,
      set: (value) => {
        input.written = true;
        cell.set(value);
      },
    };
  }

  private text(designator: Expr, index: number, [address, length]: Scalar): Cell {
    const known =
      designator.kind === "variable" && designator.symbol.role === "dummy"
        ? undefined
        : constantLength(designator.type);
    const value = [this.steady(address), known === undefined ? this.steady(length) : int(known)];
    const input: ScalarInput = {
      designator,
      index,
      cell: textCell(this.k, value, () => (input.written = true)),
      written: false,
    };
    this.scalars.push(input);
    return input.cell;
  }

  /** A value that is read once, before anything else. */
  steady(value: Node): Local {
    return Object.assign(this.inPrologue(() => this.builder.keep(value)) as Local, { steady: true });
  }

  /** The address of so many words that the runtime fills. */
  takeSlots(count: number): number {
    const slot = this.nextSlot;
    return (this.nextSlot += 4 * count) > ARRAYS_END ? unsuited() : slot;
  }

  private array(designator: Expr, entity: Variable): ArrayView {
    const need: KernelArray = { slot: this.takeSlots(descriptorWords(designator.rank)) };
    this.arrays.push({ designator, need });
    return outsideArray(this.k, designator, entity, need);
  }
}
