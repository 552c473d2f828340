// From a designator to its place and its bounds. Nothing here reports a fault.
import { integerOf } from "../../../semantics/constants/evaluate.js";
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Expr, Variable } from "../../../semantics/model/index.js";
import { anyNumber, constant, type Quantity, ONE, plus } from "../domain/quantities.js";
import { dereference } from "../domain/memory.js";
import { holdsStorage, type Place, unitOf } from "../domain/places.js";
import { type Bound, type Cell, sameBounds, type Site } from "../domain/values.js";
import type { Run } from "../run.js";
import { numberOf } from "./numbers.js";

/** The variable, component or element that is named; for a pointer, the pointer itself. */
export function placeOf(run: Run, expr: Expr): Place | undefined {
  switch (expr.kind) {
    case "variable": {
      const { role } = expr.symbol;
      if (role === "associate" || role === "index") return run.aliases.get(expr.symbol)?.place;
      return role === "parameter" ? undefined : run.places.of(expr.symbol);
    }
    case "component":
      return expr.base.rank === 0 ? storageOf(run, expr.base)?.component(expr.component) : undefined;
    case "subscripted":
      if (expr.rank !== 0 || expr.type.category !== "derived") return undefined;
      return storageOf(run, expr.base)?.element(expr.subscripts.map((subscript) => numberOf(run, subscript as Expr)));
    default:
      return undefined;
  }
}

export const isPointer = (expr: Expr): boolean => {
  const entity = wholeEntityOf(expr);
  return entity?.pointer === true && entity.role !== "associate" && holdsStorage(entity);
};

/** It is a whole allocatable or pointer. */
export const hasStatus = (expr: Expr): boolean => {
  const entity = wholeEntityOf(expr);
  return holdsStorage(entity) && entity!.role !== "associate";
};

/** As `placeOf`, but for a pointer its target. */
export function storageOf(run: Run, expr: Expr): Place | undefined {
  const place = placeOf(run, expr);
  return place && isPointer(expr) ? dereference(run.state, place) : place;
}

/** The smallest storage that holds all of a designator. */
export function containerOf(run: Run, expr: Expr): Place | undefined {
  const storage = storageOf(run, expr);
  if (storage) return storage;
  if (expr.kind === "variable") return run.aliases.get(expr.symbol)?.container;
  return "base" in expr ? containerOf(run, expr.base) : undefined;
}

export const boundsFrom = (lower: Quantity, extent: Quantity | undefined): Bound => ({
  lower,
  upper: extent && plus(lower, extent).minus(1),
});

export function unknownBounds(place: Place, cell: Cell): Bound[] {
  return Array.from({ length: Math.max(0, place.entity?.rank ?? 0) }, (_, dimension) =>
    boundsFrom(cell.unknown(place, "lower", dimension), cell.unknown(place, "extent", dimension)),
  );
}

/** The bounds of an allocatable or a pointer, and the statement that set them. */
export function currentBounds(run: Run, place: Place): { bounds: Bound[]; site?: Site } {
  const cell = run.state.read(place);
  let found: { bounds: Bound[]; site?: Site } | undefined;
  for (const { value } of run.state.possible(cell)) {
    if (value.kind === "unallocated" || value.kind === "failed" || value.kind === "undefined") continue;
    if (!("bounds" in value) || !value.bounds || (found && !sameBounds(found.bounds, value.bounds))) {
      return { bounds: unknownBounds(place, cell) };
    }
    found ??= { bounds: value.bounds, site: value.call ?? value.site };
  }
  return found ?? { bounds: unknownBounds(place, cell) };
}

/** Works out the declared bounds of an array, in the current state where they depend on variables. */
export function declareBounds(run: Run, variable: Variable): Bound[] | undefined {
  const { form, dimensions } = variable.array!;
  const own = variable.role !== "component" && unitOf(variable.scope) === run.scope;
  const valueOf = (expr: Expr): Quantity => (own ? numberOf(run, expr) : constant(integerOf(expr) ?? NaN));
  // A bound may ask for the size of the array itself.
  run.declaredBounds.set(variable, undefined);
  const bounds = dimensions.map(({ lower, upper }, dimension): Bound => {
    const first = lower ? valueOf(lower) : ONE;
    if (form === "assumed-shape") {
      const place = run.places.of(variable);
      return boundsFrom(first, own ? run.entry.read(place).unknown(place, "extent", dimension) : anyNumber());
    }
    // Old code declares an array of unknown size as `a(1)`.
    const open = dimension === dimensions.length - 1 && (variable.role === "dummy" || variable.common);
    return { lower: first, upper: !upper || (open && integerOf(upper) === 1) ? undefined : valueOf(upper) };
  });
  const known = form === "assumed-rank" || form === "deferred" ? undefined : bounds;
  run.declaredBounds.set(variable, known);
  return known;
}

export function declaredBounds(run: Run, variable: Variable): Bound[] | undefined {
  const known = run.declaredBounds.get(variable);
  if (known || !variable.array || run.declaredBounds.has(variable)) return known;
  const { state } = run;
  run.state = run.entry.fork();
  const bounds = declareBounds(run, variable);
  run.state = state;
  return bounds;
}

/** The bounds of the whole array that is the last part of a designator. */
export function boundsOf(run: Run, expr: Expr): Bound[] | undefined {
  const entity = wholeEntityOf(expr);
  if (!entity || entity.rank <= 0) return undefined;
  if (entity.role === "associate") return run.aliases.get(entity)?.bounds;
  if (!holdsStorage(entity)) return declaredBounds(run, entity);
  const place = placeOf(run, expr);
  return place && currentBounds(run, place).bounds;
}

/** Where an array, or the one that a section is taken from, got its bounds. */
export function originOf(run: Run, expr: Expr): Site | undefined {
  if (expr.kind === "subscripted") return originOf(run, expr.base);
  const entity = wholeEntityOf(expr);
  if (!entity || entity.rank <= 0) return undefined;
  if (!hasStatus(expr)) return { scope: entity.scope, span: entity.span };
  const place = placeOf(run, expr);
  return place && currentBounds(run, place).site;
}
