import { integerOf, type Program, wholeEntityOf } from "../semantics/index.js";
import type {
  Assignment,
  Dimension,
  Expr,
  FortranSymbol,
  Invocation,
  Scope,
  Variable,
} from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import { accessesTo } from "./accesses.js";
import { definitionCalled } from "./callees.js";
import { bare, isModuleVariable, unitOf } from "./designators.js";
import { linearOf } from "./linear-values.js";
import { Linear } from "./linear.js";
import { outlineOf } from "./outline.js";
import { Timeline } from "./timeline.js";
import { scopesNaming } from "./users.js";

/** Where an allocatable array can get its bounds from. */
type Origin =
  | { bounds: Dimension[]; scope: Scope }
  | { like: Expr; by?: { statement: Assignment; scope: Scope } }
  | { invocation: Invocation; index: number };

interface Origins {
  byEntity: Map<Variable, Origin[]>;
  /** Allocatable arrays that are passed to procedures. */
  passed: { actual: Expr; invocation: Invocation; index: number }[];
}

/** A specific procedure of `reallocate`, from its module or written by a fix. It keeps the lower bounds. */
export function isReallocate(symbol: FortranSymbol): boolean {
  if (symbol.kind !== "procedure") return false;
  const dummies = symbol.dummies.map((dummy) => ("key" in dummy ? dummy.key : "*")).join();
  return (
    symbol.scope.name.toLowerCase() === "resizablearray" ||
    (symbol.key.startsWith("reallocate_") && /^a,n1,.*fill$/.test(dummies))
  );
}

function originsIn(scope: Scope): Origins {
  const { byEntity, passed }: Origins = { byEntity: new Map(), passed: [] };
  const note = (entity: Variable | undefined, origin: Origin): void => {
    if (!entity?.allocatable || entity.rank < 1) return;
    if (byEntity.get(entity)?.push(origin) === undefined) byEntity.set(entity, [origin]);
  };
  const outline = outlineOf(scope);
  for (const { allocations, source, mold } of outline.ofKind("allocate")) {
    for (const { object, bounds } of allocations) {
      note(wholeEntityOf(object), bounds.length > 0 ? { bounds, scope } : { like: source ?? mold ?? object });
    }
  }
  for (const statement of outline.ofKind("assignment")) {
    const { target, value } = statement;
    if (value.rank > 0) note(wholeEntityOf(target), { like: value, by: { statement, scope } });
  }
  for (const { name, args } of outline.ofKind("intrinsic-call")) {
    const [from, to] = [args.get("from"), args.get("to")];
    if (name === "move_alloc" && from && to) note(wholeEntityOf(to), { like: from });
  }
  for (const { expr } of outline.expressionsOfKind("structure")) {
    for (const { component, value } of expr.values) note(component, { like: value });
  }
  for (const { expr: invocation } of outline.invocations()) {
    if (isReallocate(invocation.procedure)) continue;
    invocation.args.forEach((argument, index) => {
      const dummy = invocation.procedure.dummies[index];
      if (!argument || dummy?.kind !== "variable" || !dummy.allocatable) return;
      passed.push({ actual: argument.value, invocation, index });
      if (dummy.intent !== "in") note(wholeEntityOf(argument.value), { invocation, index });
    });
  }
  return { byEntity, passed };
}

/** The lower bounds that one dimension of an array can have. */
export interface LowerBounds {
  values: Set<number>;
  /** It may have others too. */
  open: boolean;
  /** It may be empty and start elsewhere than at 1, which `lbound` cannot tell. */
  hidden: boolean;
}

const isLbound = (expr: Expr): boolean => expr.kind === "intrinsic" && expr.name === "lbound";

class Tracer implements LowerBounds {
  readonly values = new Set<number>();
  open = false;
  hidden = false;
  private readonly seen = new Set<Variable>();

  constructor(
    private readonly program: Program,

    private readonly dimension: number,
    /** Leaves out assignments that are sure not to allocate, which takes longer. */
    private readonly thorough: boolean,
  ) {}

  like(model: Expr): void {
    const expr = model.kind === "conversion" ? model.operand : model;
    const entity = wholeEntityOf(expr);
    if (expr.kind === "unknown" || entity?.pointer || entity?.selector) this.open = true;
    else if (entity?.allocatable) this.entity(entity);
    else if (entity?.array) this.bound(entity.array.dimensions[this.dimension], entity.scope);
    else if (expr.kind === "call" && expr.procedure.result?.pointer) this.open = true;
    else this.values.add(1);
  }

  private bound(dimension: Dimension | undefined, scope: Scope): void {
    const value = dimension?.lower ? integerOf(dimension.lower) : 1;
    if (value === undefined) return this.computed(bare(dimension!.lower!), scope);
    this.values.add(value);
    if (value === 1) return;
    const size = dimension?.upper ? linearOf(dimension.upper).minus(value - 1) : Linear.of(0);
    if (size.constant < 1 && !this.isFromSize(dimension?.upper)) this.hidden = true;
  }

  /** An upper bound that is worked out from the bounds of an array, as in a resize. */
  private isFromSize(upper: Expr | undefined): boolean {
    return upper !== undefined && linearOf(upper).unknowns.some((name) => /^(?:size|ubound) /.test(name));
  }

  /** A lower bound that is another array's, directly or through a variable. */
  private computed(lower: Expr, scope: Scope): void {
    const writes =
      lower.kind === "variable" && lower.symbol.scope === scope && lower.symbol.role === "local"
        ? accessesTo(lower.symbol, scope).filter(({ mode }) => mode !== "read")
        : [];
    const values =
      writes.length > 0
        ? writes.map(({ statement }) => (statement.kind === "assignment" ? statement.value : lower))
        : [lower];
    for (const value of values) {
      const asked = value.kind === "intrinsic" && isLbound(value) ? value.args : undefined;
      const dim = asked?.get("dim");
      if (dim && integerOf(dim) === this.dimension + 1) this.like(asked!.get("array")!);
      else this.open = true;
    }
  }

  private entity(entity: Variable): void {
    if (this.seen.has(entity)) return;
    this.seen.add(entity);
    const owner = entity.role === "dummy" ? entity.scope.procedure : undefined;
    const own = withProcedures(unitOf(entity.scope));
    const isShared = owner !== undefined || entity.owner !== undefined || isModuleVariable(entity);
    // A structure constructor sets a component without naming it.
    const users = isShared ? scopesNaming(this.program, owner ?? entity, entity.owner ? [entity.owner.key] : []) : [];
    if (!users) this.open = true;
    for (const scope of new Set([...(isShared && !owner ? [] : own), ...(users ?? [])])) {
      const { byEntity, passed } = scope.memo.get(originsIn);
      for (const origin of byEntity.get(entity) ?? []) this.origin(origin);
      if (!owner || entity.intent === "out") continue;
      for (const { actual, invocation, index } of passed) {
        if (owner.dummies[index] !== entity || actual.rank !== entity.rank) continue;
        const callee = invocation.binding ? undefined : definitionCalled(this.program, invocation);
        if (!callee || callee === owner) this.like(actual);
      }
    }
  }

  private origin(origin: Origin): void {
    if ("bounds" in origin) return this.bound(origin.bounds[this.dimension], origin.scope);
    if ("like" in origin) {
      const { like, by } = origin;
      const isIdle = this.thorough && by && new Timeline(this.program, by.scope, by.statement).keepsShape(by.statement);
      return isIdle ? undefined : this.like(like);
    }
    const dummy = definitionCalled(this.program, origin.invocation)?.dummies[origin.index];
    if (dummy?.kind === "variable") this.entity(dummy);
    else this.open = true;
  }
}

/**
 * For each dimension of an allocatable array, the lower bounds that any statement of the project can give it: directly,
 * through other arrays, or as an argument.
 */
export function lowerBoundsOf(program: Program, array: Expr): LowerBounds[] {
  return Array.from({ length: array.rank }, (_, dimension) => {
    const trace = (thorough: boolean): Tracer => {
      const tracer = new Tracer(program, dimension, thorough);
      tracer.like(array);
      return tracer;
    };
    const quick = trace(false);
    return quick.values.size > 1 ? trace(true) : quick;
  });
}

export function startsAtOne(bounds: LowerBounds[]): boolean {
  return bounds.every(({ values, open }) => !open && [...values].every((value) => value === 1));
}
